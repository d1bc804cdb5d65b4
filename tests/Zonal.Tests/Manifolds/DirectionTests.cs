namespace Zonal.Tests;

public class DirectionTests
{
    [Fact]
    public void Longitudes_a_turn_apart_are_one_point() =>
        Assert.Single(new[] { -90.0, 270, 630 }.Select(lon => Direction.FromLonLat(lon, 12)).Distinct());

    [Fact]
    public void A_pole_is_one_point_at_any_longitude() => Assert.Equal(Direction.North, Direction.FromLonLat(123, 90));

    [Fact]
    public void Points_a_nanoradian_apart_have_that_distance() =>
        Assert.Equal(
            1e-9,
            double.DegreesToRadians(Direction.FromLonLat(40, 0).AngleTo(Direction.FromLonLat(40, double.RadiansToDegrees(1e-9)))),
            1e-16
        );

    [Fact]
    public void An_orbits_normal_follows_from_its_inclination_and_node()
    {
        var (i, node, normal) = (double.DegreesToRadians(110), double.DegreesToRadians(200), Direction.OrbitNormal(110, 200));
        Expect.Close(
            [Math.Sin(i) * Math.Sin(node), -Math.Sin(i) * Math.Cos(node), Math.Cos(i)],
            [normal.X, normal.Y, normal.Z],
            1e-15
        );
    }

    [Fact]
    public void The_zero_vector_has_no_direction() => Direction.FromVector(0, 0, 0).FailsWith("zero");

    [Fact]
    public void Every_convention_reads_what_it_writes() =>
        Assert.All(
            Convention.All,
            convention =>
            {
                var point = Direction.FromLonLat(205, 35);
                var (around, bounded) = convention.Write(point);
                var read = convention.Read([around], [bounded], unit: 1);
                Assert.Equal(0, new Direction(read[0][0], read[1][0], read[2][0]).AngleTo(point), 1e-12);
            }
        );
}
