using Zonal.Numerics;

namespace Zonal.Tests;

public class SurfaceExpansionTests
{
    private static readonly Describer Surfaces = new(15, ShapeMethod.Surface);
    private static readonly RadialMesh Sphere = new(6);

    private static Fin<Descriptor> Describe(Mesh mesh) => Surfaces.Describe("", Shape.Of(mesh).Ok());

    private static double Fact(Descriptor found, string name) => found.Facts.Single(fact => fact.Name == name).Value;

    private static Vec3[] Points(Descriptor found) => found.Surface!.Points(Sphere.Directions);

    private static double RebuiltVolume(Descriptor found) => Shape.Of(found.Surface!.ToMesh(48)).Ok().Volume;

    private static Mesh Lumpy(int around) =>
        Tubes.Bent(8, 150, around, (along, turns) => 1 + (0.3 * along) + (0.15 * double.SinPi(2 * turns)));

    [Fact]
    public void A_ball_is_its_own_map()
    {
        Vec3 centre = new(100, -20, 3);
        var found = Describe(Bodies.Ellipsoid(3, 3, 3).Turned(Bodies.Turn(1)).Mapped(point => point + centre)).Ok();
        var directions = Sphere.Surface(new([1])).Mesh;
        Expect.Close(directions.Mapped(point => (3 * point) + centre).Coordinates, Positions.Flat(Points(found)), 0.02);
        Expect.Close(directions.Coordinates, Positions.Flat(found.Surface!.Normals(Sphere.Directions)), 0.01);
        Expect.Close(Spans.Generate(16, degree => degree == 1 ? 3.0 : 0), found.Amplitudes[0], 0.01);
    }

