namespace Zonal.Tests;

public sealed class SolidsTests
{
    [Fact]
    public void Vertices_repeated_for_each_face_are_welded()
    {
        var cube = Of(Box()).Ok();
        Expect.Close([8, 24, 1, 1, 1], [cube.Volume, cube.Area, cube.Centre.X, cube.Centre.Y, cube.Centre.Z], 1e-14);
        Assert.Equal([1, 8, 12], Facts(cube, "closed", "vertices", "triangles"));
    }

    [Fact]
    public void Any_winding_of_the_faces_gives_the_same_outward_solid()
    {
        for (var turned = 0; turned < 1 << 12; turned += 13)
        {
            var cube = Of(Box().Select((face, i) => (turned >> i & 1) == 1 ? Turned(face) : face)).Ok();
            Expect.Close([8, 8], [cube.Volume, SignedVolume(cube.Mesh)], 1e-13);
        }
    }

    [Fact]
    public void A_cube_far_from_the_origin_keeps_its_digits() =>
        Assert.Equal(8, Of(Box(at: new(5e6, 4e8, 1e3))).Ok().Volume, 1e-12);

    [Fact]
    public void A_seam_that_differs_by_rounding_is_welded() =>
        Assert.Equal([1, 8], Facts(Of([.. Box()[..6], .. Box(at: new(1e-9, -1e-9, 0))[6..]]).Ok(), "closed", "vertices"));

    [Fact]
    public void Repeated_and_collapsed_faces_are_dropped_and_counted()
    {
        var cube = Of([.. Box(), Box()[0], Turned(Box()[5]), [default, default, new(9, 9, 9)]]).Ok();
        Expect.Close([8, 24], [cube.Volume, cube.Area], 1e-14);
        Assert.Contains("dropped (3)", Assert.Single(cube.Warnings));
    }

    [Fact]
    public void A_two_sided_mesh_is_one_solid() => Assert.Equal(8, Of([.. Box(), .. Box().Select(Turned)]).Ok().Volume, 1e-14);

    [Fact]
    public void The_wall_between_cubes_that_touch_is_removed()
    {
        var pair = Of([.. Box(), .. Box(at: new(2, 0, 0))]).Ok();
        Expect.Close([16, 40], [pair.Volume, pair.Area], 1e-13);
    }

    [Fact]
    public void Cubes_that_share_an_edge_are_turned_outward_separately() =>
        Assert.Equal(16, Of([.. Box(), .. Box(at: new(2, 2, 0)).Select(Turned)]).Ok().Volume, 1e-13);

    [Fact]
    public void A_part_inside_another_is_a_cavity_and_one_inside_that_is_solid()
    {
        var nest = Of([.. Box(2, new(1, 1, 1)), .. Box(4), .. Box(1, new(2, 2, 2)).Select(Turned)]).Ok();
        Expect.Close(
            [456, 456, ((512 * 4) - (64 * 3) + (8 * 3)) / 456.0],
            [nest.Volume, SignedVolume(nest.Mesh), nest.Centre.X],
            1e-12
        );
        Assert.Collection(nest.Warnings, stray => Assert.Contains("2 separate parts", stray), nested => Assert.Contains("inside another", nested));
    }

    [Fact]
    public void Parts_that_overlap_get_a_warning() =>
        Assert.Contains("overlap", Of([.. Box(), .. Box(at: new(0.5, 0.4, 0.3))]).Ok().Warnings[0]);

    [Fact]
    public void Small_holes_that_meet_at_a_vertex_are_bridged_and_measured()
    {
        var pieces = Box().SelectMany(Quartered).SelectMany(Quartered).ToArray();
        var cube = Of(pieces.Where((_, i) => i is not (1 or 2))).Ok();
        Expect.Close([8, 23.75, 0, 0.25 / 24], [cube.Volume, cube.Area, .. Facts(cube, "closed", "hole_share")], 1e-13);
        Assert.Equal(8, SignedVolume(cube.Mesh), 1e-13);
    }

    [Fact]
    public void A_cube_without_a_face_is_refused() => Of(Box()[2..]).FailsWith("not closed", "1 hole, 16.7%");

    [Fact]
    public void A_closed_surface_in_one_plane_is_flat() =>
        Mesh.Of([0, 0, 0, 3, 0, 0, 0, 3, 0, 1, 1, 0], [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]).Bind(Shape.Of).FailsWith("flat");

    [Fact]
    public void A_Moebius_band_has_no_inside() =>
        Of(
                Enumerable
                    .Range(0, 5)
                    .Select(i => Enumerable.Range(i, 3).Select(k => k % 5).Select(k => new Vec3(k, k * k, k * k * k)).ToArray())
            )
            .FailsWith("one-sided");

    [Fact]
    public void A_clouds_centre_does_not_lean_to_where_its_points_are_dense()
    {
        // Heights crowd towards the top of a unit sphere about (5, 0, 0), so that their mean is 1/3.
        var points = Enumerable
            .Range(0, 3000)
            .SelectMany(i =>
            {
                var z = 1 - (2 * Math.Pow((i + 0.5) / 3000, 2));
                return new[] { 5 + (Math.Sqrt(1 - (z * z)) * Math.Cos(2.4 * i)), Math.Sqrt(1 - (z * z)) * Math.Sin(2.4 * i), z };
            });
        var (x, y, z) = Shape.Of(Mesh.Of(points, []).Ok()).Ok().Centre;
        Expect.Close([5, 0, 0], [x, y, z], 0.005);
    }

    private static Vec3[][] Box(double scale = 1, Vec3 at = default) =>
        Array.ConvertAll(
            Cube.Triangles,
            face =>
                Array.ConvertAll(face, i => at + (scale * new Vec3(Cube.Corners[i][0], Cube.Corners[i][1], Cube.Corners[i][2])))
        );

    private static Vec3[] Turned(Vec3[] face) => [face[0], face[2], face[1]];

    private static Vec3[][] Quartered(Vec3[] face)
    {
        var (a, b, c) = (0.5 * (face[1] + face[2]), 0.5 * (face[0] + face[2]), 0.5 * (face[0] + face[1]));
        return
        [
            [face[0], c, b],
            [c, face[1], a],
            [b, a, face[2]],
            [a, b, c],
        ];
    }

    private static Fin<Shape> Of(IEnumerable<Vec3[]> faces) =>
        Mesh.Of(faces.SelectMany(face => face).SelectMany(p => new[] { p.X, p.Y, p.Z }), Enumerable.Range(0, 3 * faces.Count()))
            .Bind(Shape.Of);

    private static double[] Facts(Shape shape, params string[] names) =>
        Array.ConvertAll(names, name => shape.Facts.Single(fact => fact.Name == name).Value);

    private static double SignedVolume(Mesh mesh) =>
        mesh.Corners.Select(corner => Vec3.At(mesh.Coordinates, corner)).Chunk(3).Sum(face => face[0].Dot(face[1].Cross(face[2])))
        / 6;
}
