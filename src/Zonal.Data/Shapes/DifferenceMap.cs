using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>Where on the mean surface a label moves it, along its normal.</summary>
/// <param name="Mesh">The mean surface.</param>
/// <param name="Differences">At each vertex, outward: the second group less the first, the range of more groups, or a slope.</param>
/// <param name="Tests">At each vertex, corrected for the search over all of them.</param>
internal sealed record DifferenceMap(Mesh Mesh, double[] Differences, PermutedF[] Tests)
{
    // 2,562 vertices, about 4° apart.
    private const int Resolution = 16;

    // So that memory is this many numbers for each shape.
    private const int VerticesAtOnce = 256;

    /// <summary>Each vertex's share of the area.</summary>
    public double[] Areas { get; } = SharesOfArea(Mesh);

    /// <summary>The vertex with the largest statistic. Its p-value tests whether the surfaces differ anywhere.</summary>
    public int Peak => Enumerable.Range(0, Tests.Length).MaxBy(vertex => Tests[vertex].Statistic);

    public double SignificantArea => Areas.Where((_, vertex) => IsSignificant(vertex)).Sum();

    public bool IsSignificant(int vertex) => Tests[vertex].PValue <= ShapeComparison.Level;

    /// <summary>The function turns a row of the model into a surface.</summary>
    public static DifferenceMap Of(ShapeModel model, PermutationTest test, Func<double[], ShapeSurface> surfaceOf)
    {
        var (sphere, mean) = (new RadialMesh(Resolution), surfaceOf(model.Mean));
        double[] Heights(ShapeSurface surface, double[][] directions, Vec3[] normals) =>
            [.. surface.Points(directions).Zip(normals, (point, normal) => point.Dot(normal))];
        var normals = mean.Normals(sphere.Directions);
        var surfaces = Spans.Generate(model.Rows.Rows, i => surfaceOf(model.Rows.Row(i).ToArray()));
        Matrix Residuals(int[] vertices)
        {
            var part = vertices[0]..(vertices[^1] + 1);
            var (directions, outward) = (Array.ConvertAll(sphere.Directions, axis => axis[part]), normals[part]);
            return model.Design.Residuals(
                Matrix.OfRows(Workers.Map(surfaces, surface => Heights(surface, directions, outward)), vertices.Length)
            );
        }

        var classes = model.Label.Classes?.Length;
        double[] values = classes is { } count ? [.. Enumerable.Range(0, count)] : [model.Values.Min(), model.Values.Max()];
        var heights = Array.ConvertAll(model.MeansAt(values), row => Heights(surfaceOf(row), sphere.Directions, normals));
        double Difference(int vertex) =>
            classes > 2
                ? heights.Max(group => group[vertex]) - heights.Min(group => group[vertex])
                : (heights[1][vertex] - heights[0][vertex]) / (values[1] - values[0]);
        return new(
            mean.On(sphere).Mesh,
            Spans.Generate(normals.Length, Difference),
            test.Pointwise(Enumerable.Range(0, normals.Length).Chunk(VerticesAtOnce).Select(Residuals))
        );
    }

    private static double[] SharesOfArea(Mesh mesh)
    {
        var areas = new double[mesh.VertexCount];
        foreach (var corners in mesh.Corners.Chunk(3))
        {
            var at = Array.ConvertAll(corners, vertex => Vec3.At(mesh.Coordinates, vertex));
            var area = (at[1] - at[0]).Cross(at[2] - at[0]).Length;
            Array.ForEach(corners, vertex => areas[vertex] += area);
        }
        Spans.Scale(areas, 1 / areas.Sum());
        return areas;
    }
}
