namespace Zonal;

/// <summary>Polygons about a mask, in voxel indices, with a vertex at the middle of each voxel face that borders the background.</summary>
/// <param name="Points">The vertices.</param>
/// <param name="Sides">For each vertex, 1 or -1 if its voxel face looks along or against the columns, and otherwise 0.</param>
/// <param name="Corners">The polygons' vertices, anticlockwise seen from the background.</param>
/// <param name="Starts">Where each polygon begins among the corners, and where the last ends.</param>
internal sealed record VoxelSurface(Vec3[] Points, sbyte[] Sides, int[] Corners, int[] Starts)
{
    public int PolygonCount => Starts.Length - 1;

    public ReadOnlySpan<int> Polygon(int index) => Corners.AsSpan(Starts[index]..Starts[index + 1]);
}

/// <summary>
/// Marching cubes (Lorensen and Cline 1987), with each cell's polygons traced from its faces. A face is cut by one rule, which parts
/// voxels that share only an edge. Neighbouring cells therefore agree, and the surface is a closed manifold for any mask.
/// </summary>
internal static class MarchingCubes
{
    /// <summary>It keeps a surface within the limit on a mesh's triangles.</summary>
    public const int MostVoxelFaces = 3_000_000;

    // By the cell's corners that are inside, where bit 0 of a corner is its column, bit 1 its row and bit 2 its slice.
    private static readonly (int Inside, int Outside)[][][] Cases = Numerics.Spans.Generate(256, Traced);

    public static Fin<VoxelSurface> Of(Mask mask)
    {
        var runs = mask.Runs;
        var (left, top) = (runs.Min(run => run.From) - 1, runs.Min(run => run.Row) - 1);
        var (width, height) = (runs.Max(run => run.To) + 1 - left, runs.Max(run => run.Row) + 2 - top);
        var (below, above, next) = (new byte[width * height], new byte[width * height], 0);
        var surface = new Gathered();
        for (var slice = runs[0].Slice - 1; slice <= runs[^1].Slice; slice++)
        {
            (below, above) = (above, below);
            Array.Clear(above);
            for (; next < runs.Length && runs[next].Slice == slice + 1; next++)
            {
                above.AsSpan(((runs[next].Row - top) * width) + runs[next].From - left, runs[next].To - runs[next].From).Fill(1);
            }
            for (var row = 0; row < height - 1; row++)
            {
                for (var (column, at, inside) = (0, (row * width) + 1, 0); column < width - 1; column++, at++)
                {
                    var entering = (below[at] << 1) | (below[at + width] << 3) | (above[at] << 5) | (above[at + width] << 7);
                    inside = ((inside >> 1) & 0b01010101) | entering;
                    if (inside is not (0 or 255))
                    {
                        surface.Add(Cases[inside], left + column, top + row, slice);
                    }
                }
                if (surface.VertexCount > MostVoxelFaces)
                {
                    return Error.New(
                        $"its surface is past the limit of {Wording.Grouped(MostVoxelFaces)} voxel faces; choose an object with `labels=` or `parts=`, or use larger voxels"
                    );
                }
            }
        }
        return surface.Finished();
    }

    // Going anticlockwise about a face, a polygon's side runs from where the inside is entered to where it is next left.
    private static (int Inside, int Outside)[][] Traced(int inside)
    {
        bool IsInside(int corner) => ((inside >> corner) & 1) == 1;
        var following = new SortedDictionary<(int, int), (int, int)>();
        for (var face = 0; face < 6; face++)
        {
            var (normal, u, v) = (1 << (face % 3), 1 << ((face + 1) % 3), 1 << ((face + 2) % 3));
            int[] ring = face < 3 ? [0, v, u | v, u] : [normal, normal | u, normal | u | v, normal | v];
            foreach (var entry in Enumerable.Range(0, 4).Where(at => !IsInside(ring[at]) && IsInside(ring[(at + 1) % 4])))
            {
                var exit = Enumerable.Range(entry + 1, 3).First(at => !IsInside(ring[(at + 1) % 4]));
                following[(ring[(entry + 1) % 4], ring[entry])] = (ring[exit % 4], ring[(exit + 1) % 4]);
            }
        }
        var polygons = new List<(int, int)[]>();
        while (following.Count > 0)
        {
            var polygon = new List<(int, int)>();
            for (var edge = following.Keys.First(); following.Remove(edge, out var next); edge = next)
            {
                polygon.Add(edge);
            }
            polygons.Add([.. polygon]);
        }
        return [.. polygons];
    }

    private sealed class Gathered
    {
        private readonly Dictionary<(int, int, int), int> numbers = [];
        private readonly List<Vec3> points = [];
        private readonly List<sbyte> sides = [];
        private readonly List<int> corners = [];
        private readonly List<int> starts = [0];

        public int VertexCount => points.Count;

        public void Add((int Inside, int Outside)[][] polygons, int column, int row, int slice)
        {
            foreach (var polygon in polygons)
            {
                foreach (var (inside, outside) in polygon)
                {
                    int Doubled(int cell, int axis) => (2 * cell) + ((inside >> axis) & 1) + ((outside >> axis) & 1);
                    var (x, y, z) = (Doubled(column, 0), Doubled(row, 1), Doubled(slice, 2));
                    if (numbers.TryAdd((x, y, z), points.Count))
                    {
                        points.Add(0.5 * new Vec3(x, y, z));
                        sides.Add((sbyte)((outside & 1) - (inside & 1)));
                    }
                    corners.Add(numbers[(x, y, z)]);
                }
                starts.Add(corners.Count);
            }
        }

        public VoxelSurface Finished() => new([.. points], [.. sides], [.. corners], [.. starts]);
    }
}
