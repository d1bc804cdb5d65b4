namespace Zonal.Tests;

public class HarmonicConventionTests
{
    private static readonly HarmonicSeries Linear = HarmonicSeries.Expand(1, point => 1 + (2 * point.Z) + (3 * point.X));

    [Theory]
    [InlineData(Normalisation.FourPi, 1, 1.1547005384, 1.7320508076)]
    [InlineData(Normalisation.Schmidt, 1, 2, 3)]
    [InlineData(Normalisation.Orthonormal, 3.5449077018, 4.0933068318, 6.1399602477)]
    public void A_linear_function_has_the_known_real_coefficients(
        Normalisation normalisation,
        double constant,
        double zonal,
        double sectoral
    )
    {
        var convention = new HarmonicConvention(normalisation);
        Expect.Close(
            [constant, zonal, sectoral],
            new[] { (0, 0), (1, 0), (1, 1) }.Select(at => convention.Coefficient(Linear, at.Item1, at.Item2)),
            1e-10
        );
    }

    [Fact]
    public void A_linear_function_has_the_known_complex_coefficients() =>
        Expect.Close(
            [3.5449077018, 4.0933068318, -4.3416075273],
            new[] { (0, 0), (1, 0), (1, 1) }.Select(at => HarmonicConvention.ComplexCoefficient(Linear, at.Item1, at.Item2).Real),
            1e-10
        );

    [Fact]
    public void The_function_y_has_the_textbook_complex_coefficients()
    {
        // y = i √(2π/3) (Y₁⁻¹ + Y₁¹)
        var series = HarmonicSeries.Expand(1, point => point.Y);
        Assert.All(
            [-1, 1],
            order =>
                Assert.Equal(Math.Sqrt(Math.Tau / 3), HarmonicConvention.ComplexCoefficient(series, 1, order).Imaginary, 1e-12)
        );
    }

    [Fact]
    public void Converting_there_and_back_changes_nothing()
    {
        var convention = new HarmonicConvention(Normalisation.Schmidt, CondonShortley: true);
        Expect.Close(
            Linear.Coefficients,
            convention.Series(1, (k, m) => convention.Coefficient(Linear, k, m)).Coefficients,
            1e-15
        );
    }
}
