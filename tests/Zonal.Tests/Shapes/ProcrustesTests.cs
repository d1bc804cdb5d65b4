using Zonal.Numerics;

namespace Zonal.Tests;

public class ProcrustesTests
{
    [Fact]
    public void Turning_a_signature_turns_each_shell_as_a_series()
    {
        var values = Spans.Generate(PoseSignature.Length, i => Math.Sin(i * i));
        double[] Shell(double[] all, int shell) => [.. all.Where((_, i) => i % PoseSignature.Shells == shell)];
        var turned = SignatureTurns.Turned(values, Bodies.Turn(3));
        Assert.All(
            Enumerable.Range(0, PoseSignature.Shells),
            shell => Expect.Close(Bodies.Turn(3).Turn(Shell(values, shell)), Shell(turned, shell), 1e-12)
        );
    }

    [Fact]
    public void A_signature_does_not_depend_on_how_a_bent_solid_is_divided_into_faces()
    {
        (int X, int Y, int Z)[] cells = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (3, 0, 0), (0, 1, 0), (0, 2, 0), (3, 0, 1)];
        var fine =
            from cell in cells
            from i in Enumerable.Range(0, 27)
            select ((3 * cell.X) + (i % 3), (3 * cell.Y) + (i / 3 % 3), (3 * cell.Z) + (i / 9));
        Expect.Close(Signature(Bodies.Blocks(cells)).Values, Signature(Bodies.Blocks([.. fine])).Values, 0.003);
    }

    [Theory]
    [InlineData(2.5, 1.0, 0.6, 0.0)]
    [InlineData(2.5, 0.8, 0.8, 0.0)]
    [InlineData(1.0, 1.0, 1.0, 0.0)]
    [InlineData(3.0, 0.7, 0.5, 0.3)]
    public void Like_shapes_turned_at_random_come_to_one_pose_whether_their_axes_are_tied_or_they_are_bent(
        double x,
        double y,
        double z,
        double bend
    )
    {
        var meshes = Family(x, y, z, bend);
        var aligned = Aligned([.. meshes.Select((mesh, i) => mesh.Turned(Bodies.Turn(i)))]);
        Assert.All(aligned, shape => Assert.InRange(Apart(shape.Mesh, aligned[0].Mesh), 0, 0.2));
        Assert.All(aligned, shape => Assert.Empty(shape.Warnings));
    }

    [Fact]
    public void Neither_the_order_nor_the_poses_of_the_shapes_enter()
    {
        var meshes = Family(1.5, 1.4, 0.8, 0.1);
        var (given, other) = (
            Aligned(meshes),
            Aligned([.. meshes.Select((mesh, i) => mesh.Turned(Bodies.Turn(i + 20))).Reverse()])
        );
        Assert.All(
            given.Zip(Enumerable.Reverse(other)),
            pair => Expect.Close(pair.Item1.Mesh.Coordinates, pair.Item2.Mesh.Coordinates, 1e-6)
        );
    }

    [Fact]
    public void A_copy_comes_to_lie_as_the_template_does_and_its_turn_is_reported()
    {
        var template = Shape.Of(Family(2, 1.3, 1, 0.2)[0].Turned(Bodies.Turn(5))).Ok();
        var copy = Shape.Of(template.Mesh.Turned(Rotation.About(Direction.North, -70))).Ok();
        var posed = new Alignment(PoseSignature.Of(template).Ok(), false, false).Apply(copy).Ok();
        Expect.Close(template.Mesh.Mapped(point => point - template.Centre).Coordinates, posed.Mesh.Coordinates, 1e-8);
        Expect.Close(
            [0, 0, 70, 0, 1],
            [.. "turn_x turn_y turn_z pose_residual pose_margin".Split(' ').Select(name => Fact(posed, name))],
            1e-6
        );
    }

    [Fact]
    public void Mirror_images_are_brought_to_the_hand_of_the_majority_and_stay_wound_outward()
    {
        var meshes = Family(2, 1.3, 1, 0.2);
        var aligned = Aligned(
            [
                .. meshes.Select(
                    (mesh, i) => (i % 3 == 0 ? mesh.Mapped(point => point with { Y = -point.Y }) : mesh).Turned(Bodies.Turn(i))
                ),
            ],
            reflects: true
        );
        Assert.Equal(meshes.Select((_, i) => i % 3 == 0 ? 1.0 : 0), aligned.Select(shape => Fact(shape, "reflected")));
        var points = Positions.Of(aligned[0].Mesh.Coordinates).ToArray();
        Assert.Equal(
            aligned[0].Volume,
            aligned[0].Mesh.Corners.Chunk(3).Sum(face => points[face[0]].Dot(points[face[1]].Cross(points[face[2]]))) / 6,
            1e-9
        );
        Assert.All(
            aligned.Zip(Aligned(meshes)),
            pair => Expect.Close(pair.Item2.Mesh.Coordinates, pair.Item1.Mesh.Coordinates, 1e-6)
        );
    }

    [Fact]
    public void An_uneven_cloud_finds_the_pose_of_its_mesh()
    {
        var mesh = RadialMesh.Of(Bodies.Lumpy(), 16).Mapped(point => point with { X = 1.4 * point.X });
        double[] uneven =
        [
            .. mesh.Coordinates.Chunk(3).Where((point, i) => point[1] + point[2] > 0.5 || i % 4 == 0).SelectMany(point => point),
        ];
        var cloud = Shape.Of(new Mesh(uneven, []).Turned(Rotation.About(Direction.North, -120))).Ok();
        var posed = new Alignment(Signature(mesh), false, false).Apply(cloud).Ok();
        Expect.Close([0, 0, 120], [Fact(posed, "turn_x"), Fact(posed, "turn_y"), Fact(posed, "turn_z")], 3);
    }

    [Fact]
    public void A_shape_that_can_spin_on_the_reference_is_called_ambiguous()
    {
        var egg = Bodies
            .Ellipsoid(2, 1, 1, 8)
            .Mapped(point => new(point.X, point.Y * (1 + (0.2 * point.X)), point.Z * (1 + (0.2 * point.X))));
        var posed = new Alignment(Signature(egg), false, false).Apply(Shape.Of(Family(2, 1.3, 1, 0.2)[0]).Ok()).Ok();
        Assert.Equal(1, Fact(posed, "ambiguous_pose"));
    }

    private static PoseSignature Signature(Mesh mesh) => Shape.Of(mesh).Bind(PoseSignature.Of).Ok();

    private static double Fact(Shape shape, string name) => shape.Facts.Single(fact => fact.Name == name).Value;

    // Their vertices correspond. Each axis is stretched by up to 8%, which swaps those that are tied.
    private static Mesh[] Family(double x, double y, double z, double bend)
    {
        var lumpy = RadialMesh.Of(Bodies.Lumpy(), 4);
        double Stretch(int i, int axis) => 1 + (0.08 * Math.Sin((7 * i * (axis + 1)) + axis));
        return Spans.Generate(
            10,
            i =>
                lumpy
                    .Mapped(point => new(x * Stretch(i, 0) * point.X, y * Stretch(i, 1) * point.Y, z * Stretch(i, 2) * point.Z))
                    .Mapped(point => point with { Y = point.Y + (bend * point.X * point.X) })
        );
    }

    private static Shape[] Aligned(Mesh[] meshes, bool reflects = false)
    {
        var alignment = new Alignment(Procrustes.Mean(Array.ConvertAll(meshes, Signature), reflects), false, reflects);
        return Array.ConvertAll(meshes, mesh => Shape.Of(mesh).Bind(shape => alignment.Apply(shape)).Ok());
    }

    // Relative to the size. A flip gives 0.5 or more.
    private static double Apart(Mesh a, Mesh b) =>
        Math.Sqrt(FeatureRows.SquaredDistance(a.Coordinates, b.Coordinates) / Spans.SumOfSquares(b.Coordinates));
}
