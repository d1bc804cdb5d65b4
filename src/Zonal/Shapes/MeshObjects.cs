namespace Zonal;

/// <summary>
/// The separate objects of a mesh, largest first. A surface inside another is that object's cavity if the file winds it the other
/// way, and an object of its own if not.
/// </summary>
internal sealed class MeshObjects
{
    private readonly WoundMesh wound;
    private readonly Nesting nesting;
    private readonly bool cap;
    private readonly int[] outers;
    private readonly ILookup<int, int> cavities;
    private readonly ILookup<int, int> faces;

    private MeshObjects(WoundMesh wound, bool cap)
    {
        (this.wound, this.cap) = (wound, cap);
        nesting = Nesting.Of(wound);
        int[] parts = [.. Enumerable.Range(0, wound.Volumes.Length).OrderByDescending(Volume)];
        outers = Array.FindAll(parts, part => !nesting.IsHollow[part]);
        cavities = parts.Where(part => nesting.IsHollow[part]).ToLookup(part => nesting.Parents[part]);
        faces = Enumerable.Range(0, wound.Own.TriangleCount).ToLookup(face => wound.Parts[face]);
    }

    public int Count => outers.Length;

    /// <summary>Any number of specks may surround the largest object.</summary>
    public static Fin<MeshObjects> Of(Mesh mesh, bool cap, bool largestOnly) =>
        from wound in WoundMesh.Of(mesh, cap)
        from _ in largestOnly ? Outcomes.Done : Solids.FewEnoughParts(wound)
        select new MeshObjects(wound, cap);

    public Fin<Shape> Solid(int index, bool fill)
    {
        var (outer, hollows) = (outers[index], cavities[outers[index]].ToArray());
        return fill && hollows.Length > 0
            ? Of([outer], PartWarnings.Filled(hollows.Sum(Volume) / Volume(outer)))
            : Of([outer, .. hollows], null);
    }

    public Fin<Shape> Largest(bool fill) =>
        Solid(0, fill)
            .Map(shape =>
                shape.Warned(Count > 1 ? PartWarnings.LeftOut(Count - 1, outers[1..].Sum(Volume) / outers.Sum(Volume)) : null)
            );

    /// <summary>All the objects, without whatever lies inside them.</summary>
    public Fin<Shape> Filled()
    {
        var outermost = Array.FindAll(outers, part => nesting.Parents[part] < 0);
        var inner = Enumerable.Range(0, wound.Volumes.Length).Where(part => outermost.Contains(nesting.Parents[part])).ToArray();
        return Of(outermost, inner.Length > 0 ? PartWarnings.Filled(inner.Sum(Volume) / outermost.Sum(Volume)) : null);
    }

    private double Volume(int part) => Math.Abs(wound.Volumes[part]);

    private Fin<Shape> Of(int[] parts, string? warning)
    {
        int[] corners =
        [
            .. parts
                .SelectMany(part => faces[part])
                .Order()
                .SelectMany(face => wound.Closed.Corners[(3 * face)..((3 * face) + 3)]),
        ];
        return Solids.Of(new(wound.Own.Coordinates, corners), cap).Map(shape => shape.Warned(Solids.Dropping(wound), warning));
    }
}
