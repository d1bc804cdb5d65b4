namespace Zonal.Tests;

public sealed class MeshObjectsTests
{
    private static readonly Mesh Block = Bodies.Blocks((0, 0, 0));

    [Fact]
    public void An_inner_surface_is_a_cavity_if_it_is_wound_the_other_way_and_otherwise_an_object()
    {
        var mesh = Together(Box(1, 20), Box(10, 0), Inward(Box(2, 1)), Box(3, 5));
        var objects = MeshObjects.Of(mesh, cap: false, largestOnly: false).Ok();
        Expect.Close(
            [992, 27, 1],
            Enumerable.Range(0, objects.Count).Select(i => objects.Solid(i, fill: false).Ok().Volume),
            1e-9
        );
        Expect.Close(
            [1000, 1001, 966],
            [objects.Largest(fill: true).Ok().Volume, objects.Filled().Ok().Volume, Shape.Of(mesh).Ok().Volume],
            1e-9
        );
        Assert.Equal(3, Shape.Of(mesh).Ok().Warnings.Length);
    }

    [Fact]
    public void The_largest_is_found_among_more_specks_than_a_shape_may_have()
    {
        var mesh = Together([.. Enumerable.Range(0, Solids.MostParts).Select(i => Box(0.5, 20 + i)), Box(10, 0)]);
        Shape.Of(mesh).FailsWith("parts=largest");
        Assert.Equal(
            1000,
            MeshObjects.Of(mesh, cap: false, largestOnly: true).Bind(objects => objects.Largest(false)).Ok().Volume,
            1e-6
        );
    }

    // The saddle z = h (x² - y²) is harmonic, and adds as much to the cone below it as it takes away.
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void A_cap_is_the_harmonic_surface_of_its_rim(double height)
    {
        const int Sides = 300;
        var angles = Enumerable.Range(0, Sides).Select(i => Math.Tau * i / Sides);
        var cone = Mesh.Of(
                [
                    .. angles.SelectMany(angle => new[] { Math.Cos(angle), Math.Sin(angle), height * Math.Cos(2 * angle) }),
                    0,
                    0,
                    -1,
                ],
                Enumerable.Range(0, Sides).SelectMany(i => new[] { (i + 1) % Sides, i, Sides })
            )
            .Ok();
        Shape.Of(cone).FailsWith("`cap=true`");
        var capped = Solids.Of(cone, cap: true).Ok();
        Assert.Empty(MeshEdges.Of(capped.Mesh).Unpaired);
        Assert.Equal(Math.PI / 3, capped.Volume, 1e-3);
        Assert.Equal(1 / (1 + Math.Sqrt(2)), capped.Facts.Single(fact => fact.Name == "hole_share").Value, 0.005);
        Assert.All(
            Positions.Of(capped.Mesh.Coordinates)[(Sides + 1)..].ToArray(),
            point => Assert.Equal(height * ((point.X * point.X) - (point.Y * point.Y)), point.Z, 2e-3)
        );
    }

    private static Mesh Box(double side, double from) => Block.Mapped(point => (side * point) + new Vec3(from, from, from));

    private static Mesh Inward(Mesh mesh) => new(mesh.Coordinates, [.. Enumerable.Reverse(mesh.Corners)]);

    private static Mesh Together(params Mesh[] boxes) =>
        new(
            [.. boxes.SelectMany(box => box.Coordinates)],
            [.. boxes.SelectMany((box, i) => box.Corners.Select(corner => corner + (i * Block.VertexCount)))]
        );
}
