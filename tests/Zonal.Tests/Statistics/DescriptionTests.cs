namespace Zonal.Tests;

public class DescriptionTests
{
    private static readonly Direction Tilted = Direction.FromLonLat(40, 25);

    [Fact]
    public void Axes_at_opposite_trends_have_a_horizontal_mean()
    {
        var summary = Description
            .Of(Points.Of([Direction.FromLonLat(0, 5), Direction.FromLonLat(180, 5)], axial: true).Ok())
            .Ok();
        Assert.Equal(1, Math.Abs(summary.Mean!.Value.X), 1e-12);
    }

    [Fact]
    public void Negating_axes_changes_nothing()
    {
        static object Figures(IEnumerable<Direction> axes) =>
            Description.Of(Points.Of(axes, axial: true).Ok()).Ok() is var summary
                ? (summary.Mean, summary.Alpha95, summary.Concentration, summary.Shape)
                : default;
        Assert.Equal(Figures(Fixtures.Probes), Figures(Fixtures.Probes.Select((axis, i) => i % 2 == 0 ? axis.Opposite : axis)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void Values_are_weighed_at_any_scale(double scale)
    {
        var summary = Description.Of(Points.Of(Fixtures.Probes[..2], [scale, 2 * scale], [0, 3]).Ok()).Ok();
        Expect.Close([2, 3 / Math.Sqrt(2)], [summary.ValueMean, summary.ValueDeviation], 1e-12);
    }

    [Fact]
    public void Two_points_a_nanoradian_apart_keep_their_concentration()
    {
        var summary = Description.Of(Points.Of([Direction.North, Direction.FromVector(1e-9, 0, 1).Ok()]).Ok()).Ok();
        Assert.Equal(1, summary.Concentration / 4e18, 1e-9);
    }

    [Fact]
    public void Opposite_directions_have_no_mean() =>
        Assert.Null(Description.Of(Points.Of([Tilted, Tilted.Opposite]).Ok()).Ok().Mean);

    [Theory]
    [InlineData(DistributionFamily.VonMisesFisher, 30)]
    [InlineData(DistributionFamily.Watson, 3)]
    [InlineData(DistributionFamily.Watson, 1e6)]
    [InlineData(DistributionFamily.Watson, -8)]
    public void The_concentration_is_recovered_over_several_batches(DistributionFamily family, double kappa)
    {
        var summary = Description.Of(Simulation.Of(new(family) { Kappa = kappa, Mean = Tilted }, 70_000).Ok()).Ok();
        Assert.Equal(1, (kappa > 0 ? summary.Concentration : summary.GirdleConcentration) / kappa, 0.02);
    }

    [Theory]
    [InlineData(DistributionFamily.VonMisesFisher, 0)]
    [InlineData(DistributionFamily.Bingham, 6)]
    public void The_cone_covers_the_true_mean(DistributionFamily family, double beta)
    {
        bool Covers(int seed) =>
            Description
                .Of(
                    Simulation
                        .Of(
                            new(family)
                            {
                                Kappa = 15,
                                Beta = beta,
                                Mean = Tilted,
                            },
                            40,
                            seed
                        )
                        .Ok()
                )
                .Ok()
                is var summary
            && summary.Mean!.Value.AngleTo(Tilted) <= summary.Alpha95;
        Assert.InRange(Enumerable.Range(0, 1000).Count(Covers), 930, 990);
    }
}
