namespace Zonal.Tests;

public class RadialExpansionTests
{
    private static readonly Describer Radial = new(8);

    private static Fin<Descriptor> Describe(Mesh mesh) => Shape.Of(mesh).Bind(shape => Radial.Describe("", shape));

    private static double Fact(Descriptor shape, string name) => shape.Facts.Single(fact => fact.Name == name).Value;

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_cube_of_side_2_has_the_same_mean_radius_however_its_faces_are_split(int cuts) =>
        Assert.Equal(1.2214, Describe(Bodies.Box(cuts, cuts, cuts).Mapped(point => 2.0 / cuts * point)).Ok().Radius![0, 0], 3e-4);

    [Fact]
    public void Crowding_the_vertices_to_one_side_changes_no_coefficient()
    {
        var cube = Bodies.Box(6, 6, 6);
        var crowded = cube.Mapped(point => point with { X = Math.Pow(point.X / 6, 4) * 6 });
        Expect.Close(Describe(cube).Ok().Radius!.Values, Describe(crowded).Ok().Radius!.Values, 1e-12);
    }

    [Fact]
    public void Rays_through_edges_and_past_vertices_at_the_poles_give_an_octahedrons_exact_radius()
    {
        var octahedron = new Mesh(
            [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
            [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5]
        );
        var grid = Numerics.Harmonics.RingGrid.Gauss(127);
        var (x, y, z) = grid.Points();
        double[] radii = [.. x.Select((_, i) => 1 / (Math.Abs(x[i]) + Math.Abs(y[i]) + Math.Abs(z[i])))];
        Expect.Close(grid.Analyse(new(radii, grid.Rings, grid.Sectors), 8), Describe(octahedron).Ok().Radius!.Values, 1e-13);
    }

    [Fact]
    public void A_fine_mesh_of_a_series_gives_the_series_back_with_its_tail_as_the_error()
    {
        var series = Bodies.Lumpy();
        var shape = Shape.Of(RadialMesh.Of(series, 48)).Ok() with { Centre = default };
        var found = new Describer(4).Describe("", shape).Ok();
        Expect.Close(series.Values, found.Radius!.Values, 3e-4);
        Assert.Equal(Math.Sqrt(series.Values[9..].Sum(value => value * value)), found.Errors[2], 3e-4);
    }

    [Fact]
    public void A_nearly_axial_ellipsoid_has_the_same_amplitudes_under_20_rotations()
    {
        var ellipsoid = Bodies.Ellipsoid(1, 1.001, 2);
        var amplitudes = Describe(ellipsoid).Ok().Amplitudes[0];
        Assert.All(
            Enumerable.Range(0, 20),
            i => Expect.Close(amplitudes, Describe(ellipsoid.Turned(Bodies.Turn(i))).Ok().Amplitudes[0], 5e-5)
        );
    }

    [Fact]
    public void A_notched_box_is_flagged_with_the_solid_angle_of_the_notchs_walls()
    {
        // The centroid is 0.5 from each wall's plane, and the wall runs from 0.625 to 1.625 along it and 0.5 up and down.
        static double Rectangle(double length) => Math.Atan(length / Math.Sqrt(0.5 + (length * length)));
        var notched = Describe(Bodies.Box(3, 3, 1, (1, 2, 0))).Ok();
        Assert.Equal(4 * (Rectangle(1.625) - Rectangle(0.625)) / (4 * Math.PI), Fact(notched, "overhang"), 1e-12);
        Assert.Equal(0, Fact(notched, "star_shaped"));
        Assert.Contains("not star-shaped", Assert.Single(notched.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_convex_solid_draws_no_warning() => Assert.Empty(Describe(Bodies.Box(3, 2, 1)).Ok().Warnings);

    [Fact]
    public void A_ring_is_refused_for_its_centroid() =>
        Describe(Bodies.Box(3, 3, 1, (1, 1, 0))).FailsWith("not inside", "method=shells");

    [Fact]
    public void A_comb_is_refused_though_its_centroid_is_inside() =>
        Describe(Bodies.Box(9, 7, 1, [.. from x in (int[])[1, 2, 3, 5, 6, 7] from y in Enumerable.Range(1, 6) select (x, y, 0)]))
            .FailsWith("far from star-shaped", "method=surface", "method=shells");
}
