namespace Zonal;

/// <summary>A mesh that is welded, wound and closed, with each of its connected parts measured.</summary>
/// <param name="Own">The file's faces, welded.</param>
/// <param name="Closed">The same faces wound, and then those that close the holes.</param>
/// <param name="Parts">The part of each face of the closed mesh.</param>
/// <param name="Holes">How many were closed.</param>
/// <param name="Dropped">How many of the file's faces were repeated or collapsed.</param>
internal sealed record WoundMesh(Mesh Own, Mesh Closed, int[] Parts, int Holes, int Dropped)
{
    // Of the diagonal: a few units in the last place of a single-precision number.
    private const double SeamWidth = 1e-6;

    /// <summary>Of each part; negative where the file winds it inward.</summary>
    public double[] Volumes { get; private init; } = [];

    /// <summary>Of each part's volume, about <see cref="Middle"/>.</summary>
    public Vec3[] Moments { get; private init; } = [];

    public Vec3 Middle { get; private init; }

    public double Size { get; private init; }

    public double Area { get; private init; }

    public double HoleArea { get; private init; }

    public static Fin<WoundMesh> Of(Mesh raw, bool cap) =>
        Solids.Welded(raw).Bind(welded => Repaired(welded.Mesh, raw.TriangleCount, welded.Middle, welded.Size, cap));

    private static Fin<WoundMesh> Repaired(Mesh mesh, int given, Vec3 middle, double size, bool cap)
    {
        var edges = MeshEdges.Of(mesh);
        int[] rim =
        [
            .. edges.Unpaired.Where(sides => sides.Length == 1).SelectMany(sides => new[] { sides[0], MeshEdges.Next(sides[0]) }),
        ];
        if (rim.Length > 0)
        {
            mesh = Welding.Seams(mesh, Array.ConvertAll(rim, at => mesh.Corners[at]), SeamWidth * size);
            edges = MeshEdges.Of(mesh);
        }
        if (edges.MayRepeat)
        {
            mesh = Welding.WithoutRepeats(mesh, edges);
            edges = MeshEdges.Of(mesh);
        }
        return mesh.TriangleCount == 0
            ? Error.New("its faces have no area")
            : from winding in Winding.Of(mesh, edges)
              let closed = winding.Bridged(mesh.Coordinates, cap)
              select new WoundMesh(mesh, closed.Mesh, closed.Parts, closed.Holes, given - mesh.TriangleCount).Measured(
                  middle,
                  size
              );
    }

    // Cones from the middle of the box, not from the origin: survey coordinates would lose every digit.
    private WoundMesh Measured(Vec3 middle, double size)
    {
        var count = Parts.Max() + 1;
        var (volumes, moments, area, bridges) = (new double[count], new Vec3[count], 0.0, 0.0);
        var points = Positions.Of(Closed.Coordinates);
        var corners = Closed.Corners;
        for (var face = 0; face < Parts.Length; face++)
        {
            var (a, b, c) = (
                points[corners[3 * face]] - middle,
                points[corners[(3 * face) + 1]] - middle,
                points[corners[(3 * face) + 2]] - middle
            );
            var normal = (b - a).Cross(c - a);
            var cone = a.Dot(normal) / 6;
            volumes[Parts[face]] += cone;
            moments[Parts[face]] += cone / 4 * (a + b + c);
            (face < Own.TriangleCount ? ref area : ref bridges) += normal.Length / 2;
        }
        return this with { Volumes = volumes, Moments = moments, Middle = middle, Size = size, Area = area, HoleArea = bridges };
    }
}
