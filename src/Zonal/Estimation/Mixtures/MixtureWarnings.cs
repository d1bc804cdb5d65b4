namespace Zonal;

/// <summary>What a mixture's table of sets would not show by itself.</summary>
internal static class MixtureWarnings
{
    // Of the mean probability of a set's own rows.
    private const double LeastCertainty = 0.8;

    // Clumps within a tight set can escape the search for them, and then come out as many sets.
    private const int FewSets = 4;

    // In degrees. The rows this near a set's centre hold most of any tight set, and little of a separate one.
    private const double Near = 25;

    public static IEnumerable<string> Of(Fit fit, MixtureClimb climb, Clumping clumping, PointBatch rows, MixtureOptions options)
    {
        var isUnallowed = rows.Blocks is null && !clumping.IsFound;
        var surface = (ParametricSurface)fit.Surface;
        var sets = fit.Sets;
        foreach (var set in sets)
        {
            if (surface.AtFloor[set.Number - 1])
            {
                yield return $"set {set.Number} is held as wide as the spacing of its rows, which are few, repeated or coarsely rounded; its concentration is a lower limit";
            }
            if (!(set.Certainty >= LeastCertainty))
            {
                yield return $"set {set.Number} overlaps another set or the background, so many of its rows are in doubt; it may only mend another set's shape";
            }
            if (double.IsNaN(set.MajorRadius))
            {
                yield return $"set {set.Number} rests on too few independent rows or blocks for a confidence region, so the fit has no band";
            }
        }
        if (clumping.IsFound)
        {
            yield return $"the rows come in clumps of about {Wording.Rounded(clumping.Factor, 2)}, which widen the confidence regions and count as one row in choosing the sets; "
                + "name their column with `block=`, or give `components=` if the clumps are the sets";
        }
        if (isUnallowed && fit.Manifold.IsSphere && sets.Any(set => HasRuns(rows, set, fit.IsAxial)))
        {
            yield return "consecutive rows of a set are alike, as the rows of one site are; if so, there are too many sets and their regions are too small, and `block=` should name the sites";
        }
        else if (isUnallowed && options.Components is null && sets.Length > FewSets)
        {
            yield return "so many sets may be clumps, such as the rows of one site or grain; if they are, name their column with `block=`";
        }
        if (!climb.IsSettled)
        {
            yield return "the likelihood was still rising when the fit stopped, as it does where sets overlap; try fewer `components`";
        }
        if (options.Components is null && sets.Length == MixtureChoice.MostTried)
        {
            yield return $"no more than {MixtureChoice.MostTried} sets are tried, and the data may hold more; give `components=`, or use `bayes` for a density of any shape";
        }
        var rival = surface.Trials.Where(trial => trial.Components != sets.Length).MinBy(trial => trial.Bic);
        if (
            options.Components is null
            && rival is not null
            && rival.Bic - surface.Trials.Where(trial => trial.Components == sets.Length).Min(trial => trial.Bic)
                < MixtureChoice.StrongEvidence
        )
        {
            yield return $"the number of sets is in doubt: a mixture of {rival.Components} fits nearly as well as this one of {sets.Length}";
        }
    }

    private static bool HasRuns(PointBatch rows, MixtureSet set, bool isAxial)
    {
        var (centre, least) = (set.Axis, double.CosPi(Near / 180));
        bool IsNear(int row) => (isAxial ? Math.Abs(rows[row].Dot(centre)) : rows[row].Dot(centre)) > least;
        return !set.IsGirdle && RowOrder.HasRuns(rows.Take([.. Enumerable.Range(0, rows.Count).Where(IsNear)]), isAxial);
    }
}
