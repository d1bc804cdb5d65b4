namespace Zonal;

/// <summary>Which closed parts of a mesh lie within others.</summary>
/// <param name="Parents">For each part, the smallest that holds it, or -1.</param>
/// <param name="IsCavity">Whether it lies within an odd number of parts.</param>
/// <param name="IsHollow">Whether the file means it as a cavity, by winding it against the solid part that holds it.</param>
/// <param name="Overlaps">Whether some part is partly inside another.</param>
internal sealed record Nesting(int[] Parents, bool[] IsCavity, bool[] IsHollow, bool Overlaps)
{
    private const int Probes = 24;

    /// <summary>Only the largest parts, up to their limit, are placed. Any others count as free.</summary>
    public static Nesting Of(WoundMesh wound)
    {
        var (mesh, volumes, count) = (wound.Closed, wound.Volumes, wound.Volumes.Length);
        var nesting = new Nesting(Numerics.Spans.Generate(count, _ => -1), new bool[count], new bool[count], false);
        if (count == 1)
        {
            return nesting;
        }
        var lists = Numerics.Spans.Generate(count, _ => new List<Vec3>());
        for (var at = 0; at < mesh.Corners.Length; at++)
        {
            lists[wound.Parts[at / 3]].Add(Positions.Of(mesh.Coordinates)[mesh.Corners[at]]);
        }
        var triangles = Array.ConvertAll(lists, list => list.ToArray());
        var boxes = Array.ConvertAll(triangles, corners => Positions.Bounds(corners));
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(part => Math.Abs(volumes[part])).Take(Solids.MostParts)];
        var overlaps = false;
        foreach (var inner in order)
        {
            var (probes, isLarger) = (Spread(triangles[inner]), true);
            foreach (var outer in order)
            {
                var (box, faces) = (boxes[outer], triangles[outer]);
                isLarger &= outer != inner;
                var inside = outer == inner ? 0 : probes.Count(probe => Holds(box, probe) && Encloses(faces, probe));
                var nested =
                    isLarger && inside == probes.Length && Holds(box, boxes[inner].Least) && Holds(box, boxes[inner].Most);
                nesting.IsCavity[inner] ^= nested;
                nesting.Parents[inner] = nested ? outer : nesting.Parents[inner];
                overlaps |= inside > 0 && !nested;
            }
            nesting.IsHollow[inner] =
                nesting.Parents[inner] is >= 0 and var parent
                && !nesting.IsHollow[parent]
                && volumes[inner] * volumes[parent] < 0;
        }
        return nesting with { Overlaps = overlaps };
    }

    private static Vec3[] Spread(Vec3[] corners) =>
        [
            .. Enumerable
                .Range(0, Probes)
                .Select(probe => 3 * (int)((long)probe * (corners.Length / 3) / Probes))
                .Distinct()
                .Select(at =>
                    corners[at] + (1 / Math.PI * (corners[at + 1] - corners[at])) + (1 / Math.E * (corners[at + 2] - corners[at]))
                ),
        ];

    private static bool Holds((Vec3 Least, Vec3 Most) box, Vec3 point) =>
        point - box.Least is { X: >= 0, Y: >= 0, Z: >= 0 } && box.Most - point is { X: >= 0, Y: >= 0, Z: >= 0 };

    // A ray leaves a solid once more often than it enters. Its odd slant keeps it off the edges of a regular mesh.
    private static bool Encloses(Vec3[] corners, Vec3 point)
    {
        Vec3 Seen(Vec3 corner) => corner - point is var to ? new(to.X - (to.Z / 7.389), to.Y - (to.Z / 9.8696), to.Z) : default;
        var inside = false;
        for (var at = 0; at < corners.Length; at += 3)
        {
            var (a, b, c) = (Seen(corners[at]), Seen(corners[at + 1]), Seen(corners[at + 2]));
            var (u, v, w) = (b.Cross(c).Z, c.Cross(a).Z, a.Cross(b).Z);
            inside ^= (u, v, w, (u * a.Z) + (v * b.Z) + (w * c.Z)) is ( > 0, > 0, > 0, > 0) or ( < 0, < 0, < 0, < 0);
        }
        return inside;
    }
}
