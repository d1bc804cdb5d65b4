using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public sealed class RobustnessTests
{
    private static readonly Direction[] Sites =
    [
        .. Enumerable.Range(0, 30).Select(i => Direction.FromLonLat(137.5 * i, (i * 37 % 150) - 70)),
    ];

    private static readonly Robustness Found = Robustness
        .Of(Points.Of(Sites, Sites.Select((_, i) => 1.0 + (i % 4))).Ok(), 2, new() { Runs = 50, Variance = site => 2 + site.Z })
        .Ok();

    private static readonly Matrix<double> Z = Matrix<double>.Build.DenseOfRowArrays(
            Sites.Select(at => new Legendre(2).Harmonics(at.X, at.Y, at.Z))
        ),
        M = Matrix<double>.Build.DenseOfDiagonalArray(Found.Layout.Design),
        P = Matrix<double>.Build.DenseOfDiagonalArray(Found.Layout.Shares),
        Q = Z * (Z.Transpose() * M * Z).Inverse() * Z.Transpose();

    // Proposition 3, with its N x N matrices.
    [Fact]
    public void Both_criteria_agree_with_the_dense_formulas()
    {
        var (g, residual) = (
            Vector<double>.Build.DenseOfEnumerable(Sites.Select(at => 2 + at.Z)),
            (Q * M) - Matrix<double>.Build.DenseIdentity(30)
        );
        var variance = (Q * P * Q * M).Diagonal() * g;
        Expect.Close(
            [
                variance,
                (Q * P * Q * M * P.Inverse() * M).Trace(),
                variance + (50 * (P.Diagonal() * g)),
                (residual * P.Inverse() * residual.Transpose() * P).Trace(),
            ],
            [Found.Estimation.Variance, Found.Estimation.Dependence, Found.Prediction.Variance, Found.Prediction.Dependence],
            1e-10
        );
    }

    // Theorem 4.
    [Fact]
    public void The_least_favourable_bias_is_admissible_and_attains_the_largest_loss()
    {
        var f = Vector<double>.Build.DenseOfEnumerable(Found.LeastFavourableBias);
        var largest = (
            P.PointwiseSqrt() * ((Q * M) - Matrix<double>.Build.DenseIdentity(30)) * P.Inverse().PointwiseSqrt()
        ).L2Norm();
        Expect.Close(
            [0, 1, Found.Estimation.Bias, Found.Estimation.Bias],
            [(Z.Transpose() * P * f).L2Norm(), f * P * f, (f * M * Q * P * Q * M * f) + 1, largest * largest],
            1e-10
        );
    }

    // Proposition 4.
    [Fact]
    public void The_minimax_weights_allot_every_run_and_attain_their_variance()
    {
        var r = (Q * P * Q * M).Diagonal();
        Assert.Equal(1, Found.Layout.Design.Zip(Found.MinimaxWeights, (m, w) => m / w).Sum(), 1e-12);
        Assert.Equal(Sites.Select((at, i) => r[i] * Found.MinimaxWeights[i] * (2 + at.Z)).Sum(), Found.MinimaxVariance, 1e-10);
        Assert.True(Found.MinimaxVariance < Found.Estimation.Variance);
    }

    // (5.2), for the three axes given twice, and for the octahedron.
    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 4)]
    public void An_exact_design_has_the_minimax_loss(bool axial, int coefficients)
    {
        Direction[] axes = [Direction.North, Direction.FromLonLat(0, 0), Direction.FromLonLat(90, 0)];
        var found = Robustness.Of(Points.Of([.. axes, .. axes.Select(axis => axis.Opposite)], axial: axial).Ok(), 1).Ok();
        Expect.Close(
            [1, coefficients, coefficients],
            [found.Estimation.Bias, found.Estimation.Variance, found.Estimation.Dependence],
            1e-12
        );
        Assert.Equal(axial ? 3 : 6, found.Sites.Length);
        Assert.Empty(found.LeastFavourableBias);
    }

    [Fact]
    public void Sites_on_the_equator_share_the_sphere_as_lunes() =>
        Expect.Close(
            [160 / 360.0, 45 / 360.0, 155 / 360.0],
            SiteShares.Nearest([Direction.FromLonLat(0, 0), Direction.FromLonLat(50, 0), Direction.FromLonLat(90, 0)]),
            1e-3
        );
}
