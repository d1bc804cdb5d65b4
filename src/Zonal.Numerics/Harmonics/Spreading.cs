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

    // Points in one row and one strip of columns add to the same window of the grid, so their sum can stay in registers.
    private const int Strip = 8;
    private const int Window = Width + Strip;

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

    private int Strips => (2 * steps / Strip) + 1;

    private int Columns => (Strips * Strip) + Width;

    /// <summary>Whether it beats the recurrence at each point. The costs are measured, in steps of that recurrence.</summary>
    public static bool Pays(Legendre table, int points) =>
        points >= 4096 && table.Degree <= MaxDegree && (double)points * (table.Count - 300) > 8 * Math.Pow(table.Degree + 8, 3);

    /// <summary>Where a ring's sum of cos mφ lies among the waves. That of sin mφ is next.</summary>
    public int Place(int order) => 2 * (order % 2 == 0 ? order / 2 : (degree / 2) + 1 + (order / 2));

    /// <summary>waves x rings. Without weights, each is 1.</summary>
    public Matrix RingSums(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        var length = Spans.CacheLine + (Rows * Columns) + (Rows * toWaves.Columns);
        var memory = ArrayPool<double>.Shared.Rent(length);
        Array.Clear(memory, 0, length);
        var grid = new Matrix(memory, Rows, Columns) with { Offset = Spans.ToCacheLine(memory) };
        var waves = new Matrix(memory, Rows, toWaves.Columns) with { Offset = grid.Offset + (Rows * Columns) };
        var sorted = ArrayPool<double>.Shared.Rent(3 * x.Length);
        Sort(x, y, z, weights, sorted);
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

    // Each point's row, column and weight, counting-sorted by row and strip.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> z,
        ReadOnlySpan<double> weights,
        Span<double> sorted
    )
    {
        var (memory, counts) = (
            ArrayPool<double>.Shared.Rent(2 * x.Length),
            ArrayPool<int>.Shared.Rent(((steps + 1) * Strips) + 1)
        );
        Span<double> down = memory.AsSpan(0, x.Length),
            around = memory.AsSpan(x.Length, x.Length);
        Angles.OfVectors(x, y, z, down, around);
        var (scale, strips) = (steps / Math.PI, Strips);
        var starts = counts.AsSpan(0, ((steps + 1) * strips) + 1);
        starts.Clear();
        for (var i = 0; i < down.Length; i++)
        {
            starts[(Whole(down[i] *= scale) * strips) + (Whole(around[i] = (around[i] + Math.PI) * scale) / Strip) + 1] += 3;
        }
        for (var key = 1; key < starts.Length; key++)
        {
            starts[key] += starts[key - 1];
        }
        for (var i = 0; i < down.Length; i++)
        {
            var place = (starts[(Whole(down[i]) * strips) + (Whole(around[i]) / Strip)] += 3) - 3;
            (sorted[place], sorted[place + 1], sorted[place + 2]) = (down[i], around[i], weights.IsEmpty ? 1 : weights[i]);
        }
        ArrayPool<double>.Shared.Return(memory);
        ArrayPool<int>.Shared.Return(counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(double steps) => double.ConvertToIntegerNative<int>(steps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<TLanes, TVector>(ReadOnlySpan<double> points, Matrix grid)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        // A block's taps are all found before any is used, so that their long chains of products overlap.
        const int Block = 64;
        var (taps, corners, stride) = (new double[Spans.CacheLine + (Block * (Width + Window))], new int[Block], grid.Columns);
        var start = Spans.ToCacheLine(taps);
        ref var table = ref SpreadingKernel.Table;
        for (; !points.IsEmpty; points = points[Math.Min(points.Length, 3 * Block)..])
        {
            var count = Math.Min(Block, points.Length / 3);
            for (var i = 0; i < count; i++)
            {
                double row = points[3 * i],
                    column = points[(3 * i) + 1];
                var (own, shift) = (start + (i * (Width + Window)), Whole(column) & (Strip - 1));
                corners[i] = (Whole(row) * stride) + Whole(column) - shift;
                for (var j = 0; j < Strip; j += TLanes.Count)
                {
                    TLanes.Store(default, ref taps[own + Width], j);
                    TLanes.Store(default, ref taps[own + Width], Width + j);
                }
                SpreadingKernel.Taps<TLanes, TVector>(
                    row,
                    column,
                    points[(3 * i) + 2],
                    ref table,
                    ref taps[own],
                    ref taps[own + Width + shift]
                );
            }
            for (int first = 0, end = 1; first < count; first = end++)
            {
                while (end < count && corners[end] == corners[first])
                {
                    end++;
                }
                ref var window = ref grid.Data.AsSpan(grid.Offset + corners[first], ((Width - 1) * stride) + Window)[0];
                AddOuterProducts<TLanes, TVector>(ref taps[start + (first * (Width + Window))], end - first, ref window, stride);
            }
        }
    }

    // For each point, its Width taps down the rows times the Window taps that follow them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOuterProducts<TLanes, TVector>(ref double taps, int points, ref double window, int stride)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        for (var left = 0; left < Window; left += 3 * TLanes.Count)
        {
            for (var top = 0; top < Width; top += 4)
            {
                ref var cells = ref Unsafe.Add(ref window, (top * stride) + left);
                Triple<TLanes, TVector> first = default,
                    second = default,
                    third = default,
                    fourth = default;
                ref var own = ref taps;
                for (var i = 0; i < points; i++, own = ref Unsafe.Add(ref own, Width + Window))
                {
                    var across = Triple<TLanes, TVector>.Load(ref Unsafe.Add(ref own, Width + left));
                    first.Add(Unsafe.Add(ref own, top), across);
                    second.Add(Unsafe.Add(ref own, top + 1), across);
                    third.Add(Unsafe.Add(ref own, top + 2), across);
                    fourth.Add(Unsafe.Add(ref own, top + 3), across);
                }
                first.AddTo(ref cells);
                second.AddTo(ref Unsafe.Add(ref cells, stride));
                third.AddTo(ref Unsafe.Add(ref cells, 2 * stride));
                fourth.AddTo(ref Unsafe.Add(ref cells, 3 * stride));
            }
        }
    }

    private struct Triple<TLanes, TVector>
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        private TVector a,
            b,
            c;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Triple<TLanes, TVector> Load(ref double source) =>
            new()
            {
                a = TLanes.Load(ref source, 0),
                b = TLanes.Load(ref source, TLanes.Count),
                c = TLanes.Load(ref source, 2 * TLanes.Count),
            };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double factor, Triple<TLanes, TVector> other)
        {
            var wide = TLanes.Broadcast(factor);
            a = TLanes.MultiplyAdd(wide, other.a, a);
            b = TLanes.MultiplyAdd(wide, other.b, b);
            c = TLanes.MultiplyAdd(wide, other.c, c);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref double target)
        {
            var one = TLanes.Broadcast(1);
            TLanes.Store(TLanes.MultiplyAdd(one, a, TLanes.Load(ref target, 0)), ref target, 0);
            TLanes.Store(TLanes.MultiplyAdd(one, b, TLanes.Load(ref target, TLanes.Count)), ref target, TLanes.Count);
            TLanes.Store(TLanes.MultiplyAdd(one, c, TLanes.Load(ref target, 2 * TLanes.Count)), ref target, 2 * TLanes.Count);
        }
    }
}
