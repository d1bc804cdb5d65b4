using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public class SimulationTests
{
    private const int Count = 50_000;

    [Theory]
    [InlineData(DistributionFamily.Uniform, 0, 0)]
    [InlineData(DistributionFamily.VonMisesFisher, 2, 0)]
    [InlineData(DistributionFamily.Watson, -6, 0)]
    [InlineData(DistributionFamily.Bingham, 3, 5)]
    [InlineData(DistributionFamily.Kent, 8, 4)]
    public void The_moments_are_those_of_the_density_by_quadrature(DistributionFamily family, double kappa, double beta)
    {
        var (distribution, grid) = (new Distribution(family) { Kappa = kappa, Beta = beta }, RingGrid.Gauss(60));
        var (x, y, z) = grid.Points();
        var density = Spans.Generate(
            x.Length,
            i => Math.Exp((kappa * z[i] * (distribution.IsAxial ? z[i] : 1)) + (beta * ((x[i] * x[i]) - (y[i] * y[i]))))
        );
        var series = grid.Analyse(new(density, grid.Rings, grid.Sectors), 4);
        Expect.Close(
            series.Select(value => value / series[0]),
            Simulation.Of(distribution, Count).Ok().Moments(4).Ok().Means.Values,
            5 / Math.Sqrt(Count)
        );
    }

    [Theory]
    [InlineData(3, 20)]
    [InlineData(1e3, 90)]
    [InlineData(1e8, 33.37)]
    public void A_density_of_any_sharpness_is_sampled(double kappa, double latitude)
    {
        var mean = Direction.FromLonLat(10.41, latitude);
        var points = DensitySampler.Of(new Bump(mean, kappa), [mean]).Ok().Draw(Count, new(1));
        var expected = (1 / kappa) - (2 / (Math.Exp(2 * kappa) - 1));
        Assert.Equal(1, points.Average(point => 1 - point.Dot(mean)) / expected, 4 / Math.Sqrt(Count));
    }

    [Fact]
    public void A_peak_that_cannot_be_found_is_refused() =>
        DensitySampler.Of(new Bump(Direction.FromLonLat(10.41, 33.37), 1e10), []).FailsWith("too narrow");

    [Fact]
    public void A_fit_gives_points_with_its_own_moments()
    {
        var fit = Estimate.Spline(Fixtures.Comets).Ok();
        Expect.Close(
            fit.Coefficients.Values[..9],
            Simulation.FromFit(fit, Count).Ok().Moments(2).Ok().Means.Values,
            5 / Math.Sqrt(Count)
        );
    }

    [Fact]
    public void A_regression_gives_its_estimate_plus_noise()
    {
        var fit = Estimate.Spline(Points.Of(Fixtures.Probes, values: Fixtures.Probes.Select(point => 5 * point.Z)).Ok()).Ok();
        var drawn = Simulation.FromFit(fit, 5000, noise: 0.5).Ok().Collect().Ok();
        Assert.Equal(0.5, Math.Sqrt(drawn.Average(point => Math.Pow(point.Value - (5 * point.Direction.Z), 2))), 0.02);
    }

    private sealed record Bump(Direction Mean, double Kappa) : Surface
    {
        public override Band[] At(double[][] coordinates) =>
            Spans.Generate(
                coordinates[0].Length,
                i =>
                    Around(
                        2
                            * Kappa
                            / (1 - Math.Exp(-2 * Kappa))
                            * Math.Exp(Kappa * (Mean.Dot(new(coordinates[0][i], coordinates[1][i], coordinates[2][i])) - 1)),
                        0,
                        0
                    )
            );

        public override HarmonicSeries Series() => Expanded(8, 64);
    }
}
