using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal;

/// <summary>How far residuals are from normal, by Hosking's L-moments, which a single wild value does not dominate.</summary>
/// <param name="Skew">The L-skewness over its limit; positive for a long upper tail.</param>
/// <param name="Tails">The excess L-kurtosis over its limit; positive for heavy tails.</param>
internal sealed record ResidualShape(double Skew, double Tails)
{
    // For normal samples: the L-kurtosis, and n times the variances of the two ratios. A few more rows' worth covers small n.
    private const double NormalKurtosis = 0.1226,
        SkewVariance = 0.1866,
        KurtosisVariance = 0.0883,
        SmallSample = 5;

    // Two-sided, 0.3% each.
    private const double CriticalDeviate = 3;

    // These pass however clear they are: an ordinary skewness of about 0.5, and tails like Student's with 6 degrees of freedom.
    private const double SkewTolerance = 0.08,
        KurtosisTolerance = 0.06;

    private const int DrawnQuantiles = 100,
        DrawnExtremes = 15;

    /// <param name="residuals">At least eight, not all equal.</param>
    /// <param name="clumping">By how much dependence inflates the variance of a statistic.</param>
    public static ResidualShape Of(double[] residuals, double clumping)
    {
        var (sorted, count, moments) = (residuals.Order().ToArray(), residuals.Length, new double[4]);
        // The unbiased probability-weighted moments.
        for (var i = 0; i < count; i++)
        {
            var weight = 1.0 / count;
            for (var order = 0; order < moments.Length; order++)
            {
                moments[order] += weight * sorted[i];
                weight *= (i - order) / (count - 1.0 - order);
            }
        }
        var scale = (2 * moments[1]) - moments[0];
        var skewness = ((6 * moments[2]) - (6 * moments[1]) + moments[0]) / scale;
        var kurtosis = ((20 * moments[3]) - (30 * moments[2]) + (12 * moments[1]) - moments[0]) / scale;
        double Limit(double variance, double tolerance) =>
            Math.Max(tolerance, CriticalDeviate * Math.Sqrt(variance * clumping / (count - SmallSample)));
        return scale > 0
            ? new(
                skewness / Limit(SkewVariance, SkewTolerance),
                (kurtosis - NormalKurtosis) / Limit(KurtosisVariance, KurtosisTolerance)
            )
            : new(0, 0);
    }

    /// <summary>Blom's approximation to the mean of a normal order statistic, whose rank is from 0.</summary>
    public static double Score(double rank, int count) => Normal.InvCDF(0, 1, (rank + 0.625) / (count + 0.25));

    /// <summary>Each value as the normal score of its rank. Ties share theirs.</summary>
    public static double[] Scores(double[] values)
    {
        var ranks = MathNet.Numerics.Statistics.Statistics.Ranks(values);
        var scores = Array.ConvertAll(ranks, rank => Score(rank - 1, values.Length));
        var mean = scores.Average();
        return Array.ConvertAll(scores, score => score - mean);
    }

    /// <summary>A quantile plot with a pointwise 95% envelope. It has the extremes, and some of the rest.</summary>
    public static CheckCurve Quantiles(CheckPlot plot, double[] residuals)
    {
        var (sorted, count) = (residuals.Order().ToArray(), residuals.Length);
        var stride = 1 + (count / DrawnQuantiles);
        int[] ranks = [.. Enumerable.Range(0, count).Where(i => i % stride == 0 || Math.Min(i, count - 1 - i) < DrawnExtremes)];
        var expected = Array.ConvertAll(ranks, rank => Score(rank, count));
        double[] Envelope(double deviate) =>
            Array.ConvertAll(
                expected,
                score =>
                    score
                    + (
                        deviate
                        * Math.Sqrt(Normal.CDF(0, 1, score) * Normal.CDF(0, 1, -score) / (count + 2))
                        / Normal.PDF(0, 1, score)
                    )
            );
        return new(
            plot,
            expected,
            Spans.Generate(ranks.Length, i => sorted[ranks[i]]),
            expected,
            Envelope(-Surface.NormalCriticalValue),
            Envelope(Surface.NormalCriticalValue)
        );
    }
}
