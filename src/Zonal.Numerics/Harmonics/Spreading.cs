using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Replaces any number of weighted points by a few rings with the same harmonic sums, at a cost a point that does not depend on
/// the degree. A harmonic is a trigonometric polynomial in colatitude and longitude, so this is a non-uniform Fourier transform
/// of type 1: the points are spread onto a grid, whose waves are divided by the kernel's gain.
/// </summary>
internal sealed class Spreading
{
    /// <summary>The grid of this degree takes 18 MB a thread.</summary>
    public const int MaxDegree = 512;

    private const int Width = SpreadingKernel.Width;
    private const int Lead = (Width / 2) - 1;

    private readonly int degree;

    // Grid steps in half a turn. The grid runs on past the poles and the date line by the kernel's reach.
    private readonly int steps;

    // columns x waves: those of even order, then those of odd.
    private readonly Matrix toWaves;

    // rings x rows, for the waves of even and of odd order, which are even and odd in the colatitude.
    private readonly Matrix[] toRings;

    public Spreading(int degree)
    {
        (this.degree, steps) = (degree, SpreadingKernel.Oversampling * (degree + 1));
        var rings = degree + 1;
        var gains = Spans.Generate(rings, frequency => SpreadingKernel.Gain(frequency * Math.PI / steps));
        // Every angle is a whole number of steps: the rings lie at the odd ones.
        var cosines = Spans.Generate(2 * steps, step => double.CosPi((double)step / steps));
        double Wave(int frequency, int step, bool isSine) =>
            cosines[((((frequency * step) - (isSine ? steps / 2 : 0)) % cosines.Length) + cosines.Length) % cosines.Length];

        toWaves = new(Columns, 2 * rings);
        for (var m = 0; m <= degree; m++)
        {
            for (var column = 0; column < Columns; column++)
            {
                toWaves[column, Place(m)] = Wave(m, column - Lead - steps, isSine: false) / gains[m];
                toWaves[column, Place(m) + 1] = Wave(m, column - Lead - steps, isSine: true) / gains[m];
            }
        }
        Matrix Resampling(bool isSine) =>
            Matrix.Of(rings, rings, (ring, j) => Wave(j, (2 * ring) + 1, isSine) * (j == 0 ? 1 : 2) / rings / gains[j])
            * Matrix.Of(rings, Rows, (j, row) => Wave(j, row - Lead, isSine));
        toRings = [Resampling(isSine: false), Resampling(isSine: true)];
        Heights = Spans.Generate(rings, ring => Wave(1, (2 * ring) + 1, isSine: false));
        Sines = Spans.Generate(rings, ring => Wave(1, (2 * ring) + 1, isSine: true));
    }

    public double[] Heights { get; }

    public double[] Sines { get; }

    private int Rows => steps + Width;

    private int Columns => (2 * steps) + Width;

    /// <summary>Whether it beats the recurrence at each point. The costs are measured, in steps of that recurrence.</summary>
    public static bool Pays(Legendre table, int points) =>
        points >= 4096 && table.Degree <= MaxDegree && (double)points * (table.Count - 300) > 8 * Math.Pow(table.Degree + 8, 3);

    /// <summary>Where a ring's sum of cos mφ lies among the waves. That of sin mφ is next.</summary>
    public int Place(int order) => 2 * (order % 2 == 0 ? order / 2 : (degree / 2) + 1 + (order / 2));

    /// <summary>waves x rings. Without weights, each is 1.</summary>
    public Matrix RingSums(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        var memory = ArrayPool<double>.Shared.Rent((Rows * Columns) + (Rows * toWaves.Columns));
        Array.Clear(memory, 0, (Rows * Columns) + (Rows * toWaves.Columns));
        var (grid, waves) = (
            new Matrix(memory, Rows, Columns),
            new Matrix(memory, Rows, toWaves.Columns) with
            {
                Offset = Rows * Columns,
            }
        );
        var sorted = ArrayPool<double>.Shared.Rent(3 * x.Length);
        ByRow(x, y, z, weights, sorted);
        if (WideLanes.Available)
        {
            Spread<WideLanes, Vector512<double>>(sorted.AsSpan(0, 3 * x.Length), grid);
        }
        else
        {
            Spread<PortableLanes, Vector<double>>(sorted.AsSpan(0, 3 * x.Length), grid);
        }
        Product.Add(waves, 1, grid, toWaves);
        var (sums, odd) = (new Matrix(toWaves.Columns, degree + 1), Place(1));
        Product.Add(sums.Slice(..odd, ..), 1, waves.Slice(.., ..odd).Transposed, toRings[0].Transposed);
        Product.Add(sums.Slice(odd.., ..), 1, waves.Slice(.., odd..).Transposed, toRings[1].Transposed);
        ArrayPool<double>.Shared.Return(memory);
        ArrayPool<double>.Shared.Return(sorted);
        return sums;
    }

