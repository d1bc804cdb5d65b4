namespace Zonal;

/// <summary>Makes triangles that meet in space share their vertices.</summary>
internal static class Welding
{
    /// <summary>Joins equal vertices, and drops those that no face uses and the faces with two corners at one vertex.</summary>
    public static Mesh Exact(Mesh mesh)
    {
        var points = Positions.Of(mesh.Coordinates);
        var bits = System.Numerics.BitOperations.Log2((uint)points.Length) + 2;
        var (slots, same) = (new int[1 << bits], new int[points.Length]);
        for (var i = 0; i < points.Length; i++)
        {
            var slot = (int)(Mixed(Mixed(Mixed(0, points[i].X), points[i].Y), points[i].Z) >> (64 - bits));
            while (slots[slot] != 0 && points[slots[slot] - 1] != points[i])
            {
                slot = (slot + 1) & (slots.Length - 1);
            }
            slots[slot] = slots[slot] == 0 ? i + 1 : slots[slot];
            same[i] = slots[slot] - 1;
        }
        return Merged(mesh, same);
    }

    /// <summary>Joins vertices on the rims of holes that differ by rounding, as the two sides of a seam at 0 and 2π do.</summary>
    public static Mesh Seams(Mesh mesh, IEnumerable<int> rim, double tolerance)
    {
        var points = Positions.Of(mesh.Coordinates);
        var same = Numerics.Spans.Generate(points.Length, i => i);
        var cells = new Dictionary<(int, int, int), int>();
        foreach (var vertex in rim.Distinct().Order())
        {
            var place = 1 / tolerance * (points[vertex] - points[0]);
            var (x, y, z) = ((int)Math.Floor(place.X), (int)Math.Floor(place.Y), (int)Math.Floor(place.Z));
            for (var near = 0; near < 27 && same[vertex] == vertex; near++)
            {
                if (cells.TryGetValue((x + (near % 3) - 1, y + (near / 3 % 3) - 1, z + (near / 9) - 1), out var other))
                {
                    same[vertex] = other;
                }
            }
            if (same[vertex] == vertex)
            {
                cells[(x, y, z)] = vertex;
            }
        }
        return Merged(mesh, same);
    }

    /// <summary>
    /// Keeps one of the faces that have the same corners. Two that are back to back, and whose edges are matched without
    /// them, are a wall between solids that touch, and both go, unless the whole mesh is two-sided.
    /// </summary>
    public static Mesh WithoutRepeats(Mesh mesh, MeshEdges edges)
    {
        var corners = mesh.Corners;
        var copies = new Dictionary<(int, int, int), (int First, int Count, int Net)>();
        for (var at = 0; at < corners.Length; at += 3)
        {
            var (a, b, c) = (corners[at], corners[at + 1], corners[at + 2]);
            var (least, most) = (Math.Min(a, Math.Min(b, c)), Math.Max(a, Math.Max(b, c)));
            var key = (least, a ^ b ^ c ^ least ^ most, most);
            var (first, count, net) = copies.GetValueOrDefault(key, (at, 0, 0));
            copies[key] = (first, count + 1, net + (Math.Sign(b - a) * Math.Sign(c - b) * Math.Sign(a - c)));
        }
        var twoSided = copies.Values.All(face => face.Net == 0);
        var odd = edges.Unpaired.Where(edge => edge.Length % 2 == 1).SelectMany(edge => edge).ToHashSet();
        return new(
            mesh.Coordinates,
            [
                .. copies
                    .Values.Where(face => face.Net != 0 || twoSided || Enumerable.Range(face.First, 3).Any(odd.Contains))
                    .Select(face => face.First)
                    .Order()
                    .SelectMany(at => corners[at..(at + 3)]),
            ]
        );
    }

    // Adding zero turns -0 into 0.
    private static ulong Mixed(ulong hash, double value)
    {
        var bits = hash ^ BitConverter.DoubleToUInt64Bits(value + 0.0);
        return (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15;
    }

    private static Mesh Merged(Mesh mesh, int[] same)
    {
        var (corners, number) = (new int[mesh.Corners.Length], new int[same.Length]);
        var (kept, vertices) = (0, 0);
        for (var at = 0; at < corners.Length; at += 3)
        {
            var (a, b, c) = (same[mesh.Corners[at]], same[mesh.Corners[at + 1]], same[mesh.Corners[at + 2]]);
            if (a != b && b != c && c != a)
            {
                (corners[kept++], corners[kept++], corners[kept++]) = (a, b, c);
                number[a] = number[b] = number[c] = 1;
            }
        }
        for (var i = 0; i < same.Length; i++)
        {
            number[i] = number[i] == 1 || (corners.Length == 0 && same[i] == i) ? vertices++ : -1;
        }
        Array.Resize(ref corners, kept);
        if (vertices == same.Length)
        {
            return new(mesh.Coordinates, corners);
        }
        var coordinates = new double[3 * vertices];
        for (var i = 0; i < same.Length; i++)
        {
            if (number[i] >= 0)
            {
                mesh.Coordinates.AsSpan(3 * i, 3).CopyTo(coordinates.AsSpan(3 * number[i]));
            }
        }
        return new(coordinates, Array.ConvertAll(corners, corner => number[corner]));
    }
}
