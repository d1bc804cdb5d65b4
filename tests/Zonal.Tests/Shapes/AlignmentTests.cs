namespace Zonal.Tests;

public class AlignmentTests
{
    private static Shape Aligned(Mesh mesh, bool unitSize = false) =>
        Shape.Of(mesh).Bind(shape => Alignment.Of(shape, unitSize)).Ok();

    [Fact]
    public void Turned_moved_and_scaled_copies_come_to_one_pose()
    {
        var mesh = RadialMesh.Of(Bodies.Lumpy(), 6).Mapped(point => point with { X = 1.6 * point.X, Y = 1.3 * point.Y });
        var posed = Aligned(mesh, unitSize: true);
        Assert.Empty(posed.Warnings);
        Assert.All(
            Enumerable.Range(1, 10),
            i =>
                Expect.Close(
                    posed.Mesh.Coordinates,
                    Aligned(
                        mesh.Turned(Bodies.Turn(i)).Mapped(point => (i * point) + new Vec3(i, 50, 0)),
                        unitSize: true
                    ).Mesh.Coordinates,
                    1e-10
                )
        );
    }

    [Fact]
    public void Unit_size_is_the_volume_of_the_unit_ball_and_nothing_is_reflected()
    {
        var mesh = Aligned(Bodies.Box(2, 5, 3, (0, 0, 0)), unitSize: true).Mesh;
        var points = Positions.Of(mesh.Coordinates).ToArray();
        Assert.Equal(
            4 * Math.PI / 3,
            mesh.Corners.Chunk(3).Sum(face => points[face[0]].Dot(points[face[1]].Cross(points[face[2]]))) / 6,
            1e-12
        );
    }

    [Fact]
    public void A_boxs_variances_are_a_twelfth_of_its_squared_sides() =>
        Expect.Close([25.0 / 12, 9.0 / 12, 4.0 / 12], Inertia.Of(Shape.Of(Bodies.Box(2, 5, 3)).Ok()).Variances, 1e-12);

    [Fact]
    public void A_pyramids_skewness_is_that_of_the_beta_distribution_1_3()
    {
        var pyramid = Shape
            .Of(new([1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, 9], [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 0, 2, 1, 0, 3, 2]))
            .Ok();
        Assert.Equal(2 * Math.Sqrt(15) / 9, Math.Abs(Inertia.Of(pyramid).Skewness(pyramid, 0)), 1e-12);
    }

    [Theory]
    [InlineData(1.001)]
    [InlineData(1.5)]
    public void An_ellipsoids_tied_axes_or_signs_are_called_ambiguous(double middle) =>
        Assert.Contains(new("ambiguous_pose", 1, IsFlag: true), Aligned(Bodies.Ellipsoid(1, middle, 2, 4)).Facts);
}
