namespace Zonal;

/// <summary>The designs that have names.</summary>
public enum DesignKind
{
    Gauss,
    Grid,
    EqualHeight,
    EqualWeight,
}

/// <summary>Named designs for a harmonic series.</summary>
public static partial class Designs
{
    public static Fin<Design> Of(DesignKind kind, int degree, int? points = null, int? rings = null, int? sectors = null)
    {
        if (kind == DesignKind.EqualWeight)
        {
            return Outcomes
                .Require(rings is null && sectors is null, "an `equalWeight` design has no `rings` or `sectors`; give `points`")
                .Bind(_ => EqualWeight(degree, points));
        }
        var rule = kind switch
        {
            DesignKind.Grid => RingDesigns.Grid(rings ?? degree + 2),
            DesignKind.EqualHeight => RingDesigns.EqualHeight(rings ?? degree + 2),
            _ => RingDesigns.Gauss(rings ?? degree + 1),
        };
        var sites = rule.SelectMany(ring => RingDesigns.Ring(ring.Height, ring.Weight, sectors ?? (2 * degree) + 1)).ToArray();
        return Design
            .RequireRuns(degree, points ?? sites.Length)
            .Bind(_ => Design.Checked(Name(kind), degree, sites.Select(site => site.Site), sites.Select(site => site.Weight)));
    }

    private static string Name(DesignKind kind) => char.ToLowerInvariant(kind.ToString()[0]) + kind.ToString()[1..];
}
