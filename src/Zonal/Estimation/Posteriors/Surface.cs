using MathNet.Numerics.Distributions;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>An estimate with a pointwise 95% band of the function.</summary>
public readonly record struct Band(double Estimate, double Lower, double Upper);

/// <summary>An estimated function with its uncertainty, which can be evaluated anywhere.</summary>
internal abstract record Surface
{
    public const double NormalCriticalValue = 1.959963984540054;

    /// <summary>The 97.5% point of Student's t, in units of its standard deviation.</summary>
    public static double StudentCriticalValue(double df) =>
        df > 1e5 ? NormalCriticalValue : StudentT.InvCDF(0, 1, df, 0.975) * Math.Sqrt((df - 2) / df);

    public abstract Band[] At(double[][] coordinates);

    /// <summary>Without the bands, which can cost far more.</summary>
    public virtual double[] Estimates(double[][] coordinates) => Array.ConvertAll(At(coordinates), band => band.Estimate);

    /// <summary>For a regression: the variance of the noise at each place, over its overall variance.</summary>
    public virtual double[] NoiseScales(double[][] coordinates) => Spans.Generate(coordinates[0].Length, _ => 1.0);

    /// <summary>The estimate as a series: exact, or cut off where the rest no longer matters.</summary>
    public abstract HarmonicSeries Series();

    /// <summary>With the variance of an error added, if both are series of one kind.</summary>
    public virtual Surface Widened(Surface error) => this;

    /// <summary>With the same variance added everywhere, if it is a series.</summary>
    public virtual Surface Widened(double variance) => this;

    public virtual Band[] On(RingGrid grid) => InChunks(Nodes(grid), At);

    public virtual double[] EstimatesOn(RingGrid grid) => InChunks(Nodes(grid), Estimates);

    /// <summary>Evaluates a few points at a time, so that a kernel's matrix stays small.</summary>
    public static T[] InChunks<T>(double[][] points, Func<double[][], T[]> evaluate)
    {
        const int Chunk = 1024;
        var count = points[0].Length;
        T[] Part(int i) => evaluate(Array.ConvertAll(points, column => column[(i * Chunk)..Math.Min(count, (i + 1) * Chunk)]));
        return [.. Workers.Map((count + Chunk - 1) / Chunk, Part).SelectMany(part => part)];
    }

    protected static Band Around(double mean, double variance, double criticalValue)
    {
        var halfWidth = criticalValue * Math.Sqrt(Math.Max(0, variance));
        return new(mean, mean - halfWidth, mean + halfWidth);
    }

    /// <summary>Expands the estimate to twice the degree each time, until the upper half of the degrees is negligible.</summary>
    protected HarmonicSeries Expanded(int from, int most)
    {
        for (var degree = Math.Min(from, most); ; degree = Math.Min(2 * degree, most))
        {
            var grid = RingGrid.Gauss(2 * degree);
            var series = grid.Analyse(new(EstimatesOn(grid), grid.Rings, grid.Sectors), degree);
            double Beyond(int k) => Spans.SumOfSquares(series.AsSpan(HarmonicIndex.Count(k)));
            var negligible = 1e-12 * Spans.SumOfSquares(series);
            if (degree == most || Beyond(degree * 3 / 4) <= negligible)
            {
                return new(series[..HarmonicIndex.Count(Enumerable.Range(1, degree).First(k => !(Beyond(k) > negligible)))]);
            }
        }
    }

    private static double[][] Nodes(RingGrid grid)
    {
        var (x, y, z) = grid.Points();
        return [x, y, z];
    }
}