    [Theory]
    [InlineData(10, 180, 24, 2.5)]
    [InlineData(30, 300, 24, 4)]
    [InlineData(100, 200, 16, 8)]
    public void A_bent_tube_covers_the_sphere_once_and_nearly_evenly(double length, double degrees, int around, double mostRatio)
    {
        var surface = OuterSurface.Of(Shape.Of(Tubes.Bent(length, degrees, around)).Ok()).Ok().Surface;
        var (directions, isSettled) = SphereMap.Of(surface).Ok();
        var (overhang, winding) = new Sightlines(directions, [], surface.Corners).SolidAngles();
        Assert.Equal((true, 0, 1), (isSettled, overhang, Math.Round(winding, 9)));
        // A conformal map would crush the ends by the exponential of the length.
        var (mapped, due) = (surface with { Points = directions }, 4 * Math.PI / surface.Area);
        var ratios = Spans.Generate(surface.FaceCount, face => mapped.Normal(face).Length / surface.Normal(face).Length / due);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 1 / mostRatio, mostRatio));
    }

    [Fact]
    public void A_horseshoe_that_has_no_radius_is_rebuilt_with_the_volume_of_Pappus()
    {
        var mesh = Tubes.Bent(20, 270, 48);
        MeshHarmonics.Of(mesh, 15).FailsWith("method=surface");
        var found = MeshHarmonics.Of(mesh, 15, ShapeMethod.Surface).Ok();
        Assert.Equal(1, Shape.Of(found.ToMesh(48).Ok()).Ok().Volume / (Math.PI * (20 + (4.0 / 3))), 0.01);
        Assert.InRange(found.SurfaceError, 0, 0.01);
        Assert.Equal([15, 15, 15], found.Coordinates.Select(axis => axis.Degree));
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void Amplitudes_depend_on_neither_pose_nor_hand_and_points_turn_with_the_shape()
    {
        var (mesh, turn) = (Lumpy(24), Bodies.Turn(2));
        var (found, turned) = (
            Describe(mesh).Ok(),
            Describe(mesh.Turned(turn).Mapped(point => point + new Vec3(50, 7, -9))).Ok()
        );
        Expect.Close(found.Amplitudes[0], turned.Amplitudes[0], 1e-3 * found.Size);
        Expect.Close(
            found.Amplitudes[0],
            Describe(mesh.Mapped(point => point with { X = -point.X })).Ok().Amplitudes[0],
            2e-3 * found.Size
        );
        var directions = ShapeSurface.Columns(Positions.Of(Sphere.Surface(new([1])).Mesh.Turned(turn).Coordinates));
        Expect.Close(
            new Mesh(Positions.Flat(Points(found)), []).Turned(turn).Mapped(point => point + new Vec3(50, 7, -9)).Coordinates,
            Positions.Flat(turned.Surface!.Points(directions)),
            0.01 * found.Size
        );
    }

    [Fact]
    public void Points_do_not_depend_on_the_meshing()
    {
        var (coarse, fine) = (Describe(Lumpy(32)).Ok(), Describe(Lumpy(90)).Ok());
        Assert.InRange(
            Math.Sqrt(Spans.SumOfSquares(Spans.Subtracted(coarse.Surface!.Row(), fine.Surface!.Row()))) / fine.Size,
            0,
            0.02
        );
    }

    [Fact]
    public void Like_points_of_differently_bent_tubes_get_like_parameters()
    {
        // How far along the tube of length 12 each point lies, and how far outward and upward of its middle line.
        static Vec3[] Anatomy(double degrees, int around)
        {
            var bend = 12 / double.DegreesToRadians(degrees);
            return Array.ConvertAll(
                Points(Describe(Tubes.Bent(12, degrees, around)).Ok()),
                at => new Vec3(bend * Math.Atan2(at.X, at.Y + bend), double.Hypot(at.X, at.Y + bend) - bend, at.Z)
            );
        }
        // A bend stretches its outer side by the radius times the change of curvature. Over half the length, that adds up to a slide.
        var slide = double.DegreesToRadians(120 - 60) / 2;
        Assert.InRange(Anatomy(60, 24).Zip(Anatomy(120, 31), (a, b) => (a - b).Length).Average(), 0, slide);
    }

    [Theory]
    [InlineData(ShapeMethod.Surface, 0.12)]
    [InlineData(ShapeMethod.Radial, 0.24)]
    public void The_surface_error_agrees_with_a_search_of_every_point(ShapeMethod method, double threeErrors)
    {
        var (mesh, random) = (Bodies.Box(4, 4, 4), new Random(1));
        var found = MeshHarmonics.Of(mesh, 3, method).Ok();
        var series = Positions.Of(found.ToMesh(64).Ok().Coordinates).ToArray();
        // The six faces are alike.
        var samples = Spans.Generate(
            400,
            i => new Vec3(0, (i % 20 + random.NextDouble()) / 5, (i / 20 + random.NextDouble()) / 5)
        );
        var near = Array.FindAll(series, point => point.X < 1.5);
        Assert.Equal(1, found.SurfaceError / samples.Average(sample => near.Min(point => (point - sample).Length)), threeErrors);
    }

    [Fact]
    public void Narrow_tunnels_are_plugged_and_reported()
    {
        var found = Describe(Bodies.Box(12, 9, 2, (3, 4, 0), (3, 4, 1), (8, 4, 0), (8, 4, 1))).Ok();
        Assert.Equal(2, Fact(found, "handles"));
        Assert.Contains(found.Warnings, warning => warning.Contains("mended"));
        Assert.InRange(RebuiltVolume(found), 210, 218);
    }

    [Fact]
    public void A_small_bridge_is_severed()
    {
        var slab = Enumerable.Range(0, 200).Select(i => (i % 10, i / 10 % 10, i / 100));
        var arch = Enumerable.Range(3, 4).Select(x => (x, 5, 4)).Concat([(3, 5, 2), (3, 5, 3), (6, 5, 2), (6, 5, 3)]);
        var found = Describe(Bodies.Blocks([.. slab, .. arch])).Ok();
        Assert.Equal(1, Fact(found, "handles"));
        Assert.Equal(208, RebuiltVolume(found), 4.0);
    }

    [Theory]
    [InlineData(3, 64)]
    [InlineData(30, 200)]
    public void A_ring_is_set_aside_however_thin(double radius, int rings) =>
        Describe(Tubes.Torus(radius, rings, 12)).FailsWith("too large", "method=shells");

    [Fact]
    public void Of_several_parts_and_cavities_the_largest_outer_surface_is_taken()
    {
        // One cube is hollowed out, one lies apart, and one touches along an edge.
        var cells = Enumerable.Range(0, 27).Where(i => i != 13).Select(i => (i % 3, i / 3 % 3, i / 9));
        var found = Describe(Bodies.Blocks([(7, 0, 0), (3, 3, 1), .. cells])).Ok();
        Assert.Equal(3.0 / 27, Fact(found, "omitted_volume"), 1e-12);
        Assert.Equal(0, (found.Centre - new Vec3(1.5, 1.5, 1.5)).Length, 1e-12);
        Assert.Equal(27, RebuiltVolume(found), 0.2);
        Assert.Contains(found.Warnings, warning => warning.Contains("largest part"));
    }

    [Fact]
    public void Pitted_blocks_whose_surfaces_touch_themselves_are_all_mapped()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 12; trial++)
        {
            var pits = Spans.Generate(40, _ => (random.Next(8), random.Next(8), random.Next(6)));
            var found = Describe(Bodies.Box(8, 8, 6, pits)).Ok();
            Assert.InRange(RebuiltVolume(found), 0.95 * (384 - 40), 384);
        }
    }

    [Fact]
    public void A_cloud_is_refused() =>
        Describe(new(Bodies.Ellipsoid(1, 2, 3).Coordinates, [])).FailsWith("no surface", "method=radial");
}
