using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>A regression under one spectrum, in its series or its kernel form.</summary>
/// <param name="Profile">Its dependence on the noise ratio.</param>
/// <param name="Smooth">The function of place for a combination of the covariates and the values, which come last.</param>
internal sealed record GaussianProblem(NoiseProfile Profile, Func<double[], NoiseRatios, Surface> Smooth)
{
    // Above this many rows one noise ratio stands for its posterior, which is then narrow, and spares the eigenvectors.
    private const int MostRowsIntegrated = 150;

    /// <summary>For the series form: so many draws from the posterior.</summary>
    public Func<NoiseRatios, int, SplitMix, FunctionDraws>? Draws { get; init; }

    public static GaussianProblem OfSeries(GaussianModel model, Spectrum spectrum) =>
        OfSeries(model, new SeriesPrior([0, .. spectrum.Over(model.Data.Subspace, 1)]));

    public static GaussianProblem OfSeries(GaussianModel model, SeriesPrior prior)
    {
        var profile = model.Profile(prior);
        Surface Smooth(double[] combination, NoiseRatios ratios)
        {
            var response =
                combination.Length == 1 ? model : GaussianModel.Of(model.Data.Response(combination), flatDegree: 0).ThrowIfFail();
            var isNarrow = profile.Eigenvalues.Length > MostRowsIntegrated || combination.Length > 1;
            return response.Posterior(prior, profile, isNarrow ? NoiseRatios.Known(ratios.Typical) : ratios);
        }
        return new(profile, Smooth)
        {
            Draws = (ratios, count, random) =>
                GaussianDraws.Of(model, new(prior, profile, ratios, model.Data.Subspace), count, random),
        };
    }

    public static GaussianProblem OfKernel(SiteKernel kernel)
    {
        var profile = kernel.Profile();
        return new(
            profile,
            (combination, ratios) =>
                new KrigingSurface(kernel.Response(combination), ratios.Typical, profile.Scale(ratios.Typical))
        );
    }

    public Posterior Posterior(NoiseRatios ratios)
    {
        var (terms, effectiveDf) = (Profile.CovariateCount, 1 + Profile.CovariateCount + Profile.EffectiveDf(ratios.Typical));
        if (terms == 0)
        {
            return new(Smooth([1], ratios), effectiveDf);
        }
        var (mean, covariance) = Profile.Coefficients(ratios.Typical);
        Surface Smoothed(int term) => Smooth(Spans.Generate(terms + 1, j => j == term ? 1.0 : 0), ratios);
        return new(Smooth([.. mean.Select(coefficient => -coefficient), 1], ratios), effectiveDf)
        {
            Coefficients = new(mean, covariance, new(() => Workers.Map(terms, Smoothed))),
        };
    }

    /// <summary>The likelihood at a noise ratio, over a longer model of the values. Any covariates are taken out at their estimates.</summary>
    public LinearisedFit Linearised(GaussianModel longer, Spectrum spectrum, double ratio)
    {
        var response =
            Profile.CovariateCount == 0
                ? longer
                : GaussianModel
                    .Of(longer.Data.Response([.. Profile.Coefficients(ratio).Mean.Select(each => -each), 1]), flatDegree: 0)
                    .ThrowIfFail();
        var (block, scale) = (response.Blocks[0], Profile.Scale(ratio));
        var design = block.Rest.Design;
        var (information, score) = (Product.Symmetric(design.Transposed, design), design.Transposed * block.Rest.Values);
        Spans.Scale(information.Data, 1 / (ratio * scale));
        Spans.Scale(score, 1 / (ratio * scale));
        var prior = Array.ConvertAll(spectrum.Over(longer.Data.Subspace, 1), variance => scale * variance);
        return new(longer.Data.Subspace, information, score, block.FlatSlope.Row(0).ToArray(), prior);
    }
}
