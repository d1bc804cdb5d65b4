namespace Zonal.Tests;

public class ShapeSymmetryTests
{
    private static Fin<ShapeSymmetry> Split(Mesh mesh, Symmetry symmetry, ShapeMethod method = ShapeMethod.Radial) =>
        from shape in Shape.Of(mesh)
        from descriptor in new Describer(8, method).Describe("", shape)
        from splits in ShapeSymmetry.Of([descriptor], [symmetry], 10)
        select splits[0];

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    public void A_turned_spheroid_is_axial_about_its_own_axis(double length)
    {
        var split = Split(Bodies.Ellipsoid(1, 1, length).Turned(Bodies.Turn(2)), Symmetry.Axial.AboutAnyAxis()).Ok();
        Assert.Equal(1, split.InvariantShare, 1e-4);
        Assert.Equal(1, Math.Abs(split.Symmetry.Axis.Dot(Bodies.Turn(2) * Direction.North)), 1e-6);
    }

    [Fact]
    public void Across_its_axis_a_spheroid_keeps_a_quarter_of_degree_2()
    {
        var part = Split(Bodies.Ellipsoid(2, 1, 1), Symmetry.Axial).Ok().Energy[1];
        Assert.Equal(0.25, part.Invariant / (part.Invariant + part.Residual), 1e-3);
    }

    [Fact]
    public void A_turned_cube_is_octahedral() =>
        Assert.Equal(
            1,
            Split(Bodies.Box(1, 1, 1).Turned(Bodies.Turn(5)), Symmetry.Octahedral.AboutAnyAxis()).Ok().InvariantShare,
            1e-4
        );

    [Fact]
    public void The_quick_search_finds_as_much_energy_as_turning_the_series()
    {
        var search = new AxisSearch(4);
        foreach (var series in Enumerable.Range(0, 8).Select(phase => Bodies.Lumpy(phase).Values))
        {
            double Kept(Symmetry symmetry) => Energy.Of(series, symmetry, 1).Sum(part => part.Invariant);
            Assert.Equal(
                Kept(Decomposition.Placed(Symmetry.Axial.AboutAnyAxis(), series)),
                Kept(Symmetry.Axial.About(search.Best(series))),
                1e-9
            );
        }
    }

    [Fact]
    public void Shells_are_refused() => Split(Bodies.Box(1, 1, 1), Symmetry.Axial, ShapeMethod.Shells).FailsWith("method=radial");
}
