namespace Zonal.Reports;

/// <summary>What a fit is asked: these symmetries, or none, of these data. A page opens with one answer to each.</summary>
internal sealed record Question(Fit Fit)
{
    /// <summary>The lowest answers for all: the default Bayes estimate, then other Bayes estimates, the paper's last, then the rest.</summary>
    public int Rank =>
        Fit.Model switch
        {
            null => 3,
            { Prior: PriorKind.Truncated } => 2,
            { Likelihood: LikelihoodKind.LinearDensity } => 1,
            _ => 0,
        };

    public bool IsSameAs(Question other) =>
        Kind(Fit) == Kind(other.Fit)
        && Asked(Fit).SequenceEqual(Asked(other.Fit))
        && Observed(Fit).SequenceEqual(Observed(other.Fit));

    /// <summary>Whether a fit of the same question, with as strict a notion of symmetry, favours another hypothesis.</summary>
    public bool IsContradictedBy(Question other) =>
        (Fit.Model?.Prior == PriorKind.Truncated) == (other.Fit.Model?.Prior == PriorKind.Truncated)
        && VerdictPhrases.Leader(Fit) != VerdictPhrases.Leader(other.Fit);

    // An exposure or a covariate changes which function is meant.
    private static (bool, bool, int, long, string) Kind(Fit fit) =>
        (fit.IsDensity, fit.Exposure is null, fit.Effects.Length, fit.Census.Count, fit.Manifold.Name);

    private static IEnumerable<Symmetry> Asked(Fit fit) =>
        fit.Verdicts.Select(verdict => verdict.AxisRadius is null ? verdict.Symmetry : verdict.Symmetry.AboutAnyAxis());

    private static IEnumerable<double> Observed(Fit fit) =>
        fit.Census.Sightings.SelectMany(each => each.Point.Append(each.Weight).Append(each.Value));
}
