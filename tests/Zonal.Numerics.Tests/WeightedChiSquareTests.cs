using MathNet.Numerics;

namespace Zonal.Numerics.Tests;

public class WeightedChiSquareTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(200)]
    public void One_term_has_the_gamma_tail_to_nine_digits_however_far_out(double freedom) =>
        Assert.All(
            [1e-6, 0.5, freedom, 1.4 * freedom, 30, 900],
            x =>
                Assert.Equal(
                    1,
                    new WeightedChiSquare([(0.1, freedom)], 2).Tail(2 + (0.1 * x))
                        / SpecialFunctions.GammaUpperRegularized(freedom / 2, x / 2),
                    1e-9
                )
        );

    [Fact]
    public void Two_exponential_terms_have_their_closed_form() =>
        Assert.All(
            [0.1, 8, 100],
            x =>
                Assert.Equal(
                    1,
                    new WeightedChiSquare([(3, 2), (1, 2)]).Tail(x) / ((1.5 * Math.Exp(-x / 6)) - (0.5 * Math.Exp(-x / 2))),
                    1e-9
                )
        );

    [Fact]
    public void A_tail_is_never_zero() => Assert.InRange(new WeightedChiSquare([(1, 3)]).Tail(1e10), double.Epsilon, 1e-299);
}
