using Zonal.Numerics;

namespace Zonal;

/// <summary>The smoothing spline of Angers and Kim's Theorem 3.1 and (6.1), with Wahba's Bayesian band.</summary>
internal static class SmoothingSpline
{
    // Above this order the kernel's small eigenvalues drown in its table's error, and a short series does as well.
    private const double HighestKernelOrder = 3;
    private const int KernelDegree = 4096;

    private static readonly int[] RegressionDegrees = [18, 26, 36, 48];

    public static Fin<Fit> Of(Sample sample, SplineOptions options) =>
        sample.HasValues
            ? ValueSource
                .Of(sample, RegressionDegrees[0])
                .Bind(source =>
                    source.Sites is { Length: > 1 } sites
                    && options is { Degree: null, Truncation: 0, Order: <= HighestKernelOrder }
                        ? WithKernel(sample, source.Moments.Census, sites, options)
                        : WithRisingDegree(
                            sample,
                            source,
                            options,
                            options.Degree is { } degree
                                ? [degree]
                                : [.. RegressionDegrees.Where(each => each > options.Truncation)]
                        )
                )
            : LinearSample
                .OfDensity(sample, [], options.Degree, options.Truncation + 1, options.Noise)
                .Bind(linear => WithSeries(sample, linear, options));

    /// <summary>The penalty ∫|Δ^(s/2) u|² as a prior.</summary>
    internal static SeriesPrior Prior(int degree, double order) => SeriesPrior.Isotropic(Variances(degree, order));

    private static double[] Variances(int degree, double order) =>
        Spans.Generate(degree + 1, k => k == 0 ? 0 : Math.Pow(k * (k + 1.0), -order) / (4 * Math.PI));

    // The series is long enough when the next degree would be shrunk to a tenth or less.
    private static Fin<Fit> WithRisingDegree(Sample sample, ValueSource source, SplineOptions options, int[] degrees) =>
        from linear in LinearSample.OfValues(source, degrees[0])
        from fit in WithSeries(sample, linear, options)
        let isLongEnough = source.Moments.Crowding * Variances(degrees[0] + 1, options.Order)[^1]
            < 0.1 * fit.Diagnostics.Single(figure => figure.Key == "smoothing").Value
        from final in isLongEnough || degrees.Length == 1 ? fit : WithRisingDegree(sample, source, options, degrees[1..])
        select final;

    private static Fin<Fit> WithSeries(Sample sample, LinearSample linear, SplineOptions options) =>
        from _ in Outcomes.Require(
            options.Truncation < linear.Data.Degree,
            $"`truncation` must be below the series' degree, {linear.Data.Degree}"
        )
        from model in GaussianModel.Of(linear.Data, options.Truncation)
        let prior = Prior(linear.Data.Degree, options.Order)
        let profile = model.Profile(prior)
        let fit = Solve(
            sample,
            linear.Census,
            profile,
            linear.Data.Count,
            options,
            ratio => linear.Surface(model, [new(prior, profile, [ratio], [1], linear.Data.Degree)])
        )
        select fit with
        {
            Warnings = linear.Warnings(fit),
        };

    private static Fit WithKernel(Sample sample, Census census, SiteMeans sites, SplineOptions options)
    {
        var kernel = new SiteKernel(
            [.. Variances(KernelDegree, options.Order).Select((variance, k) => sample.IsAxial && k % 2 == 1 ? 0 : variance)],
            Symmetry.None,
            sites
        );
        var profile = kernel.Profile();
        return Solve(
            sample,
            census,
            profile,
            sites.Count,
            options,
            ratio => new KernelSurface(kernel, ratio, profile.Scale(ratio))
        );
    }

    private static Fit Solve(
        Sample sample,
        Census census,
        NoiseProfile profile,
        long count,
        SplineOptions options,
        Func<double, Surface> surface
    )
    {
        var ratio =
            options.Smoothing * count
            ?? profile.Minimising(
                options.Criterion == SmoothingCriterion.Reml ? v => -profile.LogLikelihood(v) : profile.CrossValidation
            );
        return new("spline", sample, census, surface(ratio))
        {
            Diagnostics =
            [
                new("effective_df", count - profile.Freedom + profile.FittedFreedom(ratio)),
                new("order", options.Order),
                new("smoothing", ratio / count),
                new("gcv", count * profile.CrossValidation(ratio)),
                .. sample.HasValues
                    ? [new("noise_sd", Math.Sqrt(ratio * profile.Scale(ratio)))]
                    : Array.Empty<KeyValuePair<string, double>>(),
            ],
        };
    }
}
