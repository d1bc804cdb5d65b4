namespace Zonal.Tests;

public sealed class IsosurfaceTests
{
    [Fact]
    public void Every_filling_of_one_cell_gives_a_closed_manifold()
    {
        for (var bits = 1; bits < 256; bits++)
        {
            AssertClosedManifold(
                Isosurface.Of(Voxels(2, (x, y, z) => ((bits >> (x + (2 * y) + (4 * z))) & 1) == 1), VoxelGrid.Unit).Ok()
            );
        }
    }

    [Fact]
    public void Noise_gives_a_closed_manifold_with_the_volume_and_the_parts_of_its_voxels() =>
        Seeds.ForSeeds(
            40,
            seed =>
            {
                var mask = Noise(seed);
                var shape = Isosurface.Of(mask, VoxelGrid.Unit).Bind(Shape.Of).Ok();
                AssertClosedManifold(shape.Mesh);
                Assert.Equal(1, shape.Volume / mask.Count, 0.01);
                Assert.DoesNotContain(shape.Warnings, warning => warning.Contains("overlap", StringComparison.Ordinal));
                var filled = mask.Filled();
                var outer = Isosurface.Of(filled, VoxelGrid.Unit).Bind(Shape.Of).Ok();
                Assert.Equal(filled.Parts().Length, outer.Facts.Single(fact => fact.Name == "components").Value);
            }
        );

    [Fact]
    public void Filling_leaves_what_a_flood_from_outside_reaches() =>
        Seeds.ForSeeds(
            40,
            seed =>
            {
                var mask = Noise(seed);
                var closed = mask
                    .Runs.SelectMany(run => Enumerable.Range(run.From, run.To - run.From), (run, x) => (x, run.Row, run.Slice))
                    .ToHashSet();
                var (waiting, reached) = (new Stack<(int X, int Y, int Z)>([(-1, -1, -1)]), 0);
                while (waiting.TryPop(out var at))
                {
                    if (at is not ( >= -1 and <= 7, >= -1 and <= 7, >= -1 and <= 7) || !closed.Add(at))
                    {
                        continue;
                    }
                    reached++;
                    foreach (var (x, y, z) in Enumerable.Range(0, 27).Select(i => ((i % 3) - 1, (i / 3 % 3) - 1, (i / 9) - 1)))
                    {
                        waiting.Push(x * y * z == 0 ? (at.X + x, at.Y + y, at.Z + z) : at);
                    }
                }
                Assert.Equal((9 * 9 * 9) - reached, mask.Filled().Count);
            }
        );

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(-1, 1, 1)]
    [InlineData(0.5, 1, 2)]
    public void A_ball_has_its_area_and_lies_on_its_sphere(double a, double b, double c)
    {
        const double Radius = 12;
        var grid = VoxelGrid.Sized(new(a, b, c));
        var centre = grid.Place(new(25.3, 25.6, 25.8));
        var mesh = Isosurface.Of(Voxels(52, (x, y, z) => (grid.Place(new(x, y, z)) - centre).Length < Radius), grid).Ok();
        var wound = WoundMesh.Of(mesh, cap: false).Ok();
        var distances = Positions.Of(mesh.Coordinates).ToArray().Select(point => (point - centre).Length - Radius).ToArray();
        // The volume is signed, so this also shows that the faces look outward in a mirrored grid.
        Assert.Equal(1, Assert.Single(wound.Volumes) / (4 * Math.PI / 3 * Math.Pow(Radius, 3)), 0.005);
        Assert.Equal(1, wound.Area / (4 * Math.PI * Radius * Radius), 0.015);
        Assert.Equal(0, distances.Average(), 0.03);
        Assert.InRange(distances.Average(Math.Abs), 0, 0.1);
    }

    private static Mask Noise(int seed)
    {
        var random = new Random(seed);
        return Voxels(7, (_, _, _) => random.NextDouble() < 0.2 + (0.1 * (seed % 8)));
    }

    private static Mask Voxels(int side, Func<int, int, int, bool> isInside) =>
        Mask.Of(
            from z in Enumerable.Range(0, side)
            from y in Enumerable.Range(0, side)
            from x in Enumerable.Range(0, side)
            where isInside(x, y, z)
            select new VoxelRun(z, y, x, x + 1)
        );

    // The faces about each vertex form one ring.
    private static void AssertClosedManifold(Mesh mesh)
    {
        var corners = mesh.Corners;
        foreach (var about in Enumerable.Range(0, corners.Length).GroupBy(side => corners[side], MeshEdges.Next))
        {
            var following = about.ToDictionary(side => corners[side], side => corners[MeshEdges.Next(side)]);
            var (first, at) = (following.Keys.First(), following.Keys.First());
            while (following.Remove(at, out var next))
            {
                at = next;
            }
            Assert.Equal((first, 0), (at, following.Count));
        }
    }
}
