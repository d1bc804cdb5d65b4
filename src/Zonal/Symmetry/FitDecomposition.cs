namespace Zonal;

/// <summary>A fit split into its mean over a symmetry's group and the rest.</summary>
public sealed record FitDecomposition
{
    private FitDecomposition(Fit fit, Symmetry symmetry, int degree)
    {
        var series = fit.Coefficients.Values;
        (Fit, Symmetry, Invariant) = (fit, symmetry, new(symmetry.Project(series)));
        Energy = [.. Zonal.Energy.Of(HarmonicSeries.Of(degree, (k, m) => fit.Coefficients[k, m]).Values, symmetry, 1)];
    }

    public Fit Fit { get; }

    /// <summary>A free axis is the fit's own estimate if it has one, and otherwise the one that keeps the most energy.</summary>
    public Symmetry Symmetry { get; }

    /// <summary>The estimate averaged over the group. The residual is the estimate less this.</summary>
    public HarmonicSeries Invariant { get; }

    /// <summary>From degree 1.</summary>
    public ImmutableArray<Energy> Energy { get; }

    /// <summary>The invariant part's share of the estimate's variance over the sphere.</summary>
    public double InvariantShare =>
        Numerics.Spans.SumOfSquares(Invariant.Values.AsSpan(1)) / Numerics.Spans.SumOfSquares(Fit.Coefficients.Values.AsSpan(1));

    public static Fin<FitDecomposition> Of(Fit fit, Symmetry symmetry, int degree = Decomposition.DefaultDegree) =>
        from sphere in fit.Manifold.RequireSphere("`decompose` of a fit").Bind(_ => fit.Manifold.Check(symmetry))
        from _ in Outcomes.Require(
            degree is >= 1 and <= Decomposition.MaxDegree,
            $"the degree must be from 1 to {Decomposition.MaxDegree}"
        )
        from __ in Outcomes.Require(
            fit.Coefficients.Degree <= Decomposition.MaxDegree,
            $"a series of degree over {Decomposition.MaxDegree} cannot be decomposed"
        )
        let estimated = fit
            .Verdicts.FirstOrDefault(verdict =>
                symmetry.IsFree && verdict.Symmetry.Name == symmetry.Name && verdict.AxisRadius is not null
            )
            ?.Symmetry
        select new FitDecomposition(fit, estimated ?? Decomposition.Placed(symmetry, fit.Coefficients.Values), degree);
}
