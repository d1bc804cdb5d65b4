namespace Zonal.Reports;

/// <summary>How far a fit is from its most probable symmetry, in plain words.</summary>
internal static class AsymmetryPhrases
{
    // An interval this wide says little.
    private const double Vague = 0.5;

    // A smaller asymmetry than this rounds away.
    private const double Slight = 0.005;

    /// <summary>Null for a fit that has no such share, and for `uniform`, which all structure breaks.</summary>
    public static string? Answer(Fit fit)
    {
        if (fit.Verdict is not { Asymmetry: >= 0 } verdict || IsWhollyUniform(fit.Manifold, verdict.Symmetry))
        {
            return null;
        }
        var structure =
            $"the {(Clumping.Of(fit).IsFound || fit.Process is not null ? "large-scale " : "")}structure, by variance,";
        var (predicate, least) = (VerdictPhrases.Predicate(fit, verdict), Phrases.Percent(1 - verdict.AsymmetryUpper));
        var interval = $"{least} to {(verdict.AsymmetryLower == 0 ? "all of it" : Phrases.Percent(1 - verdict.AsymmetryLower))}";
        var doubt = verdict.AsymmetryUpper - verdict.AsymmetryLower > Vague ? ", but the data fix that share only loosely" : "";
        var amount = verdict is { AsymmetryLower: 0, Asymmetry: < Slight }
            ? $"Probably all of {structure} {predicate}; should the symmetry not be exact, the data allow as little as {least}."
            : $"{About(1 - verdict.Asymmetry)} of {structure} {predicate}{doubt} (95% interval: {interval}).";
        return amount + Departures(fit);
    }

    /// <summary>For a fit's own section; empty unless the prior matters.</summary>
    public static string Priors(Fit fit)
    {
        if (!VerdictPhrases.DependsOnPrior(fit))
        {
            return "";
        }
        string Range(params string[] names) =>
            VerdictPhrases.Range(
                fit.OtherPriors.Where(prior => names.Any(prior.Name.Contains)).Select(prior => VerdictPhrases.Leading(fit, prior))
            );
        return $" The leading probability would be {Range("odds")} with a third or three times the prior odds, "
            + $"{Range("smoother", "rougher")} with smoother or rougher spectra, and {Range("narrower", "wider")} with a third or three times the amplitudes.";
    }

    private static bool IsWhollyUniform(Manifold manifold, Symmetry symmetry) =>
        manifold.ByFactor(symmetry).All(own => own.Group == SymmetryGroup.Uniform);

    private static string About(double share) =>
        share switch
        {
            > 0.999 => "Over 99.9%",
            < 0.001 => "Under 0.1%",
            _ => $"About {Phrases.Percent(share)}",
        };

    private static string Departures(Fit fit)
    {
        if (fit.Departure is not { } departure)
        {
            return "";
        }
        int[] credible = [.. departure.Signs().Index().Where(place => place.Item != 0).Select(place => place.Index)];
        if (credible is [])
        {
            return fit.Verdict!.AsymmetryLower > 0
                ? " The departure could not be credibly placed."
                : " No single place departs credibly from the symmetric part.";
        }
        var furthest = credible.MaxBy(i => Math.Abs(departure.Means[i]));
        var place = ManifoldPhrases.Place(fit.Manifold, PointBatch.Point(departure.Places, furthest));
        return $" The largest credible departure is {(departure.Means[furthest] > 0 ? "an excess" : "a deficit")} at {place}.";
    }
}
