using MathNet.Numerics.Distributions;

namespace Zonal;

/// <summary>An estimate with a pointwise 95% band of the function.</summary>
public readonly record struct Band(double Estimate, double Lower, double Upper);

/// <summary>An estimated function, by its posterior mean and variance everywhere.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Variance">Its variance, a series of twice the degree.</param>
/// <param name="Reach">The half-width of the band, in standard deviations.</param>
internal sealed record Surface(HarmonicSeries Mean, HarmonicSeries Variance, double Reach)
{
    /// <summary>The 97.5% point of Student's t, in units of its standard deviation.</summary>
    public static double StudentReach(double freedom) =>
        freedom > 1e5 ? Normal.InvCDF(0, 1, 0.975) : StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt((freedom - 2) / freedom);

    public Band[] At(double[][] coordinates) => Bands(Mean.At(coordinates), Variance.At(coordinates));

    public Band[] On(Numerics.Harmonics.RingGrid grid) =>
        Bands(grid.Synthesise(Mean.Values).Data, grid.Synthesise(Variance.Values).Data);

    private Band[] Bands(double[] means, double[] variances) =>
        Numerics.Spans.Generate(
            means.Length,
            i =>
            {
                var halfWidth = Reach * Math.Sqrt(Math.Max(0, variances[i]));
                return new Band(means[i], means[i] - halfWidth, means[i] + halfWidth);
            }
        );
}
