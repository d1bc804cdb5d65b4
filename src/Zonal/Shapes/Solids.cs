namespace Zonal;

/// <summary>From a file's faces to a measured solid: weld, wind, bridge, turn outward.</summary>
internal static class Solids
{
    /// <summary>Of the closed surface's area. Past this, the bridges would be inventing the shape.</summary>
    public const double MostHoleShare = 0.05;

    public const int MostParts = 2000;

    // Of the diagonal: a few units in the last place of a single-precision number.
    private const double SeamWidth = 1e-6;

    public static Fin<Shape> Of(Mesh raw)
    {
        if (raw.VertexCount == 0)
        {
            return Error.New("it has no vertices");
        }
        var mesh = Welding.Exact(raw);
        if (mesh.VertexCount == 0)
        {
            return Error.New("every face has two corners at one place, so there is no surface");
        }
        var (least, most) = Positions.Bounds(Positions.Of(mesh.Coordinates));
        var size = (most - least).Length;
        return mesh.TriangleCount == 0 && mesh.VertexCount < 4
                ? Error.New(
                    $"it has no faces and only {Wording.Counted(mesh.VertexCount, "distinct point")}; a cloud needs at least 4"
                )
            : size is not (> 1e-30 and < 1e30)
                ? Error.New("its size lies outside 1e-30 to 1e30; look for a stray vertex, or change the unit")
            : mesh.TriangleCount == 0 ? Cloud(mesh, CloudCentre.Of(mesh))
            : Repaired(mesh, raw.TriangleCount, 0.5 * (least + most), size);
    }

    public static Shape Cloud(Mesh points, Vec3 centre) =>
        new(points, double.NaN, double.NaN, (centre.X, centre.Y, centre.Z))
        {
            Facts = Facts(points, double.NaN, double.NaN, double.NaN),
        };

    private static ImmutableArray<ShapeFact> Facts(Mesh mesh, double holes, double holeShare, double parts) =>
        [
            new("closed", holes == 0 ? 1 : 0, IsFlag: true),
            new("holes", holes) { IsCount = true },
            new("hole_share", holeShare),
            new("components", parts) { IsCount = true },
            new("vertices", mesh.VertexCount) { IsCount = true },
            new("triangles", mesh.TriangleCount) { IsCount = true },
        ];

    private static Fin<Shape> Repaired(Mesh mesh, int given, Vec3 middle, double size)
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
            : Winding.Of(mesh, edges).Bind(winding => Measured(mesh, winding, given - mesh.TriangleCount, middle, size));
    }

    // Cones from the middle of the box, not from the origin: survey coordinates would lose every digit.
    private static Fin<Shape> Measured(Mesh mesh, Winding winding, int dropped, Vec3 middle, double size)
    {
        var (closed, parts, holes) = winding.Bridged(mesh.Coordinates);
        var count = parts.Max() + 1;
        var (volumes, moments, area, bridges) = (new double[count], new Vec3[count], 0.0, 0.0);
        var points = Positions.Of(closed.Coordinates);
        var corners = closed.Corners;
        for (var face = 0; face < parts.Length; face++)
        {
            var (a, b, c) = (
                points[corners[3 * face]] - middle,
                points[corners[(3 * face) + 1]] - middle,
                points[corners[(3 * face) + 2]] - middle
            );
            var normal = (b - a).Cross(c - a);
            var cone = a.Dot(normal) / 6;
            volumes[parts[face]] += cone;
            moments[parts[face]] += cone / 4 * (a + b + c);
            (face < mesh.TriangleCount ? ref area : ref bridges) += normal.Length / 2;
        }
        var share = bridges / (area + bridges);
        var gaps = $"{Wording.Counted(holes, "hole")}, {Wording.Rounded(100 * share, 3)}% of the surface";
        if (share > MostHoleShare)
        {
            return Error.New(
                $"it is not closed: {gaps}, and at most {100 * MostHoleShare}% is bridged; close it in a mesh editor"
            );
        }
        if (count > MostParts)
        {
            return Error.New(
                $"it has {Wording.Grouped(count)} separate parts, past the limit of {Wording.Grouped(MostParts)}; remove the specks"
            );
        }
        var nesting = Nesting.Of(closed, parts, count);
        var signs = Numerics.Spans.Generate(count, part => (volumes[part] < 0) == nesting.IsCavity[part] ? 1 : -1);
        for (var face = 0; face < parts.Length; face++)
        {
            if (signs[parts[face]] < 0)
            {
                corners.AsSpan((3 * face) + 1, 2).Reverse();
            }
        }
        var volume = signs.Select((sign, part) => sign * volumes[part]).Sum();
        var centre = middle + (1 / volume * signs.Select((sign, part) => sign * moments[part]).Aggregate((a, b) => a + b));
        string?[] warnings =
        [
            holes > 0 ? $"holes were bridged ({gaps})" : null,
            dropped > 0 ? $"repeated or collapsed triangles were dropped ({Wording.Grouped(dropped)})" : null,
            nesting.Overlaps ? "separate parts touch or overlap, and any volume that they share is counted twice" : null,
        ];
        return volume > 1e-12 * size * area
            ? new Shape(closed, volume, area, (centre.X, centre.Y, centre.Z))
            {
                Facts = Facts(mesh, holes, share, count),
                Warnings = [.. warnings.OfType<string>()],
            }
            : Error.New("it is flat: its faces enclose no volume");
    }
}
