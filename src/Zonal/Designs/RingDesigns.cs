namespace Zonal;

/// <summary>
/// Product designs: rings at some heights, each with equally spaced sites. Heights exact to twice the degree, with more
/// sectors than that, give the identity (Dette, Melas and Pepelyshev, Theorem 3.2).
/// </summary>
internal static class RingDesigns
{
    public const int MaxSide = 1000;

    /// <summary>A ring at a pole is one site with the whole ring's weight. The turn is in sectors.</summary>
    public static IEnumerable<(Direction Site, double Weight)> Ring(double height, double weight, int sectors, double turn = 0)
    {
        var (count, radius) = (IsPole(height) ? 1 : sectors, Math.Sqrt((1 - height) * (1 + height)));
        return Enumerable
            .Range(0, count)
            .Select(sector => double.SinCosPi(2 * (sector + turn) / count))
            .Select(angle => (new Direction(radius * angle.CosPi, radius * angle.SinPi, height), weight / count));
    }

    public static Fin<(double Height, double Weight)[]> Heights(
        DesignKind kind,
        int degree,
        int? rings,
        int? sectors,
        int? runs
    ) =>
        kind switch
        {
            DesignKind.Gauss => LineRules.Gauss(rings ?? degree + 1),
            DesignKind.RadauNorth => LineRules.Radau(rings ?? degree + 1),
            DesignKind.RadauSouth => LineRules
                .Radau(rings ?? degree + 1)
                .Select(ring => (-ring.Height, ring.Weight))
                .Reverse()
                .ToArray(),
            DesignKind.Lobatto when rings < 2 => Error.New("`lobatto` has both poles, so `rings` must be at least 2"),
            DesignKind.Lobatto => LineRules.Lobatto(rings ?? degree + 2),
            DesignKind.EqualRings => ChebyshevRule.Of(degree, rings),
            DesignKind.Grid => LineRules.Grid(rings ?? ConventionalRings(degree, sectors, runs)),
            DesignKind.EqualHeight => LineRules.EqualHeight(rings ?? ConventionalRings(degree, sectors, runs)),
            _ => Error.New($"there is no design of kind {kind}"),
        };

    /// <summary>The rings with the same sectors each.</summary>
    public static (Direction Site, double Weight)[] Product(
        DesignKind kind,
        (double Height, double Weight)[] rings,
        int sectors
    ) => [.. rings.SelectMany((ring, i) => Ring(ring.Height, ring.Weight, sectors, Turn(kind, i)))];

    /// <summary>
    /// Rounds the rings' weights and spreads each ring's runs evenly around it, as their (4.10) does. That loses less than
    /// rounding every site's weight, and repeats no site but a pole. Each site's weight is its runs.
    /// </summary>
    public static Fin<(Direction Site, double Weight)[]> Spread(
        DesignKind kind,
        (double Height, double Weight)[] rings,
        int degree,
        int runs
    )
    {
        var least = Array.ConvertAll(rings, ring => IsPole(ring.Height) ? 1 : (2 * degree) + 1);
        if (runs < least.Sum())
        {
            return TooFew(least.Sum(), runs);
        }
        var counts = Apportionment.Of(Array.ConvertAll(rings, ring => ring.Weight), runs, least);
        return rings.SelectMany((ring, i) => Ring(ring.Height, counts[i], counts[i], Turn(kind, i))).ToArray();
    }

    public static Error TooFew(int sites, int runs) =>
        Error.New(
            $"this design has at least {Wording.Grouped(sites)} sites, and `points` is {Wording.Grouped(runs)}; "
                + "raise it, or use `kind=equalWeight`, which takes any number"
        );

    private static bool IsPole(double height) => Math.Abs(height) == 1;

    // Equally weighted heights come in close clusters; turning each ring keeps their sites apart, and changes no moment that matters.
    private static double Turn(DesignKind kind, int ring) => kind == DesignKind.EqualRings ? ring * Apportionment.Golden % 1 : 0;

    // About twice as many sectors as rings, as far as the degree allows.
    private static int ConventionalRings(int degree, int? sectors, int? runs) =>
        runs is not { } count
            ? degree + 2
            : Math.Clamp(
                count / sectors ?? Math.Min((int)Math.Round(Math.Sqrt(count / 2.0)), count / ((2 * degree) + 1)),
                degree + 1,
                MaxSide
            );
}
