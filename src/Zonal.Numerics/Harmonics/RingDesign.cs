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

    // For each order, rings x its functions.
    private readonly Lazy<Matrix[]> byRing;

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
        byRing = new(() => Array.ConvertAll(orders, entry => factors.Slice(entry.Functions, ..).Transposed.Copy()));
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
        var amplitudes = Transformed(waves, weights);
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

    public Matrix Gram(double[] weights) => Matrix.Symmetric(factors.Rows, gram => LowerGram(weights, gram));

    public void LowerGram(double[] weights, Matrix target)
    {
        var (amplitudes, columns) = (Transformed(productWaves.Value, weights), byRing.Value);
        var centre = amplitudes.Rows / 2;
        Workers.For(
            orders.Length,
            a =>
            {
                var (own, pair) = (factors.Slice(orders[a].Functions, ..), new double[Rings]);
                var strip = target.Slice(orders[a].Functions, ..orders[a].Functions.End);
                strip.Clear();
                for (var b = 0; b <= a; b++)
                {
                    var (sum, difference) = WaveProduct.Of(orders[a].Order, orders[b].Order);
                    Array.Clear(pair);
                    Spans.AddScaled(pair, sum.Factor, amplitudes.Row(centre + sum.Order));
                    Spans.AddScaled(pair, difference.Factor, amplitudes.Row(centre + difference.Order));
                    Product.AddWeighted(strip.Slice(.., orders[b].Functions), own, pair, columns[b]);
                }
            }
        );
    }

    // orders x rings
    private Matrix Transformed(Matrix by, double[] weights) => by * new Matrix(weights, Rings, longitudes.Length).Transposed;

    private Matrix Waves(int[] of) =>
        Matrix.Of(
            of.Length,
            longitudes.Length,
            (a, sector) => of[a] < 0 ? double.SinPi(-of[a] * longitudes[sector]) : double.CosPi(of[a] * longitudes[sector])
        );
}
