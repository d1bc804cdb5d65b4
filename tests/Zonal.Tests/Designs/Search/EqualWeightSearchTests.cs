using MathNet.Numerics.LinearAlgebra;

namespace Zonal.Tests;

public class EqualWeightSearchTests
{
    [Theory]
    [InlineData(0, null)]
    [InlineData(1, null)]
    [InlineData(2, null)]
    [InlineData(3, null)]
    [InlineData(5, null)]
    [InlineData(7, 360)]
    public void Equal_weights_reach_the_identity(int degree, int? points)
    {
        var design = Designs.Of(DesignKind.EqualWeight, degree, points).Ok();
        var information = DenseInformation.Mean(degree, design.Sites);
        Assert.InRange((information - Matrix<double>.Build.DenseIdentity(information.RowCount)).FrobeniusNorm(), 0, 1e-10);
        Assert.InRange(design.Sites.Length, points ?? 1, points ?? ((1.1 * ((2 * degree * degree) + (2 * degree) + 2)) + 4));
        Assert.Empty(design.Warnings);
    }

    [Fact]
    public void Four_points_for_degree_one_are_a_regular_tetrahedron()
    {
        var sites = Designs.Of(DesignKind.EqualWeight, 1, 4).Ok().Sites;
        Expect.Close([-1.0 / 3, -1.0 / 3, -1.0 / 3], sites.Skip(1).Select(sites[0].Dot), 1e-10);
    }

    [Fact]
    public void Too_few_points_for_the_identity_beat_the_spiral_and_come_with_a_warning()
    {
        var design = Designs.Of(DesignKind.EqualWeight, 3, 18).Ok();
        var spiral = Math.Pow(DenseInformation.Mean(3, Tangents.Spiral(18)).Determinant(), 1.0 / 16);
        Assert.InRange(design.Efficiency.D, spiral + 0.01, 0.9999);
        Assert.Contains("no 18 equally weighted points", Assert.Single(design.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(7, 63, "64")]
    [InlineData(26, null, "0 to 25")]
    [InlineData(7, 20_001, "at most 20,000")]
    public void Sizes_past_the_limits_are_refused(int degree, int? points, string message) =>
        Designs.Of(DesignKind.EqualWeight, degree, points).FailsWith(message);
}
