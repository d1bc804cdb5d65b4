namespace Zonal;

/// <summary>A mixture that was tried, with its log likelihood against the uniform density, and its BIC.</summary>
internal sealed record MixtureTrial(MixtureFamily Family, int Components, double LogLikelihood, double Bic);

/// <summary>The family and the number of sets with the lowest BIC, on the rows that are searched.</summary>
internal sealed record MixtureChoice(MixtureClimb Best, ImmutableArray<MixtureTrial> Trials)
{
    /// <summary>Unless more are asked for.</summary>
    public const int MostTried = 12;

    /// <summary>A difference in BIC above this is strong evidence (Kass and Raftery 1995).</summary>
    public const double StrongEvidence = 6;

    // The search ends when so many larger mixtures in a row are no better.
    private const int Patience = 3;

    /// <summary>The design effect of blocks or clumps among the rows that were searched.</summary>
    public double Effect { get; private init; } = 1;

    /// <summary>Rows in clumps tell as much as so many times fewer independent ones.</summary>
    public static double Bic(MixtureClimb climb, double count, double effect) =>
        (climb.Mixture.Parameters * Math.Log(Math.Max(Math.E, count / effect))) - (2 * climb.Sums.MeanLog * count / effect);

    /// <param name="manifold">Where the rows lie.</param>
    /// <param name="families">Those to try.</param>
    /// <param name="rows">All of positive weight.</param>
    /// <param name="clumping">The design effect of unnamed clumps among these rows.</param>
    /// <param name="options">As given.</param>
    public static Fin<MixtureChoice> Of(
        Manifold manifold,
        MixtureFamily[] families,
        PointBatch rows,
        double clumping,
        MixtureOptions options
    )
    {
        var gaps = MixtureSearch.Gaps(new(manifold, families[0]), rows);
        if (double.IsInfinity(gaps[0]))
        {
            return Error.New("all the rows are at one place, so a set has no spread to fit; `describe` gives that place");
        }
        var count = Census.Of(rows).EffectiveCount;
        double Effect(MixtureClimb climb) =>
            rows.Blocks is null ? clumping : MixtureErrors.Of(climb.Mixture, Flow.Of([rows])).ThrowIfFail().BlockEffect;
        // A set of one or two blocks only draws those blocks, whose rows are alike in any case.
        bool DrawsBlocks(MixtureClimb climb) =>
            rows.Blocks is not null
            && options.Components is null
            && climb.Mixture.Laws.Length > 1
            && MixtureErrors.Of(climb.Mixture, Flow.Of([rows])).ThrowIfFail().Units.Min() < ParametricSurface.FewestUnits;
        // The blocks' effect is that under the best mixture so far, as a larger one may have drawn the blocks themselves.
        (List<MixtureClimb> Climbs, double Effect) Path(MixtureFamily family)
        {
            var search = new MixtureSearch(new(manifold, family), rows, gaps, options);
            List<MixtureClimb> climbs = options.Background ? [search.Uniform] : [];
            var (best, effect) = (climbs.FirstOrDefault(), double.NaN);
            for (
                var sets = 1;
                sets <= (options.Components ?? Math.Min(MostTried, (best?.Mixture.Laws.Length ?? 0) + Patience));
                sets++
            )
            {
                var smaller = climbs.Find(each => each.Mixture.Laws.Length == sets - 1)?.Mixture;
                if (search.Best(sets, smaller) is not { } climb || DrawsBlocks(climb))
                {
                    continue;
                }
                climbs.Add(climb);
                effect = sets == 1 ? Effect(climb) : effect;
                if (best is null || Bic(climb, count, effect) < Bic(best, count, effect))
                {
                    (best, effect) = (climb, Effect(climb));
                }
            }
            return (climbs, effect);
        }
        var paths = families
            .Where((family, i) => i == 0 || rows.Count >= MixtureSearch.FewestRows(family))
            .Select(Path)
            .ToArray();
        double Judged(MixtureClimb climb) => Bic(climb, count, paths[0].Effect);
        MixtureClimb[] all = [.. paths.SelectMany(path => path.Climbs)];
        var bests = all.Where(climb => options.Components is null || climb.Mixture.Laws.Length == options.Components)
            .GroupBy(climb => climb.Mixture.Family, (_, climbs) => climbs.MinBy(Judged)!)
            .ToArray();
        // One oval set among round ones makes the oval family pay for every set, so BIC alone would cut that set in two.
        double Handicap(MixtureClimb climb) =>
            climb.Mixture.Family.IsOval()
            && climb.Mixture.Laws.Length > 0
            && climb.Mixture.Laws.Length < bests[0].Mixture.Laws.Length
                ? StrongEvidence
                : 0;
        var chosen = bests.MinBy(climb => Judged(climb) - Handicap(climb));
        return chosen is null
            ? Error.New(
                $"the rows do not support {options.Components} sets, as one is always left with fewer than {MixtureSearch.FewestRows(families[0])} rows; "
                    + "ask for fewer `components`, or leave the number to be chosen"
            )
            : new MixtureChoice(
                chosen,
                [
                    .. all.Select(climb => new MixtureTrial(
                        climb.Mixture.Family,
                        climb.Mixture.Laws.Length,
                        climb.Sums.MeanLog * count,
                        Judged(climb)
                    )),
                ]
            )
            {
                Effect = paths[0].Effect,
            };
    }
}
