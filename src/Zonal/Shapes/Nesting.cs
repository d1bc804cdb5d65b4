namespace Zonal;

/// <summary>Which closed parts of a mesh lie within others. One within an odd number of them is a cavity.</summary>
internal sealed record Nesting(bool[] IsCavity, bool Overlaps)
{
    private const int Probes = 24;

    public static Nesting Of(Mesh mesh, int[] parts, int count)
    {
        if (count == 1)
        {
            return new([false], false);
        }
        var lists = Numerics.Spans.Generate(count, _ => new List<Vec3>());
        for (var at = 0; at < mesh.Corners.Length; at++)
        {
            lists[parts[at / 3]].Add(Positions.Of(mesh.Coordinates)[mesh.Corners[at]]);
        }
        var triangles = Array.ConvertAll(lists, list => list.ToArray());
        var boxes = Array.ConvertAll(triangles, corners => Positions.Bounds(corners));
        var (cavities, overlaps) = (new bool[count], false);
        for (var inner = 0; inner < count; inner++)
        {
            var probes = Spread(triangles[inner]);
            for (var outer = 0; outer < count; outer++)
            {
                var (box, faces) = (boxes[outer], triangles[outer]);
                var inside = outer == inner ? 0 : probes.Count(probe => Holds(box, probe) && Encloses(faces, probe));
                var nested = inside == probes.Length && Holds(box, boxes[inner].Least) && Holds(box, boxes[inner].Most);
                cavities[inner] ^= nested;
                overlaps |= inside > 0 && !nested;
            }
        }
        return new(cavities, overlaps);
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