    // Each point's row, column and weight, counting-sorted by row so that the rows in use stay in the fastest cache.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ByRow(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> z,
        ReadOnlySpan<double> weights,
        Span<double> sorted
    )
    {
        var memory = ArrayPool<double>.Shared.Rent(2 * x.Length);
        Span<double> down = memory.AsSpan(0, x.Length),
            around = memory.AsSpan(x.Length, x.Length);
        Angles.OfVectors(x, y, z, down, around);
        var (starts, scale) = (new int[steps + 2], steps / Math.PI);
        for (var i = 0; i < down.Length; i++)
        {
            starts[double.ConvertToIntegerNative<int>(down[i] *= scale) + 1] += 3;
        }
        for (var row = 1; row < starts.Length; row++)
        {
            starts[row] += starts[row - 1];
        }
        for (var i = 0; i < down.Length; i++)
        {
            var place = (starts[double.ConvertToIntegerNative<int>(down[i])] += 3) - 3;
            (sorted[place], sorted[place + 1], sorted[place + 2]) = (
                down[i],
                (around[i] + Math.PI) * scale,
                weights.IsEmpty ? 1 : weights[i]
            );
        }
        ArrayPool<double>.Shared.Return(memory);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<TLanes, TVector>(ReadOnlySpan<double> points, Matrix grid)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        // The kernel's values are found for a few points at a time, so that their long chains of products overlap.
        const int Block = 16;
        Span<double> taps = stackalloc double[Block * 2 * Width];
        ref var polynomials = ref SpreadingKernel.Polynomials[0];
        var stride = grid.Columns;
        for (; !points.IsEmpty; points = points[Math.Min(points.Length, 3 * Block)..])
        {
            var count = Math.Min(Block, points.Length / 3);
            for (var i = 0; i < count; i++)
            {
                var (row, column) = (points[3 * i], points[(3 * i) + 1]);
                TVector down = TLanes.Broadcast((2 * (row - Math.Floor(row))) - 1),
                    around = TLanes.Broadcast((2 * (column - Math.Floor(column))) - 1);
                ref var own = ref taps[i * 2 * Width];
                for (var j = 0; j < Width; j += 2 * TLanes.Count)
                {
                    ref var term = ref Unsafe.Add(ref polynomials, j);
                    TVector a = TLanes.Load(ref term, 0),
                        b = TLanes.Load(ref term, TLanes.Count),
                        c = a,
                        d = b;
                    for (var power = 1; power < SpreadingKernel.Terms; power++)
                    {
                        term = ref Unsafe.Add(ref term, Width);
                        TVector left = TLanes.Load(ref term, 0),
                            right = TLanes.Load(ref term, TLanes.Count);
                        a = TLanes.MultiplyAdd(a, down, left);
                        b = TLanes.MultiplyAdd(b, down, right);
                        c = TLanes.MultiplyAdd(c, around, left);
                        d = TLanes.MultiplyAdd(d, around, right);
                    }
                    var weight = TLanes.Broadcast(points[(3 * i) + 2]);
                    TLanes.Store(a, ref own, j);
                    TLanes.Store(b, ref own, j + TLanes.Count);
                    TLanes.Store(TLanes.Multiply(c, weight), ref own, Width + j);
                    TLanes.Store(TLanes.Multiply(d, weight), ref own, Width + j + TLanes.Count);
                }
            }
            for (var i = 0; i < count; i++)
            {
                var corner =
                    (double.ConvertToIntegerNative<int>(points[3 * i]) * stride)
                    + double.ConvertToIntegerNative<int>(points[(3 * i) + 1]);
                ref var patch = ref grid.Data.AsSpan(corner, ((Width - 1) * stride) + Width)[0];
                ref var own = ref taps[i * 2 * Width];
                for (var j = 0; j < Width; j += 2 * TLanes.Count)
                {
                    TVector left = TLanes.Load(ref own, Width + j),
                        right = TLanes.Load(ref own, Width + j + TLanes.Count);
                    for (nint row = 0; row < Width; row++)
                    {
                        ref var cells = ref Unsafe.Add(ref patch, (row * stride) + j);
                        var tap = TLanes.Broadcast(Unsafe.Add(ref own, row));
                        TLanes.Store(TLanes.MultiplyAdd(tap, left, TLanes.Load(ref cells, 0)), ref cells, 0);
                        TLanes.Store(
                            TLanes.MultiplyAdd(tap, right, TLanes.Load(ref cells, TLanes.Count)),
                            ref cells,
                            TLanes.Count
                        );
                    }
                }
            }
        }
    }
}
