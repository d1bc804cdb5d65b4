using System.Text.Json.Nodes;
using Zonal.Numerics;

namespace Zonal.Reports;

/// <summary>One cell of a mesh figure. Its colour is an index as for a <see cref="Series"/>; -1 is grey.</summary>
internal sealed record MeshPanel(string Label, Mesh Mesh, int Colour = 0)
{
    /// <summary>Panels of one frame share a centre and a scale, so that they can be compared.</summary>
    public int Frame { get; init; }

    /// <summary>For each vertex, from -1 (blue) to 1 (red), in place of the colour. The mesh is then drawn whole, so it must be small.</summary>
    public double[]? Shades { get; init; }

    /// <summary>Whether it shows the side that the others hide.</summary>
    public bool IsFromBehind { get; init; }
}

/// <summary>Meshes side by side, which turn together. They are drawn without WebGL, so a page can hold many.</summary>
internal static class MeshFigure
{
    private const int MostVertices = 4000;

    /// <summary>The panels fill rows of <paramref name="columns"/>.</summary>
    public static Figure Of(string title, string caption, int columns, params IEnumerable<MeshPanel> panels)
    {
        MeshPanel[] light =
        [
            .. panels.Select(panel => panel.Shades is null ? panel with { Mesh = Decimated(panel.Mesh) } : panel),
        ];
        var frames = light
            .GroupBy(panel => panel.Frame)
            .ToDictionary(frame => frame.Key, frame => Ball([.. frame.SelectMany(panel => panel.Mesh.Coordinates)]));
        return new(
            "mesh",
            title,
            $"{caption} Drag to turn.",
            new()
            {
                ["columns"] = columns,
                ["panels"] = new JsonArray([.. light.Select(panel => Json(panel, frames[panel.Frame]))]),
            }
        );
    }

    // Coordinates are whole numbers within 10,000 of the frame's centre, which is finer than a pixel.
    private static JsonObject Json(MeshPanel panel, (double[] Centre, double Radius) frame) =>
        new()
        {
            ["label"] = panel.Label,
            ["colour"] = panel.Colour,
            ["vertices"] = Packed(
                panel.Mesh.Coordinates.Select(
                    (value, i) => (int)Math.Round(10_000 * (value - frame.Centre[i % 3]) / frame.Radius)
                )
            ),
            ["triangles"] = Packed(panel.Mesh.Corners),
            ["shades"] = panel.Shades is null ? null : Packed(panel.Shades.Select(shade => (int)Math.Round(10_000 * shade))),
            ["behind"] = panel.IsFromBehind,
        };

    private static string Packed(IEnumerable<int> shorts) =>
        Convert.ToBase64String([.. shorts.SelectMany(value => new[] { (byte)value, (byte)(value >> 8) })]);

    private static (double[] Centre, double Radius) Ball(double[] coordinates)
    {
        var centre = Spans.Generate(
            3,
            axis =>
                coordinates.Where((_, i) => i % 3 == axis).DefaultIfEmpty().ToArray() is var along
                    ? (along.Min() + along.Max()) / 2
                    : 0
        );
        var square = coordinates
            .Chunk(3)
            .Select(point => Spans.SumOfSquares(Spans.Subtracted(point, centre)))
            .DefaultIfEmpty()
            .Max();
        return (centre, square > 0 ? Math.Sqrt(square) : 1);
    }

    // Vertex clustering (Rossignac and Borrel 1993), on ever coarser grids until the mesh is small enough.
    private static Mesh Decimated(Mesh mesh)
    {
        var light = mesh;
        for (var cells = 40.0; light.VertexCount > MostVertices || light.TriangleCount > 3 * MostVertices; cells *= 0.8)
        {
            light = Clustered(mesh, cells);
        }
        return light;
    }

    private static Mesh Clustered(Mesh mesh, double cellsInRadius)
    {
        var (centre, radius) = Ball(mesh.Coordinates);
        int Cell(int vertex, int axis) =>
            (int)Math.Round((mesh.Coordinates[(3 * vertex) + axis] - centre[axis]) / radius * cellsInRadius);
        var numbers = new Dictionary<(int, int, int), int>();
        var cluster = Spans.Generate(
            mesh.VertexCount,
            vertex =>
                (Cell(vertex, 0), Cell(vertex, 1), Cell(vertex, 2)) is var cell && numbers.TryAdd(cell, numbers.Count)
                    ? numbers.Count - 1
                    : numbers[cell]
        );
        var (sums, counts) = (new double[3 * numbers.Count], new int[numbers.Count]);
        for (var vertex = 0; vertex < cluster.Length; vertex++)
        {
            Spans.AddScaled(sums.AsSpan(3 * cluster[vertex], 3), 1, mesh.Coordinates.AsSpan(3 * vertex, 3));
            counts[cluster[vertex]]++;
        }
        return new(
            Spans.Generate(sums.Length, i => sums[i] / counts[i / 3]),
            [
                .. mesh
                    .Corners.Chunk(3)
                    .Select(corners => (A: cluster[corners[0]], B: cluster[corners[1]], C: cluster[corners[2]]))
                    .Where(triangle => triangle.A != triangle.B && triangle.B != triangle.C && triangle.C != triangle.A)
                    .Distinct()
                    .SelectMany(triangle => new[] { triangle.A, triangle.B, triangle.C }),
            ]
        );
    }
}
