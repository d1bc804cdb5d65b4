using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>Manifolds by name, for theories, and samples on them.</summary>
internal static class Manifolds
{
    public static Manifold Named(string name) =>
        name switch
        {
            "circle" => Manifold.Circle,
            "torus" => Manifold.Circle.Times(Manifold.Circle),
            "sphere" => Manifold.Sphere,
            "rotations" => Manifold.Rotations,
            "sphere x circle" => Manifold.Sphere.Times(Manifold.Circle),
            _ => Manifold.UnitVectors(int.Parse(name[1..], System.Globalization.CultureInfo.InvariantCulture) + 1),
        };

    /// <summary>A symmetry in a general position; a name that ends in ' acts from the right, and one with @ on that factor.</summary>
    public static Symmetry Posed(Manifold manifold, string name)
    {
        var parts = name.TrimEnd('\'').Split('@');
        var symmetry = Symmetry.Parse(parts[0])!.From(name.EndsWith('\'') ? Side.Right : Side.Left);
        symmetry = parts is [_, [var digit]] ? symmetry.OnFactor(digit - '0') : symmetry;
        return manifold.Factors[(symmetry.Factor ?? 1) - 1] switch
        {
            CircleFactor => symmetry.About([25.0]),
            HypersphereFactor sphere => symmetry.About(Spans.Generate(sphere.Width, i => 1.0 + i)),
            _ => symmetry.About(Direction.FromLonLat(50, 20), twist: 10),
        };
    }

    /// <summary>By rejection, from a density that is at most 1.</summary>
    public static double[][] Sample(Manifold manifold, ulong seed, int count, Func<double[], double>? density = null)
    {
        var random = new SplitMix(seed);
        return
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(_ => manifold.Uniform(random))
                .Where(point => density is null || random.Uniform() < density(point))
                .Take(count),
        ];
    }
}
