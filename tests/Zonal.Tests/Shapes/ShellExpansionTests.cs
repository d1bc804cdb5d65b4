namespace Zonal.Tests;

public class ShellExpansionTests
{
    private static double[] Amplitudes(Mesh mesh) =>
        [.. MeshHarmonics.Of(mesh, 6, ShapeMethod.Shells).Ok().Amplitudes.SelectMany(shell => shell)];

    [Fact]
    public void A_ball_fills_its_inner_shells_and_its_radius_in_all()
    {
        var means = MeshHarmonics
            .Of(Bodies.Ellipsoid(3, 3, 3), 2, ShapeMethod.Shells)
            .Ok()
            .Amplitudes.Select(shell => shell[0])
            .ToArray();
        Expect.Close([1, 1, 1, 1], means[..4], 1e-12);
        // A shell is a quarter of the radius of gyration, which is √(3/5) of the radius.
        Assert.Equal(4 / Math.Sqrt(0.6), means.Sum(), 1e-4);
    }

    [Fact]
    public void A_cavity_empties_the_innermost_shell() =>
        Assert.Equal(
            0,
            Amplitudes(
                Bodies.Box(5, 5, 5, [.. Enumerable.Range(0, 27).Select(i => (1 + (i % 3), 1 + (i / 3 % 3), 1 + (i / 9)))])
            )[0],
            1e-12
        );

    [Fact]
    public void A_ring_keeps_its_amplitudes_when_turned_moved_and_scaled()
    {
        var ring = Bodies.Box(4, 3, 1, (1, 1, 0));
        Expect.Close(
            Amplitudes(ring),
            Amplitudes(ring.Turned(Bodies.Turn(3)).Mapped(point => (40 * point) + new Vec3(900, 0, -70))),
            3e-3
        );
    }

    [Fact]
    public void Stretching_a_ring_a_thousandth_changes_its_amplitudes_as_little()
    {
        var ring = Bodies.Box(3, 3, 1, (1, 1, 0));
        Expect.Close(Amplitudes(ring), Amplitudes(ring.Mapped(point => point with { X = 1.001 * point.X })), 2e-3);
    }

    [Fact]
    public void A_cloud_is_refused() =>
        MeshHarmonics.Of(new(Bodies.Ellipsoid(1, 2, 3).Coordinates, []), 4, ShapeMethod.Shells).FailsWith("no solid");
}
