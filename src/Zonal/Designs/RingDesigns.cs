using Zonal.Numerics;

namespace Zonal;

/// <summary>Product designs: rings at some heights, each with equally spaced sites from longitude 0.</summary>
internal static class RingDesigns
{
    /// <summary>Heights and weights. A rule exact to twice the degree gives the identity (Dette, Melas and Pepelyshev, Theorem 3.2).</summary>
    public static (double Height, double Weight)[] Gauss(int rings)
    {
        var rule = GaussLegendre.Of(rings);
        return [.. rule.Nodes.Zip(rule.Weights)];
    }

    /// <summary>Equal steps in latitude, their (4.7).</summary>
    public static (double Height, double Weight)[] Grid(int rings) =>
        Spans.Generate(rings, i => (double.CosPi((i + 1.0) / (rings + 1)), 1.0));

    /// <summary>Equal steps in height, their (4.8).</summary>
    public static (double Height, double Weight)[] EqualHeight(int rings) =>
        Spans.Generate(rings, i => ((rings - 1.0 - (2 * i)) / (rings + 1), 1.0));

    /// <summary>A ring at a pole is one site with the whole ring's weight.</summary>
    public static IEnumerable<(Direction Site, double Weight)> Ring(double height, double weight, int sectors, double turn = 0)
    {
        var (count, radius) = (Math.Abs(height) == 1 ? 1 : sectors, Math.Sqrt((1 - height) * (1 + height)));
        return Enumerable
            .Range(0, count)
            .Select(sector => double.SinCosPi(2 * (sector + turn) / count))
            .Select(angle => (new Direction(radius * angle.CosPi, radius * angle.SinPi, height), weight / count));
    }
}
