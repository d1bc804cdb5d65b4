using Zonal.Numerics;

namespace Zonal.Tests;

public class RadialMeshTests
{
    private static readonly HarmonicSeries Ball = HarmonicSeries.Of(0, (_, _) => 1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Every_edge_is_walked_once_each_way(int resolution)
    {
        var mesh = RadialMesh.Of(Ball, resolution);
        var edges = mesh.Corners.Chunk(3).SelectMany(t => new[] { (t[0], t[1]), (t[1], t[2]), (t[2], t[0]) }).ToHashSet();
        Assert.Equal((60 * resolution * resolution, (10 * resolution * resolution) + 2), (edges.Count, mesh.VertexCount));
        Assert.All(edges, edge => Assert.Contains((edge.Item2, edge.Item1), edges));
    }

    [Fact]
    public void Triangles_face_outward_even_where_the_radius_is_negative()
    {
        var (mesh, raised) = new RadialMesh(6).Surface(HarmonicSeries.Expand(1, at => 0.5 + at.Z));
        Assert.NotEqual(0, raised);
        Assert.All(
            mesh.Corners.Chunk(3).Select(t => Array.ConvertAll(t, corner => mesh.Coordinates[(3 * corner)..])),
            p =>
                Assert.True(
                    Spans
                        .Generate(
                            3,
                            k => p[0][k] * ((p[1][(k + 1) % 3] * p[2][(k + 2) % 3]) - (p[1][(k + 2) % 3] * p[2][(k + 1) % 3]))
                        )
                        .Sum() > 0
                )
        );
    }
}
