using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>An estimate of a vector, with its covariance.</summary>
internal sealed record VectorEstimate(double[] Value, Matrix Covariance)
{
    /// <summary>The weighted mean over some of the parts, with its sandwich covariance.</summary>
    public static VectorEstimate Of(UnitSums parts, int[] chosen, double inflation)
    {
        var size = parts.Sums[0].Length;
        var (mean, residual, products, total) = (new double[size], new double[size], new double[size * size], 0.0);
        foreach (var part in chosen)
        {
            total += parts.Weights[part];
            for (var i = 0; i < size; i++)
            {
                mean[i] += parts.Sums[part][i];
            }
        }
        Spans.Scale(mean, 1 / total);
        var scale = inflation * chosen.Length / (chosen.Length - 1) / (total * total);
        foreach (var part in chosen)
        {
            for (var i = 0; i < size; i++)
            {
                residual[i] = parts.Sums[part][i] - (parts.Weights[part] * mean[i]);
                for (var j = 0; j <= i; j++)
                {
                    products[(i * size) + j] += residual[i] * residual[j];
                }
            }
        }
        return new(mean, Matrix.Of(size, size, (i, j) => scale * products[(Math.Max(i, j) * size) + Math.Min(i, j)]));
    }
}

/// <summary>
/// Whether several samples' estimates of a vector agree. The statistic is Wald's, with each sample's own covariance (James 1954).
/// It is calibrated by resampling each sample about its own estimate, and so needs no common spread (Fisher, Hall, Jing and Wood 1996).
/// </summary>
internal sealed record WaldBootstrap(double Statistic, double[] Draws)
{
    // Added to every variance, as a share of the largest, so that a resample of a few distinct points has an inverse.
    private const double Ridge = 1e-9;

    // The variance, in squared radians, of points that differ only by rounding.
    private const double LeastVariance = 1e-24;

    public double PValue => SampleComparison.PValue(Statistic, Draws);

    /// <summary>The statistic above which the p-value is at most 5%.</summary>
    public double Critical => Draws.OrderDescending().ElementAt((int)(SampleComparison.Level * (Draws.Length + 1)) - 1);

    /// <param name="samples">Each sample's parts, and how far clumps inflate their variance.</param>
    /// <param name="transform">From a sample's number and the mean of its parts, to what is compared.</param>
    /// <param name="draws">How many resamples to take.</param>
    /// <param name="streams">The random numbers of each.</param>
    public static WaldBootstrap Of(
        (UnitSums Parts, PreparedSample Sample)[] samples,
        Func<int, VectorEstimate, VectorEstimate> transform,
        int draws,
        Func<int, SplitMix> streams
    )
    {
        var observed = Spans.Generate(samples.Length, i => transform(i, Whole(samples[i].Parts, samples[i].Sample)));
        VectorEstimate Resampled(int i, SplitMix random)
        {
            var parts = samples[i].Parts;
            var chosen = Spans.Generate(Independent(parts, samples[i].Sample), _ => (int)(random.Uniform() * parts.Count));
            var estimate = transform(i, VectorEstimate.Of(parts, chosen, 1));
            return estimate with { Value = Spans.Subtracted(estimate.Value, observed[i].Value) };
        }
        double Draw(int draw)
        {
            var random = streams(draw);
            return Wald(Spans.Generate(samples.Length, i => Resampled(i, random)));
        }
        return new(Wald(observed), Workers.Map(draws, Draw));
    }

    public static VectorEstimate Whole(UnitSums parts, PreparedSample sample) =>
        VectorEstimate.Of(parts, Spans.Generate(parts.Count, part => part), sample.Inflation);

    /// <summary>The size of a resample. Rows in clumps say only as much as fewer independent ones, and are resampled as those.</summary>
    public static int Independent(UnitSums parts, PreparedSample sample) =>
        (int)Math.Clamp(Math.Round(sample.Units / sample.Inflation), 2, parts.Count);

    /// <summary>A covariance that has an inverse.</summary>
    public static Matrix Ridged(Matrix covariance, double largest) =>
        Matrix.Of(
            covariance.Rows,
            covariance.Rows,
            (i, j) => covariance[i, j] + (i == j ? (Ridge * largest) + LeastVariance : 0)
        );

    public static double Trace(Matrix square) => Enumerable.Range(0, square.Rows).Sum(i => square[i, i]);

    // Each estimate in turn is set against the best combination of those before it. The terms add up to the sum of squares about
    // the best combination of all, and no single covariance has to be inverted.
    private static double Wald(VectorEstimate[] estimates)
    {
        var largest = estimates.Max(estimate => Trace(estimate.Covariance));
        var (pooled, sum, size) = (estimates[0], 0.0, estimates[0].Value.Length);
        for (var next = 1; next < estimates.Length; next++)
        {
            var (before, own) = (pooled.Covariance, estimates[next].Covariance);
            if (Cholesky.Overwriting(Ridged(Matrix.Of(size, size, (i, j) => before[i, j] + own[i, j]), largest)) is not { } both)
            {
                return double.PositiveInfinity;
            }
            var gap = Spans.Subtracted(estimates[next].Value, pooled.Value);
            var solved = both.Solve(gap);
            sum += Spans.Dot(gap, solved);
            if (next + 1 < estimates.Length)
            {
                var roots = Spans.Generate(size, i => both.Forward(before.Row(i)));
                pooled = new(
                    Spans.Added(pooled.Value, before * solved),
                    Matrix.Of(size, size, (i, j) => before[i, j] - Spans.Dot(roots[i], roots[j]))
                );
            }
        }
        return sum;
    }
}
