namespace Zonal;

/// <summary>The estimators, as pure functions of a sample. With values they do regression; without, they estimate the density.</summary>
public static partial class Estimate
{
    internal const int MaxTruncation = 30;
    internal const int MaxOrder = 10;
    internal const int MaxDegree = 200;

    /// <summary>
    /// The posterior mean under a mixture of symmetric and general priors. The symmetries are those of a
    /// <see cref="Decomposition"/>; for plain points or cells none is assumed.
    /// </summary>
    public static Fin<Fit> Bayes(Sample sample, BayesOptions? options = null) =>
        from chosen in (options ?? new()).Check()
        let data = Decomposition.Observed(sample)
        from model in Model.Of(data, chosen)
        from fit in model.Infer(data, (sample as Decomposition)?.Symmetries ?? [], chosen)
        select data.HasValues ? UnallowedClumps.OfRegression(fit, data)
        : model.Likelihood == LikelihoodKind.LinearDensity ? UnallowedClumps.OfLinearDensity(fit, data)
        : fit;

    /// <summary>The smoothing spline. It assumes no symmetry.</summary>
    public static Fin<Fit> Spline(Sample sample, SplineOptions? options = null) =>
        from chosen in (options ?? new()).Check()
        let data = Decomposition.Observed(sample)
        from _ in Outcomes.Require(data is not Points { Covariates.IsEmpty: false }, "`spline` cannot allow for covariates; use `bayes`")
        from __ in Outcomes.Require(
            data.HasValues || !data.IsPartlySeen,
            "`spline` cannot allow for an exposure or for counts; use `bayes` or `kernelDensity`"
        )
        from fit in new SmoothingSpline(data, chosen).Fit()
        select fit.NotingUnusedBlocks(data, "`spline`");
}
