namespace Zonal.Numerics.Tests;

public class AnglesTests
{
    private const int Count = 20_003;

    [Fact]
    public void Vectors_agree_with_the_scalar_functions()
    {
        var random = new SplitMix(1);
        double[] lon = Spans.Generate(Count, _ => 360 * random.Uniform()),
            lat = Spans.Generate(Count, _ => (180 * random.Uniform()) - 90);
        var (x, y, z) = Vectors(lon, lat);
        Expect.Close(Spans.Generate(Count, i => double.CosPi(lat[i] / 180) * double.CosPi(lon[i] / 180)), x, 7e-16);
        Expect.Close(Spans.Generate(Count, i => double.CosPi(lat[i] / 180) * double.SinPi(lon[i] / 180)), y, 7e-16);
        Expect.Close(Spans.Generate(Count, i => double.SinPi(lat[i] / 180)), z, 3e-16);
    }

    [Theory]
    [InlineData(0, 0, 1, 0, 0)]
    [InlineData(90, 0, 0, 1, 0)]
    [InlineData(-180, 0, -1, 0, 0)]
    [InlineData(630, 0, 0, -1, 0)]
    [InlineData(123, 90, 0, 0, 1)]
    [InlineData(200, -90, 0, 0, -1)]
    [InlineData(60, 0, 0.5, 0.8660254037844386, 0)]
    [InlineData(0, 45, 0.7071067811865476, 0, 0.7071067811865476)]
    public void Round_angles_give_the_nearest_doubles_and_no_negative_zero(double lon, double lat, double x, double y, double z)
    {
        var got = Vectors([lon], [lat]);
        Assert.Equal(
            new[] { x, y, z }.Select(BitConverter.DoubleToInt64Bits),
            new[] { got.X[0], got.Y[0], got.Z[0] }.Select(BitConverter.DoubleToInt64Bits)
        );
    }

    [Theory]
    [InlineData(1e18)]
    [InlineData(-1e300)]
    [InlineData(-1e-300)]
    public void Any_finite_longitude_gives_a_unit_vector(double lon) =>
        Assert.Equal(1, Vectors([lon], [0]) is var (x, y, _) ? double.Hypot(x[0], y[0]) : 0, 1e-15);

    [Fact]
    public void A_point_has_the_same_bits_alone_as_among_others()
    {
        var random = new SplitMix(2);
        double[] lon = Spans.Generate(37, _ => 500 * random.Normal()),
            lat = Spans.Generate(37, _ => 90 * random.Uniform());
        Assert.Equal(Vectors(lon, lat).Y, Spans.Generate(37, i => Vectors([lon[i]], [lat[i]]).Y[0]));
    }

    [Fact]
    public void Angles_agree_with_the_scalar_functions_also_on_the_axes_and_near_the_poles()
    {
        var (x, y, z) = new SplitMix(3).Points(Count);
        double[][] special =
        [
            [0, 0, 1],
            [0, 0, -1],
            [-1, 0, 0],
            [0, -1, 0],
            [1e-9, -1e-12, 1],
            [-1e-100, 1e-100, -1],
            [-1, -1e-17, 0],
        ];
        for (var i = 0; i < special.Length; i++)
        {
            (x[i], y[i], z[i]) = (special[i][0], special[i][1], special[i][2]);
        }
        var (colatitudes, longitudes) = (new double[Count], new double[Count]);
        Angles.OfVectors(x, y, z, colatitudes, longitudes);
        Expect.Close(Spans.Generate(Count, i => Math.Atan2(double.Hypot(x[i], y[i]), z[i])), colatitudes, 5e-16);
        Expect.Close(Spans.Generate(Count, i => Math.Atan2(y[i], x[i])), longitudes, 5e-16);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-2.5)]
    public void One_value_beyond_a_limit_is_found_anywhere(double beyond) =>
        Assert.Equal(
            Spans.Generate(12, place => place == 11),
            Spans.Generate(12, place => Angles.AreWithin(Spans.Generate(11, i => i == place ? beyond : -2), 2))
        );

    private static (double[] X, double[] Y, double[] Z) Vectors(double[] lon, double[] lat)
    {
        var (x, y, z) = (new double[lon.Length], new double[lon.Length], new double[lon.Length]);
        Angles.ToVectors(lon, lat, x, y, z);
        return (x, y, z);
    }
}
