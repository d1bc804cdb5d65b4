namespace Zonal;

/// <summary>From a file's faces to a measured solid: weld, wind, bridge, turn outward.</summary>
internal static class Solids
{
    /// <summary>Of the closed surface's area. Past this, the bridges would be inventing the shape.</summary>
    public const double MostHoleShare = 0.05;

    public const int MostParts = 2000;

    public static Fin<Shape> Of(Mesh raw) => Of(raw, cap: false);

    /// <summary>With `cap`, holes of any size are closed.</summary>
    public static Fin<Shape> Of(Mesh raw, bool cap) =>
        raw.TriangleCount == 0
            ? Welded(raw).Map(welded => Cloud(welded.Mesh, CloudCentre.Of(welded.Mesh)))
            : WoundMesh.Of(raw, cap).Bind(wound => Solid(wound, cap));

    /// <summary>With the middle and the diagonal of its box.</summary>
    public static Fin<(Mesh Mesh, Vec3 Middle, double Size)> Welded(Mesh raw)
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
            : (mesh, 0.5 * (least + most), size);
    }

    public static Fin<Unit> FewEnoughParts(WoundMesh wound) =>
        Outcomes.Require(
            wound.Volumes.Length <= MostParts,
            () =>
                $"it has {Wording.Grouped(wound.Volumes.Length)} separate parts, past the limit of {Wording.Grouped(MostParts)}; remove the specks, as `parts=largest fill=true` does"
        );

    public static string? Dropping(WoundMesh wound) =>
        wound.Dropped > 0 ? $"repeated or collapsed triangles were dropped ({Wording.Grouped(wound.Dropped)})" : null;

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

    private static Fin<Shape> Solid(WoundMesh wound, bool cap)
    {
        var (volumes, parts) = (wound.Volumes, wound.Parts);
        var share = wound.HoleArea / (wound.Area + wound.HoleArea);
        var gaps = $"{Wording.Counted(wound.Holes, "hole")}, {Wording.Rounded(100 * share, 3)}% of the surface";
        if (share > MostHoleShare && !cap)
        {
            return Error.New(
                $"it is not closed: {gaps}, and at most {100 * MostHoleShare}% is bridged; close it with `cap=true`"
            );
        }
        if (FewEnoughParts(wound).Fails(out _, out var error))
        {
            return error;
        }
        var nesting = Nesting.Of(wound);
        var signs = Numerics.Spans.Generate(volumes.Length, part => (volumes[part] < 0) == nesting.IsCavity[part] ? 1 : -1);
        for (var face = 0; face < parts.Length; face++)
        {
            if (signs[parts[face]] < 0)
            {
                wound.Closed.Corners.AsSpan((3 * face) + 1, 2).Reverse();
            }
        }
        var volume = signs.Select((sign, part) => sign * volumes[part]).Sum();
        var centre =
            wound.Middle + (1 / volume * signs.Select((sign, part) => sign * wound.Moments[part]).Aggregate((a, b) => a + b));
        return volume > 1e-12 * wound.Size * wound.Area
            ? new Shape(wound.Closed, volume, wound.Area, (centre.X, centre.Y, centre.Z))
            {
                Facts = Facts(wound.Own, wound.Holes, share, volumes.Length),
            }.Warned(
                [
                    wound.Holes > 0 ? $"holes were {(cap ? "capped" : "bridged")} ({gaps})" : null,
                    Dropping(wound),
                    nesting.Overlaps ? "separate parts touch or overlap, and any volume that they share is counted twice" : null,
                    .. AboutParts(volumes, nesting),
                ]
            )
            : Error.New("it is flat: its faces enclose no volume");
    }

    private static string?[] AboutParts(double[] volumes, Nesting nesting)
    {
        double[] Sizes(Func<int, bool> chosen) =>
            [.. Enumerable.Range(0, volumes.Length).Where(chosen).Select(part => Math.Abs(volumes[part]))];
        var (solid, hollow, nested) = (
            Sizes(part => !nesting.IsCavity[part]),
            Sizes(part => nesting.IsCavity[part] && nesting.IsHollow[part]),
            Sizes(part => nesting.IsCavity[part] && !nesting.IsHollow[part])
        );
        return
        [
            solid.Length > 1 ? PartWarnings.Stray(solid.Length, 1 - (solid.Max() / solid.Sum())) : null,
            hollow.Length > 0 ? PartWarnings.Hollow(hollow.Length, hollow.Sum() / solid.Sum()) : null,
            nested.Length > 0 ? PartWarnings.Nested(nested.Sum() / solid.Sum()) : null,
        ];
    }
}
