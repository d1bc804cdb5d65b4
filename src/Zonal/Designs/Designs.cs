namespace Zonal;

/// <summary>The designs that have names. All but <see cref="Grid"/> and <see cref="EqualHeight"/> are optimal by every criterion.</summary>
public enum DesignKind
{
    /// <summary>Rings at the Gauss nodes.</summary>
    Gauss,

    /// <summary>Rings at the Radau nodes, the first being the north pole.</summary>
    RadauNorth,

    /// <summary>Rings at the Radau nodes, the last being the south pole.</summary>
    RadauSouth,

    /// <summary>Rings at the Lobatto nodes, with both poles.</summary>
    Lobatto,

    /// <summary>Rings of equal weight.</summary>
    EqualRings,

    /// <summary>Any number of equally weighted sites, found by search.</summary>
    EqualWeight,

    /// <summary>Hoel's designs, up to degree 3.</summary>
    Hoel,

    /// <summary>Equal steps in latitude and longitude.</summary>
    Grid,

    /// <summary>Equal steps in height and longitude.</summary>
    EqualHeight,
}

/// <summary>Named designs for a harmonic series, and rounding to whole runs.</summary>
public static partial class Designs
{
    /// <summary>A named design.</summary>
    /// <param name="kind">Which.</param>
    /// <param name="degree">Of the series that will be fitted.</param>
    /// <param name="points">The number of runs. Without it the weights are not rounded.</param>
    /// <param name="rings">The heights of a product design, poles included.</param>
    /// <param name="sectors">The sites on each ring.</param>
    public static Fin<Design> Of(DesignKind kind, int degree, int? points = null, int? rings = null, int? sectors = null) =>
        Check(kind, degree, points, rings, sectors)
            .Bind(_ =>
                kind == DesignKind.EqualWeight ? EqualWeight(degree, points) : Tabulated(kind, degree, points, rings, sectors)
            );

    /// <summary>Rounds any points' weights to whole runs, by the efficient method of Pukelsheim and Rieder.</summary>
    public static Fin<Design> Apportion(Points points, int degree, int runs) =>
        from _ in Design.RequireRuns(degree, runs, points.IsAxial)
        from all in Gathered(points)
        let support = all.Where(point => point.Weight > 0).ToArray()
        let counts = Apportionment.Of(Array.ConvertAll(support, point => point.Weight), runs)
        let kept = support.Zip(counts, (point, count) => (point.Direction, Runs: count)).Where(site => site.Runs > 0).ToArray()
        let shares = support.Sum(point => point.Weight) / runs
        from design in Design.Checked(
            (points as Design)?.Kind ?? "apportioned",
            degree,
            kept.Select(site => site.Direction),
            kept.Select(site => (double)site.Runs),
            LeftOut(all.Length, support.Length, kept.Length),
            [("runs", runs), ("rounding_bound", support.Zip(counts, (point, count) => count * shares / point.Weight).Min())],
            points.Convention,
            points.IsAxial
        )
        select design with
        {
            Runs = [.. kept.Select(site => site.Runs)],
        };

    /// <summary>What is wrong with the arguments, before any work.</summary>
    internal static Fin<Unit> Check(DesignKind kind, int degree, int? points, int? rings, int? sectors) =>
        from _ in Efficiency.Chosen(degree, [], isAxial: false)
        from sides in Outcomes.Require(
            rings is null or (>= 1 and <= RingDesigns.MaxSide) && sectors is null or (>= 1 and <= RingDesigns.MaxSide),
            $"`rings` and `sectors` must be from 1 to {RingDesigns.MaxSide}"
        )
        from most in Outcomes.Require(!(points > Design.MaxSites), $"`points` can be at most {Wording.Grouped(Design.MaxSites)}")
        from product in Outcomes.Require(
            kind is not (DesignKind.Hoel or DesignKind.EqualWeight) || (rings ?? sectors) is null,
            $"`{Name(kind)}` is not a product design, so it has no `rings` or `sectors`; give `points`"
        )
        from enough in points is { } runs ? Design.RequireRuns(degree, runs) : Outcomes.Done
        select enough;

    private static Fin<Design> Tabulated(DesignKind kind, int degree, int? runs, int? rings, int? sectors) =>
        from sites in kind == DesignKind.Hoel
            ? HoelDesigns.Sphere(degree).Bind(sites => Rounded(sites, runs))
            : RingDesigns
                .Heights(kind, degree, rings, sectors, runs)
                .Bind(heights =>
                    runs is { } count && sectors is null
                        ? RingDesigns.Spread(kind, heights, degree, count)
                        : Rounded(RingDesigns.Product(kind, heights, sectors ?? (2 * degree) + 1), runs)
                )
        from _ in Design.RequireRuns(degree, runs ?? sites.Length)
        from design in Design.Checked(
            Name(kind),
            degree,
            sites.Select(site => site.Site),
            sites.Select(site => site.Weight),
            Coverage.RulesOut(degree, sites[^1].Site.Latitude, sites[0].Site.Latitude) is { } reason ? [reason] : [],
            runs is { } count ? [("runs", count)] : []
        )
        select runs is null ? design : design with { Runs = [.. sites.Select(site => (int)site.Weight)] };

    private static Fin<(Direction Site, double Weight)[]> Rounded((Direction Site, double Weight)[] sites, int? runs) =>
        runs is not { } count ? sites
        : count < sites.Length ? RingDesigns.TooFew(sites.Length, count)
        : sites
            .Zip(
                Apportionment.Of(Array.ConvertAll(sites, site => site.Weight), count),
                (site, share) => (site.Site, (double)share)
            )
            .ToArray();

    // The count comes first, so that too many points are refused before they are in memory.
    private static Fin<ImmutableArray<Observation>> Gathered(Points points) =>
        from moments in points.Moments(0)
        from _ in Outcomes.Require(
            moments.Census.Count <= Design.MaxSites,
            $"a design has at most {Wording.Grouped(Design.MaxSites)} sites, and there are {Wording.Grouped(moments.Census.Count)}; filter them first"
        )
        from all in points.Collect()
        select all;

    private static IEnumerable<string> LeftOut(int sites, int weighted, int kept)
    {
        if (weighted < sites)
        {
            yield return $"left out {Wording.Counted(sites - weighted, "site")} of weight 0";
        }
        if (kept < weighted)
        {
            yield return $"there are fewer runs than sites, so only the heaviest {Wording.Grouped(kept)} of {Wording.Grouped(weighted)} are kept, "
                + "and rounding guarantees no efficiency; check it, or add runs";
        }
    }

    private static string Name(DesignKind kind) => char.ToLowerInvariant(kind.ToString()[0]) + kind.ToString()[1..];
}
