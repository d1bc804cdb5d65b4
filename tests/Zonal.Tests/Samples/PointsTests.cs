namespace Zonal.Tests;

public class PointsTests
{
    [Fact]
    public void A_weight_of_two_is_a_repeated_point()
    {
        Direction a = Fixtures.Probes[0],
            b = Fixtures.Probes[1];
        Expect.Close(
            Points.Of([a, b, b]).Ok().Moments(5).Ok().Means.Coefficients,
            Points.Of([a, b], [1000, 2000]).Ok().Moments(5).Ok().Means.Coefficients,
            1e-14
        );
    }

    [Fact]
    public void The_effective_count_is_Kishs() =>
        Assert.Equal(9 / 5.0, Points.Of(Fixtures.Probes[..2], [10, 20]).Ok().Moments(0).Ok().Census.EffectiveCount, 1e-14);

    [Fact]
    public void A_negative_weight_is_refused() => Points.Of(Fixtures.Probes[..2], [1, -2]).FailsWith("index 1", "not negative");

    [Fact]
    public void No_points_have_no_moments() => Points.Of([]).Ok().Moments(2).FailsWith("no observations");

    [Fact]
    public void The_preview_is_bounded_and_unbiased()
    {
        // Ordered from south to north, so that any bias by position shows in the mean height.
        const int Count = 100_000;
        var census = Points
            .Of(Enumerable.Range(0, Count).Select(i => Direction.FromLonLat(0, -90 + (180.0 * i / Count))))
            .Ok()
            .Moments(0)
            .Ok()
            .Census;
        Assert.Equal(Census.PreviewSize, census.Preview.Count());
        Assert.InRange(census.Preview.Average(point => point.Direction.Latitude), -5, 5);
    }
}
