using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>A mesh as seen from a point: the direction and the distance of each vertex.</summary>
internal sealed record Sightlines(Vec3[] Directions, double[] Distances, int[] Corners)
{
    /// <summary>Below this, overhang is a few stray facets.</summary>
    public const double NegligibleOverhang = 1e-4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Sightlines Of(Mesh mesh, Vec3 centre)
    {
        var (directions, distances) = (new Vec3[mesh.VertexCount], new double[mesh.VertexCount]);
        for (var i = 0; i < distances.Length; i++)
        {
            var offset = Vec3.At(mesh.Coordinates, i) - centre;
            distances[i] = offset.Length;
            directions[i] = distances[i] > 0 ? 1 / distances[i] * offset : default;
        }
        return new(directions, distances, mesh.Corners);
    }

    /// <summary>The columns of the shapes table that say how far a solid is from star-shaped.</summary>
    public static ShapeFact[] StarFacts(double overhang) =>
        [new("overhang", overhang), new("star_shaped", overhang <= NegligibleOverhang ? 1 : 0, IsFlag: true)];

    /// <summary>
    /// Shares of the full solid angle. Overhang is that of the faces turned towards the point, which is 0 just if the solid
    /// is star-shaped about it. Winding is the signed total: 1 inside a closed surface, and 0 outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Overhang, double Winding) SolidAngles()
    {
        double overhang = 0,
            winding = 0;
        for (var i = 0; i < Corners.Length; i += 3)
        {
            var (a, b, c) = (Directions[Corners[i]], Directions[Corners[i + 1]], Directions[Corners[i + 2]]);
            // Half the solid angle (Van Oosterom and Strackee 1983); for a small one, the arctangent's series is exact to rounding.
            var (rise, run) = (a.Dot(b.Cross(c)), 1 + a.Dot(b) + b.Dot(c) + c.Dot(a));
            var (slope, square) = (rise / run, rise * rise / (run * run));
            var half =
                Math.Abs(rise) < 0.005 * run ? slope * (1 - (square * ((1.0 / 3) - (square * 0.2)))) : Math.Atan2(rise, run);
            winding += half;
            overhang -= rise < -1e-14 ? half : 0;
        }
        return (overhang / Math.Tau, winding / Math.Tau);
    }
}
