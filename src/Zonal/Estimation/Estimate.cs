namespace Zonal;

/// <summary>The estimators, as pure functions of a sample.</summary>
public static class Estimate
{
    /// <summary>
    /// The posterior mean under a mixture of a symmetric and a general prior. The symmetry is that of a
    /// <see cref="Decomposition"/>; for plain points or cells none is assumed.
    /// </summary>
    public static Fin<Fit> Bayes(Sample sample, BayesOptions? options = null) =>
        from chosen in Outcomes.Ok(options ?? new())
        from _ in Outcomes.Require(
            chosen.PriorSymmetric is > 0 and < 1,
            "the prior probability must lie strictly between 0 and 1"
        )
        from __ in Outcomes.Require(
            chosen.Truncation is null or (>= 1 and <= MaxTruncation),
            $"the truncation level must be from 1 to {MaxTruncation}"
        )
        from fit in Histospline.Of(Decomposition.Observed(sample), (sample as Decomposition)?.Symmetry, chosen)
        select fit;

    /// <summary>The smoothing spline. It assumes no symmetry.</summary>
    public static Fin<Fit> Spline(Sample sample, SplineOptions? options = null) =>
        from chosen in Outcomes.Ok(options ?? new())
        from _ in Outcomes.Require(chosen.Order is > 1 and <= MaxOrder, $"the order must be above 1 and at most {MaxOrder}")
        from __ in Outcomes.Require(chosen.Smoothing is null or (> 0 and < 1e100), "the smoothing must be positive")
        from ___ in Outcomes.Require(
            chosen.Truncation is >= 0 and <= MaxTruncation,
            $"the truncation level must be from 0 to {MaxTruncation}"
        )
        from fit in SmoothingSpline.Of(Decomposition.Observed(sample), chosen)
        select fit;

    internal const int MaxTruncation = 30;
    internal const int MaxOrder = 10;
}
