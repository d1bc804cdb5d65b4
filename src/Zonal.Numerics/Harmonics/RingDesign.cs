using System.Numerics.Tensors;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Some harmonics on rings of nodes: each is a factor for the ring times a wave in longitude. Nodes lie ring by ring.
/// The Gram matrix costs rings x functions², not nodes x functions², as a product of two waves is a sum of two others.
/// </summary>
internal sealed class RingDesign : IDesign
{
    private readonly (int Order, Range Functions)[] orders;
    private readonly double[] longitudes;

    // functions x rings
    private readonly Matrix factors;

    // orders x sectors
    private readonly Matrix waves;

    // orders from -2 highest to 2 highest x sectors
    private readonly Lazy<Matrix> productWaves;

    /// <param name="harmonics">Those of one order stand together.</param>
    /// <param name="factors">functions x rings.</param>
    /// <param name="longitudes">In half turns.</param>
    public RingDesign(int[] harmonics, Matrix factors, double[] longitudes)
    {
        (this.factors, this.longitudes) = (factors, longitudes);
        orders =
        [
            .. Enumerable
                .Range(0, harmonics.Length)
                .GroupBy(i => HarmonicIndex.Order(harmonics[i]), (order, same) => (order, same.First()..(same.Last() + 1))),
        ];
        waves = Waves(Array.ConvertAll(orders, entry => entry.Order));
        var highest = 2 * orders.Select(entry => Math.Abs(entry.Order)).DefaultIfEmpty().Max();
        productWaves = new(() => Waves([.. Enumerable.Range(-highest, (2 * highest) + 1)]));
    }

    private int Rings => factors.Columns;

    /// <summary>The harmonics' values at the given heights and longitudes.</summary>
    public static RingDesign At(int[] harmonics, double[] heights, double[] longitudes)
    {
        var table = new Legendre(HarmonicIndex.Degree(harmonics.DefaultIfEmpty().Max()));
        var positions = Array.ConvertAll(harmonics, table.Of);
        var onRings = Array.ConvertAll(heights, height => table.At(height, Math.Sqrt((1 - height) * (1 + height))));
        return new(harmonics, Matrix.Of(harmonics.Length, heights.Length, (i, ring) => onRings[ring][positions[i]]), longitudes);
    }

    public double[] Synthesise(double[] coefficients)
    {
        var amplitudes = new Matrix(orders.Length, Rings);
        for (var a = 0; a < orders.Length; a++)
        {
            for (var i = orders[a].Functions.Start.Value; i < orders[a].Functions.End.Value; i++)
            {
                Spans.AddScaled(amplitudes.Row(a), coefficients[i], factors.Row(i));
            }
        }
        return longitudes.Length == 1 ? amplitudes.Transposed * waves.Data : (amplitudes.Transposed * waves).Data;
    }

    public double[] Sums(double[] weights)
    {
        var amplitudes = waves * OnRings(weights).Transposed;
        var sums = new double[factors.Rows];
        for (var a = 0; a < orders.Length; a++)
        {
            for (var i = orders[a].Functions.Start.Value; i < orders[a].Functions.End.Value; i++)
            {
                sums[i] = Spans.Dot(factors.Row(i), amplitudes.Row(a));
            }
        }
        return sums;
    }

    public Matrix Gram(double[] weights)
    {
        var amplitudes = productWaves.Value * OnRings(weights).Transposed;
        var centre = amplitudes.Rows / 2;
        var gram = new Matrix(factors.Rows, factors.Rows);
        Workers.For(
            orders.Length,
            a =>
            {
                var end = orders[a].Functions.End.Value;
                var pooled = System.Buffers.ArrayPool<double>.Shared.Rent(end * Rings);
                var (weighted, pair) = (new Matrix(pooled, end, Rings), new double[Rings]);
                for (var b = 0; b <= a; b++)
                {
                    var (sum, difference) = WaveProduct.Of(orders[a].Order, orders[b].Order);
                    Array.Clear(pair);
                    Spans.AddScaled(pair, sum.Factor, amplitudes.Row(centre + sum.Order));
                    Spans.AddScaled(pair, difference.Factor, amplitudes.Row(centre + difference.Order));
                    for (var i = orders[b].Functions.Start.Value; i < orders[b].Functions.End.Value; i++)
                    {
                        TensorPrimitives.Multiply(factors.Row(i), pair, weighted.Row(i));
                    }
                }
                // Written into the upper triangle, so that the long operand is the one that is cheap to pack.
                Product.Add(
                    gram.Slice(..end, orders[a].Functions),
                    1,
                    weighted,
                    factors.Slice(orders[a].Functions, ..).Transposed
                );
                System.Buffers.ArrayPool<double>.Shared.Return(pooled);
            }
        );
        gram.Transposed.Symmetrise();
        return gram;
    }

    private Matrix OnRings(double[] weights) => new(weights, Rings, longitudes.Length);

    private Matrix Waves(int[] of) =>
        Matrix.Of(
            of.Length,
            longitudes.Length,
            (a, sector) => of[a] < 0 ? double.SinPi(-of[a] * longitudes[sector]) : double.CosPi(of[a] * longitudes[sector])
        );
}
