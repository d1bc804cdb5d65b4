using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

/// <summary>The tables are those of Dette, Melas and Pepelyshev (2005).</summary>
public class EfficiencyTests
{
    private const double LastDigit = 5.1e-4;

    private static readonly Direction[] Scattered =
    [
        .. Enumerable.Range(0, 60).Select(i => Direction.FromLonLat(i * i * 17.3, (i * 37 % 150) - 70)),
    ];
    private static readonly double[] Weights = [.. Scattered.Select((_, i) => 1.0 + (i % 5))];

    [Theory]
    [InlineData(1, 3, 1.000, 1.000, 1.000, 1.000, 1.000, 0.940, 0.500, 0.870, 0.667, 0.789)]
    [InlineData(1, 4, 0.997, 0.938, 0.994, 0.938, 0.957, 0.964, 0.600, 0.923, 0.750, 0.857)]
    [InlineData(1, 5, 0.993, 0.900, 0.986, 0.900, 0.931, 0.976, 0.667, 0.949, 0.800, 0.894)]
    [InlineData(1, 6, 0.989, 0.875, 0.979, 0.875, 0.913, 0.983, 0.714, 0.964, 0.833, 0.916)]
    [InlineData(1, 7, 0.986, 0.857, 0.973, 0.857, 0.900, 0.987, 0.750, 0.973, 0.857, 0.931)]
    [InlineData(2, 4, 0.991, 0.801, 0.982, 0.838, 0.851, 0.902, 0.229, 0.745, 0.331, 0.427)]
    [InlineData(2, 5, 0.987, 0.805, 0.974, 0.824, 0.831, 0.935, 0.323, 0.838, 0.435, 0.539)]
    [InlineData(2, 6, 0.981, 0.794, 0.964, 0.807, 0.811, 0.954, 0.399, 0.888, 0.512, 0.617)]
    [InlineData(2, 7, 0.976, 0.782, 0.955, 0.793, 0.796, 0.965, 0.461, 0.918, 0.571, 0.674)]
    [InlineData(2, 8, 0.972, 0.772, 0.947, 0.782, 0.785, 0.973, 0.511, 0.937, 0.617, 0.716)]
    [InlineData(3, 5, 0.980, 0.799, 0.961, 0.802, 0.803, 0.874, 0.094, 0.600, 0.146, 0.199)]
    [InlineData(3, 6, 0.975, 0.784, 0.953, 0.784, 0.787, 0.911, 0.155, 0.733, 0.223, 0.296)]
    [InlineData(3, 7, 0.970, 0.768, 0.944, 0.768, 0.772, 0.934, 0.214, 0.811, 0.292, 0.377)]
    [InlineData(3, 8, 0.965, 0.756, 0.936, 0.756, 0.760, 0.948, 0.269, 0.859, 0.352, 0.444)]
    [InlineData(3, 9, 0.961, 0.747, 0.929, 0.747, 0.751, 0.959, 0.318, 0.891, 0.404, 0.500)]
    [InlineData(4, 6, 0.969, 0.739, 0.942, 0.755, 0.761, 0.851, 0.035, 0.434, 0.057, 0.081)]
    [InlineData(4, 7, 0.965, 0.747, 0.936, 0.751, 0.753, 0.890, 0.067, 0.600, 0.102, 0.142)]
    [InlineData(4, 8, 0.961, 0.739, 0.929, 0.742, 0.743, 0.916, 0.103, 0.709, 0.149, 0.203)]
    [InlineData(4, 9, 0.956, 0.731, 0.922, 0.733, 0.734, 0.933, 0.142, 0.781, 0.196, 0.261)]
    [InlineData(4, 10, 0.952, 0.724, 0.915, 0.726, 0.727, 0.945, 0.180, 0.830, 0.240, 0.314)]
    public void Tables_2_and_3_hold_to_the_printed_digit(int degree, int rings, params double[] printed) =>
        Expect.Close(
            printed,
            new[] { DesignKind.Grid, DesignKind.EqualHeight }
                .Select(kind => Designs.Of(kind, degree, rings: rings).Ok().Efficiency)
                .SelectMany(found => new[] { found.D, found.E, found.A, found.Psi(-1, 2), found.Psi(-1, 3) }),
            LastDigit
        );

    [Fact]
    public void The_citrus_design_has_the_first_row_of_Table_4()
    {
        var found = Designs.Of(DesignKind.EqualHeight, 7, rings: 10, sectors: 36).Ok().Efficiency;
        Expect.Close(
            [0.003, 0.006, 0.008, 0.011, 0.013, 0.016, 0.019, 0.021, 0.024, 0.026, 0.149, 0.840],
            [.. Enumerable.Range(1, 10).Select(r => found.Psi(-1, r)), found.A, found.D],
            LastDigit
        );
    }

