using Zonal.Numerics;

namespace Zonal;

/// <summary>Dette and Wiens' finite design space: distinct places, with the design m and the measure μ, each summing to 1.</summary>
/// <param name="Places">Those of the design first.</param>
/// <param name="Design">m, which may be 0.</param>
/// <param name="Shares">μ, which is positive.</param>
/// <param name="Source">Where μ came from: `over`, `weights` or `areas`.</param>
/// <param name="Rows">How many points the design had before those at one place were merged.</param>
internal sealed record RobustSites(Direction[] Places, double[] Design, double[] Shares, string Source, int Rows)
{
    public const int MaxPoints = 50_000;

    public static Fin<RobustSites> Of(Points design, Points? over, int degree) =>
        from own in Held(design, MaxPoints)
        from space in over is null ? ImmutableArray<Observation>.Empty : Held(over, MaxPoints)
        from sites in Merged(own, [.. space.Where(point => point.Weight > 0)], design.IsAxial, degree)
        select sites;

    /// <summary>The points, with weights that sum to 1. They are counted first, so that too many are never held.</summary>
    public static Fin<ImmutableArray<Observation>> Held(Points points, int most) =>
        from sphere in points.Manifold.RequireSphere("a design")
        from total in points.Sum(0, _ => [])
        from _ in Outcomes.Require(
            total.Census.Count <= most,
            $"there are {Wording.Grouped(total.Census.Count)} points, and the limit is {Wording.Grouped(most)}; use fewer"
        )
        from all in points.Collect()
        select all.Select(point => point with { Weight = point.Weight / total.Census.TotalWeight }).ToImmutableArray();

    private static Fin<RobustSites> Merged(ImmutableArray<Observation> own, Observation[] space, bool isAxial, int degree)
    {
        Observation[] all = [.. own.Where(point => space.Length == 0 || point.Weight > 0), .. space];
        var directions = Array.ConvertAll(all, point => isAxial ? point.Direction.AsAxis : point.Direction);
        var (firsts, split) = (SiteShares.Firsts(directions), all.Length - space.Length);
        int[][] groups = [.. Enumerable.Range(0, all.Length).GroupBy(i => firsts[i], (_, same) => same.ToArray())];
        double[] Totals(bool ofDesign) =>
            Array.ConvertAll(groups, same => same.Where(i => i < split == ofDesign).Sum(i => all[i].Weight));
        var sites = new RobustSites(
            Array.ConvertAll(groups, same => directions[same[0]]),
            Totals(true),
            Totals(false),
            "over",
            own.Count(point => point.Weight > 0)
        );
        return space.Length == 0 ? sites.OnTheirOwn(isAxial, degree)
            : Array.IndexOf(sites.Shares, 0) is >= 0 and var stray
                ? Error.New(
                    $"the design's point {sites.Places[stray]} is not in `over`, which must hold every point of the design with a positive weight"
                )
            : sites;
    }

    // Weights that integrate the squared series exactly are the paper's μ. Otherwise, areas are the nearest thing to it.
    private RobustSites OnTheirOwn(bool isAxial, int degree)
    {
        var gram = new Regressors(Places, degree, isAxial).Gram(Design);
        var isExact =
            !Design.Contains(0)
            && Enumerable
                .Range(0, gram.Rows * gram.Rows)
                .All(k => Math.Abs(gram[k / gram.Rows, k % gram.Rows] - (k % (gram.Rows + 1) == 0 ? 1 : 0)) < 1e-6);
        if (isExact)
        {
            return this with { Shares = Design, Source = "weights" };
        }
        var areas = SiteShares.Nearest(isAxial ? [.. Places, .. Places.Select(place => place.Opposite)] : Places)[
            ..Places.Length
        ];
        Spans.Scale(areas, 1 / areas.Sum());
        return this with { Shares = areas, Source = "areas" };
    }
}
