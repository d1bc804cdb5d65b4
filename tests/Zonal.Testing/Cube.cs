namespace Zonal.Testing;

/// <summary>The cube from 0 to 2, wound outward: volume 8, area 24.</summary>
public static class Cube
{
    public static int[][] Corners => [.. Enumerable.Range(0, 8).Select(i => new[] { 2 * (i & 1), i & 2, (i & 4) / 2 })];

    public static int[][] Quads =>
        [
            [0, 2, 3, 1],
            [4, 5, 7, 6],
            [0, 1, 5, 4],
            [2, 6, 7, 3],
            [0, 4, 6, 2],
            [1, 3, 7, 5],
        ];

    public static int[][] Triangles => [.. Quads.SelectMany(quad => new[] { quad[..3], [quad[0], quad[2], quad[3]] })];

    public static string Lines(IEnumerable<int[]> rows, string prefix = "", int add = 0) =>
        string.Concat(rows.Select(row => $"{prefix}{string.Join(' ', row.Select(number => number + add))}\n"));

    public static string Obj(int faces = 6) => Lines(Corners, "v ") + Lines(Quads.Take(faces), "f ", 1);
}
