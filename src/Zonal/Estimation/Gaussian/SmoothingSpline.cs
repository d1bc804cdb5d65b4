using Zonal.Numerics;

namespace Zonal;

/// <summary>The smoothing spline of Angers and Kim's Theorem 3.1 and (6.1), with Wahba's Bayesian band.</summary>
internal static class SmoothingSpline
{
    public static Fin<Fit> Of(Sample sample, SplineOptions options) =>
        from prepared in DensityModel.Of(sample, null, options.Degree, options.Truncation + 1, options.Noise)
        from _ in Outcomes.Require(
            options.Truncation < prepared.Data.Degree,
            $"`truncation` must be below the series' degree, {prepared.Data.Degree}"
        )
        from model in GaussianModel.Of(prepared.Data, options.Truncation)
        select Solve(sample, prepared.Census, model, options);

    /// <summary>The penalty ∫|Δ^(s/2) u|² as a prior.</summary>
    internal static SeriesPrior Prior(int degree, double order) =>
        SeriesPrior.Isotropic(Spans.Generate(degree + 1, k => k == 0 ? 0 : Math.Pow(k * (k + 1.0), -order) / (4 * Math.PI)));

    private static Fit Solve(Sample sample, Census census, GaussianModel model, SplineOptions options)
    {
        var prior = Prior(model.Data.Degree, options.Order);
        var profile = model.Profile(prior);
        var count = model.Data.Count;
        var ratio = options.Smoothing * count ?? profile.Minimising(profile.CrossValidation);
        var surface = GaussianPosterior.Of(model, [new(prior, profile, [ratio], [1], model.Data.Degree)], isDensity: true);
        var freedom = count - model.Freedom + profile.FittedFreedom(ratio);
        return new Fit("spline", sample, census, surface)
        {
            Diagnostics =
            [
                new("effective_df", freedom),
                new("order", options.Order),
                new("smoothing", ratio / count),
                new("gcv", count * profile.CrossValidation(ratio)),
            ],
            Warnings = DensityModel.Warnings(surface, freedom, model.Data),
        };
    }
}