    [Fact]
    public void The_information_is_the_weighted_mean_of_the_harmonics_products()
    {
        var rows = Array.ConvertAll(Scattered, site => new Legendre(3).Harmonics(site.X, site.Y, site.Z));
        Expect.Close(
            Enumerable
                .Range(0, 256)
                .Select(k => rows.Zip(Weights, (row, weight) => weight * row[k / 16] * row[k % 16]).Sum() / Weights.Sum()),
            Information.Of(Points.Of(Scattered, Weights).Ok(), 3).Ok().Data,
            1e-13
        );
    }

    [Fact]
    public void The_variance_averages_to_the_number_of_coefficients_over_the_design()
    {
        var variance = Efficiency.Of(Points.Of(Scattered, Weights).Ok(), 3).Ok().Variance!;
        Assert.Equal(16, Scattered.Zip(Weights, (site, weight) => weight * variance.At(site)).Sum() / Weights.Sum(), 1e-10);
    }

    // Three rings of equal height have M = diag(1, 1/2, 5/4, 5/4), so the variance 1 + 6z² + 2.4(1 - z²) is 7 at a pole.
    [Fact]
    public void G_compares_the_largest_variance_anywhere() =>
        Assert.Equal(4 / 7.0, Designs.Of(DesignKind.EqualHeight, 1, rings: 3).Ok().Efficiency.G, 1e-10);

    [Fact]
    public void Phi_is_a_power_mean_from_the_least_eigenvalue_up()
    {
        var found = Designs.Of(DesignKind.EqualHeight, 1, rings: 3).Ok().Efficiency;
        Expect.Close(
            [0.5, 0.5, Math.Pow((1 + 4 + 1.28) / 4, -0.5), Math.Pow((1 + Math.Sqrt(0.5) + Math.Sqrt(5)) / 4, 2)],
            [found.Phi(double.NegativeInfinity), found.Phi(-1e300), found.Phi(-2), found.Phi(0.5)],
            1e-12
        );
    }

    // The variance of the chosen coefficients is their block of the whole inverse, so the traces add up.
    [Fact]
    public void Chosen_degrees_pay_for_fitting_the_others()
    {
        var points = Points.Of(Scattered, Weights).Ok();
        double Trace(params int[] degrees) => Efficiency.Of(points, 3, degrees).Ok().Eigenvalues.Sum(value => 1 / value);
        Assert.Equal(Trace(), Trace(0, 2) + Trace(1) + Trace(3), 1e-9);
    }

    // The axes of an icosahedron's vertices integrate every even harmonic below degree 6.
    [Fact]
    public void Axes_are_assessed_for_the_even_degrees()
    {
        var axes = Enumerable
            .Range(0, 5)
            .Select(i => Direction.FromLonLat(72 * i, Math.Atan(0.5) / Math.PI * 180))
            .Append(Direction.North);
        Expect.Close([1, 1, 1, 1, 1, 1], Efficiency.Of(Points.Of(axes, axial: true).Ok(), 2).Ok().Eigenvalues, 1e-12);
    }

    [Fact]
    public void Points_on_the_equator_are_singular_and_say_their_rank()
    {
        var found = Efficiency.Of(Points.Of(Enumerable.Range(0, 20).Select(i => Direction.FromLonLat(18 * i, 0))).Ok(), 2).Ok();
        Assert.Equal([0, 0, 0, 0, 0], [found.D, found.A, found.E, found.G, found.Phi(0.5)]);
        Assert.Contains("rank is 5 of 9", Assert.Single(found.Warnings), StringComparison.Ordinal);
    }

    // On an octahedron xy, yz and xz vanish, but degree 1 is orthogonal to the even degrees.
    [Fact]
    public void A_singular_design_can_still_determine_some_degrees()
    {
        var octahedron = Designs.Of(DesignKind.Lobatto, 1, sectors: 4).Ok();
        Assert.Equal(0, Efficiency.Of(octahedron, 2).Ok().E);
        Assert.Equal(1, Efficiency.Of(octahedron, 2, [1]).Ok().E, 1e-12);
    }

    [Fact]
    public void A_degree_beyond_the_series_is_refused() =>
        Efficiency.Of(Points.Of(Scattered).Ok(), 2, [3]).FailsWith("has 3", "0 to 2");

    [Fact]
    public void A_matrix_too_large_to_factor_is_refused() =>
        Efficiency.Of(Points.Of(Scattered).Ok(), 51).FailsWith("above degree 50");
}
