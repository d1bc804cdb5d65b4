namespace Zonal.Reports;

/// <summary>What a fit says of its symmetries, in plain words.</summary>
internal static class VerdictPhrases
{
    // The log of odds of about 20 to 1 against a symmetry.
    private const double Rejecting = -3;

    public static double General(Fit fit) => Math.Max(0, 1 - fit.Verdicts.Sum(verdict => verdict.Probability));

    /// <summary>The index of the most probable hypothesis; the general model's follows the symmetries'.</summary>
    public static int Leader(Fit fit) =>
        fit.Verdicts.Select(verdict => verdict.Probability).Append(General(fit)).Index().MaxBy(each => each.Item).Index;

    /// <summary>What the probability that the answer quotes would be under another prior.</summary>
    public static double Leading(Fit fit, OtherPrior prior)
    {
        var probabilities = prior.Probabilities(fit.Verdicts);
        var quoted = fit.Verdicts.Length == 1 ? 0 : Leader(fit);
        return quoted < probabilities.Length ? probabilities[quoted] : 1 - probabilities.Sum();
    }

    /// <summary>Whether any other prior changes the probability as it is printed.</summary>
    public static bool DependsOnPrior(Fit fit) =>
        fit.OtherPriors.Select(prior => Phrases.Percent(Leading(fit, prior))).Distinct().Count() > 1;

    public static string Range(IEnumerable<double> probabilities) =>
        string.Join(" to ", new[] { probabilities.Min(), probabilities.Max() }.Select(Phrases.Percent).Distinct());

    /// <summary>Completes "the distribution".</summary>
    public static string Predicate(Fit fit, Verdict verdict) =>
        ManifoldPhrases.Predicate(verdict.AxisRadius is null ? verdict.Symmetry : verdict.Symmetry.AboutAnyAxis(), fit.Manifold);

    /// <param name="fit">One with a verdict.</param>
    public static string Answer(Fit fit)
    {
        var clumping = Clumping.Of(fit);
        var isRejected =
            fit is { IsDensity: true, HasCounts: false } && fit.Verdicts.Any(verdict => verdict.LogBayesFactor < Rejecting);
        // Clumps leave wide gaps by chance.
        return Probabilities(fit)
            + Looseness(fit)
            + ClumpPhrases.Scale(clumping)
            + OtherPriors(fit)
            + (isRejected && !clumping.IsFound ? SeenPhrases.EmptyArea(fit.Census, fit.Manifold, fit.Exposure) : "");
    }

    private static string Probabilities(Fit fit)
    {
        var (best, subject, data) = (fit.Verdict!, fit.IsDensity ? "distribution" : "function", Phrases.Observations(fit.Census));
        var the = fit.Model is { IsHistospline: true } ? "By the histospline, the" : "The";
        var predicate = Qualified(Predicate(fit, best), fit.Model?.Prior == PriorKind.Truncated ? "broadly" : "exactly");
        if (fit.Verdicts.Length == 1)
        {
            return $"{the} probability that the {subject} {predicate} is {Phrases.Percent(best.Probability)}, from {data}. "
                + (Math.Abs(best.LogBayesFactor) < Math.Log(3) ? "The data hardly decide the matter: they" : "The data")
                + $" weigh {Phrases.Odds(best.LogBayesFactor)} {(best.LogBayesFactor >= 0 ? "for" : "against")} the symmetry, from a prior probability of {Phrases.Percent(best.Prior)}."
                + Axis(fit, best);
        }
        var ranked = fit
            .Verdicts.Select(verdict => (verdict.Symmetry.Name, verdict.Probability))
            .Append((Name: "no symmetry", Probability: General(fit)))
            .OrderByDescending(each => each.Probability)
            .ToArray();
        var isGeneral = ranked[0].Name != best.Symmetry.Name;
        return $"{the} most probable of {ranked.Length} hypotheses, at {Phrases.Percent(ranked[0].Probability)}, is that the {subject} "
            + $"{(isGeneral ? "has none of the symmetries" : predicate)}, from {data}. "
            + $"Next {(ranked.Length > 2 ? "are" : "is")} {string.Join(" and ", ranked.Skip(1).Take(2).Select(each => $"{each.Name} ({Phrases.Percent(each.Probability)})"))}."
            + (isGeneral ? "" : Axis(fit, best));
    }

    private static string OtherPriors(Fit fit) =>
        fit.OtherPriors.IsEmpty ? ""
        : DependsOnPrior(fit) ? $" Other reasonable priors give {Range(fit.OtherPriors.Select(prior => Leading(fit, prior)))}."
        : " Other reasonable priors agree.";

    private static string Qualified(string predicate, string adverb) =>
        predicate.StartsWith("is ", StringComparison.Ordinal) ? $"is {adverb} {predicate[3..]}" : predicate;

    private static string Looseness(Fit fit) =>
        fit.Model?.Prior == PriorKind.Truncated
            ? " That is a looser question than exact symmetry: it asks for symmetry only up to the truncation level, "
                + $"most probably degree {Wording.Exact(fit.Diagnostic("truncation"))}, and lets finer detail break it."
            : "";

    private static string Axis(Fit fit, Verdict verdict) =>
        verdict.AxisRadius is { } radius
            ? $" {(verdict.Probability < 0.5 ? "If it holds, its" : "Its")} axis is within {Wording.Rounded(radius, 2)}° of {Phrases.Axis(verdict.Symmetry.Axis, fit.Convention)}, with probability 95%."
            : "";
}
