using Zonal.Numerics.Harmonics;

namespace Zonal.Numerics.Tests;

public class LegendreTests
{
    [Fact]
    public void The_low_degrees_are_the_textbook_polynomials_without_the_phase()
    {
        const double X = 0.36,
            Y = -0.48,
            Z = 0.8;
        double root3 = Math.Sqrt(3),
            root15 = Math.Sqrt(15);
        Expect.Close(
            [
                1,
                root3 * Y,
                root3 * Z,
                root3 * X,
                root15 * X * Y,
                root15 * Y * Z,
                Math.Sqrt(5) * ((3 * Z * Z) - 1) / 2,
                root15 * X * Z,
                root15 * ((X * X) - (Y * Y)) / 2,
            ],
            new Legendre(2).Harmonics(X, Y, Z),
            1e-15
        );
    }

    [Theory]
    [InlineData(86)]
    [InlineData(151)]
    [InlineData(1000)]
    [InlineData(Legendre.MaxDegree)]
    public void The_squares_of_one_degree_sum_to_its_dimension(int degree)
    {
        var table = new Legendre(degree);
        Assert.All(
            [0, 1e-3, 0.1, 0.377, 1, Math.PI / 2, 3],
            colatitude =>
            {
                var (sin, cos) = Math.SinCos(colatitude);
                var squares = Spans.SumOfSquares(table.Harmonics(0.6 * sin, 0.8 * sin, cos).AsSpan(HarmonicIndex.Span(degree)));
                Assert.Equal(1, squares / ((2 * degree) + 1), 1e-9);
            }
        );
    }

    [Fact]
    public void The_mean_of_a_zonal_function_over_a_belt_has_its_closed_form()
    {
        // ∫ Pₖ dz = (Pₖ₊₁ - Pₖ₋₁) / (2k + 1), and the table holds √(2k + 1) Pₖ.
        const int K = 69;
        var table = new Legendre(K + 1);
        double Integral(double colatitude) =>
            table.At(Math.Cos(colatitude), Math.Sin(colatitude)) is var p
                ? ((p[K + 1] / Math.Sqrt((2 * K) + 3)) - (p[K - 1] / Math.Sqrt((2 * K) - 1))) / Math.Sqrt((2 * K) + 1)
                : 0;
        Assert.Equal((Integral(0.2) - Integral(2.9)) / (Math.Cos(0.2) - Math.Cos(2.9)), table.MeanBetween(0.2, 2.9)[K], 1e-13);
    }
}
