namespace Zonal;

/// <summary>Splits a face into triangles that cover it once.</summary>
internal static class Polygons
{
    /// <summary>Ear clipping is quadratic, or worse.</summary>
    public const int MostConcaveCorners = 2000;

    /// <summary>
    /// Writes the n - 2 triangles of n corners: a fan from the first corner if that sees the whole face, and otherwise clipped
    /// ears. False if the face is past the limit.
    /// </summary>
    public static bool Split(ReadOnlySpan<Vec3> points, ReadOnlySpan<int> face, Span<int> triangles)
    {
        var (normal, first) = (default(Vec3), points[face[0]]);
        for (var i = 2; i < face.Length; i++)
        {
            normal += (points[face[i - 1]] - first).Cross(points[face[i]] - first);
        }
        var folds = false;
        for (var i = 2; i < face.Length; i++)
        {
            folds |= Turn(first, points[face[i - 1]], points[face[i]], normal) < -1e-12 * normal.Dot(normal);
        }
        if (!folds || face.Length > MostConcaveCorners)
        {
            Fan(face, triangles);
            return !folds;
        }
        var left = new List<int>([.. face]);
        for (int at = 0, misses = 0; left.Count > 3 && misses < left.Count; at %= left.Count)
        {
            var (a, b, c) = (left[(at + left.Count - 1) % left.Count], left[at], left[(at + 1) % left.Count]);
            if (IsEar(points, left, points[a], points[b], points[c], normal))
            {
                (triangles[0], triangles[1], triangles[2], misses) = (a, b, c, 0);
                triangles = triangles[3..];
                left.RemoveAt(at);
            }
            else
            {
                (at, misses) = (at + 1, misses + 1);
            }
        }
        // A face that crosses itself runs out of ears; a fan still has its edges and its signed area.
        Fan([.. left], triangles);
        return true;
    }

    private static void Fan(ReadOnlySpan<int> face, Span<int> triangles)
    {
        for (var i = 2; i < face.Length; i++)
        {
            (triangles[(3 * i) - 6], triangles[(3 * i) - 5], triangles[(3 * i) - 4]) = (face[0], face[i - 1], face[i]);
        }
    }

    private static double Turn(Vec3 a, Vec3 b, Vec3 c, Vec3 normal) => (b - a).Cross(c - a).Dot(normal);

    private static bool IsEar(ReadOnlySpan<Vec3> points, List<int> face, Vec3 a, Vec3 b, Vec3 c, Vec3 normal)
    {
        var isEar = Turn(a, b, c, normal) > 0;
        for (var i = 0; isEar && i < face.Count; i++)
        {
            var p = points[face[i]];
            isEar =
                Turn(c, a, p, normal) < 0 || Turn(a, b, p, normal) < 0 || Turn(b, c, p, normal) < 0 || p == a || p == b || p == c;
        }
        return isEar;
    }
}
