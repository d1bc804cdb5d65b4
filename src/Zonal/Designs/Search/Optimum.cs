namespace Zonal;

/// <summary>A design with a lower bound on its efficiency against the best one that the candidates or the region allow.</summary>
internal sealed record Optimum(Support Design, double Certificate)
{
    // A smaller support may cost this much of the certificate.
    private const double Sacrifice = 4e-4;
    private const int MostRefinements = 6;

    /// <summary>The best weights on the candidates, or anywhere in the region if there is one. Null if singular.</summary>
    public static Optimum? Of(CandidateSearch search, DesignRegion? region)
    {
        if (search.Solve() is not { } found)
        {
            return null;
        }
        var objective = search.Objective;
        var best = Certified(found);
        if (region is not null)
        {
            for (var round = 0; round < MostRefinements && best.Certificate < 1 - (2 * CandidateSearch.Goal); round++)
            {
                best = Better(best, Refined(search, region, best.Design), 0);
            }
        }
        var floor = best.Certificate - Sacrifice;
        best = Smaller(best, Thinning.Reweighed(objective, best.Design.Sites));
        best = Smaller(best, Thinning.Reduced(objective, best.Design));
        if (region is not null)
        {
            foreach (var alike in new[] { 0.99, 0.9 })
            {
                best = Smaller(best, Settled(objective, region, Thinning.Merged(objective, region, best.Design, alike)));
            }
        }
        return best;

        Optimum Certified(Support design) => new(design, search.Certificate(design, Peaks(search, region, design)));

        Optimum Better(Optimum old, Support? design, double margin) =>
            design is not null && Certified(design) is var next && next.Certificate > old.Certificate + margin ? next : old;

        Optimum Smaller(Optimum old, Support? design) => Better(old, design, floor - old.Certificate);
    }

    /// <summary>An exact design. Its bound is this one's, times its efficiency against this one.</summary>
    public Optimum? WithRuns(CandidateSearch search, DesignRegion? region, int runs)
    {
        var objective = search.Objective;
        var pool = region is null ? search : new(objective, [.. Design.Sites, .. search.Candidates]);
        if (Exchange.Best(pool, Design, runs) is not { } exact)
        {
            return null;
        }
        if (region is not null)
        {
            exact = exact with { Sites = Sliding.Downhill(objective, region, exact.Sites, exact.Weights, 200) };
        }
        return new(exact, Math.Min(1, Certificate * Math.Exp(Loss(Design) - Loss(exact))));

        double Loss(Support design) => objective.At(design.Sites, design.Weights)?.Loss ?? double.PositiveInfinity;
    }

    // Between the laid candidates the sensitivity can be higher still.
    private static Direction[] Peaks(CandidateSearch search, DesignRegion? region, Support design)
    {
        if (region is null || search.Objective.At(design.Sites, design.Weights) is not { } standing)
        {
            return [];
        }
        var sensitivities = standing.Sensitivities(search.Rows);
        var highest = search.Highest(standing, sensitivities, 0.9 * sensitivities.Max());
        return Sliding.Peaks(search.Objective, region, standing, [.. design.Sites.Union(highest)]);
    }

    private static Support? Refined(CandidateSearch search, DesignRegion region, Support design)
    {
        var objective = search.Objective;
        var merged = Thinning.Merged(objective, region, Thinning.Reduced(objective, design), 0.99);
        var slid = Sliding.Downhill(objective, region, merged.Sites, merged.Weights, 100);
        return search.Solve([.. slid.Union(Peaks(search, region, design)).Union(design.Sites)]);
    }

    private static Support? Settled(Objective objective, DesignRegion region, Support? design)
    {
        for (var round = 0; round < 4 && design is not null; round++)
        {
            design = Thinning.Reweighed(objective, Sliding.Downhill(objective, region, design.Sites, design.Weights, 100));
        }
        return design;
    }
}
