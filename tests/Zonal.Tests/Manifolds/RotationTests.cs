using Zonal.Numerics;

namespace Zonal.Tests;

public class RotationTests
{
    [Theory]
    [InlineData(3, 40, 25, 70)]
    [InlineData(5, 0, -90, 10)]
    [InlineData(150, 200, 89.9, -33)]
    public void A_turned_series_has_the_same_values_at_the_turned_points(int degree, double lon, double lat, double twist)
    {
        var (random, turn) = (new SplitMix(3), Rotation.Towards(Direction.FromLonLat(lon, lat), twist));
        var series = HarmonicSeries.Of(degree, (_, _) => random.Normal());
        var turned = new HarmonicSeries(turn.Turn(series.Values));
        Expect.Close(Fixtures.Probes.Select(series.At), Fixtures.Probes.Select(point => turned.At(turn * point)), 1e-10);
    }

    [Fact]
    public void A_quarter_turn_about_z_takes_x_to_y() => Assert.Equal(0, (Rotation.About(Direction.North, 90) * Direction.FromLonLat(0, 0)).AngleTo(Direction.FromLonLat(90, 0)), 1e-13);
}
