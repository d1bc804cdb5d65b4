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
        from _ in Outcomes.Require(
            !(sample.HasValues && chosen.Link == Link.Log),
            "`link=log` is for densities; to model the log of the values, `derive` it first"
        )
        from __ in Outcomes.Require(
            sample.HasValues || !sample.Manifold.IsSphere || chosen is not { Link: Link.Identity, Prior: PriorKind.Adaptive },
            "a density with `link=identity` has the truncated prior; leave out `prior`"
        )
        from ___ in chosen.IsTruncated ? sample.Manifold.RequireSphere("the truncated prior") : Outcomes.Done
        let data = Decomposition.Observed(sample)
        let symmetries = (sample as Decomposition)?.Symmetries ?? []
        from fit in chosen.IsTruncated || (chosen.Link == Link.Identity && !sample.HasValues && sample.Manifold.IsSphere)
            ? Histospline.Of(data, symmetries, chosen)
        : sample.HasValues || chosen.Link == Link.Identity ? RegressionLearner.Fit(data, symmetries, chosen)
        : DensityLearner.Fit(data, symmetries, chosen)
        select fit;

    /// <summary>The smoothing spline. It assumes no symmetry.</summary>
    public static Fin<Fit> Spline(Sample sample, SplineOptions? options = null) =>
        (options ?? new()).Check().Bind(chosen => SmoothingSpline.Of(Decomposition.Observed(sample), chosen));
}
