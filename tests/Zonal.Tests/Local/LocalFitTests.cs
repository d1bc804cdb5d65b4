using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Zonal.Tests;

public class LocalFitTests
{
    [Theory]
    [InlineData(LocalKernel.Window)]
    [InlineData(LocalKernel.Tricube)]
    [InlineData(LocalKernel.Mclain)]
    public void Estimates_and_bands_are_those_of_dense_weighted_least_squares(LocalKernel kernel)
    {
        const int Count = 25;
        const double Span = 0.45;
        var data = Sites.Even(Count).Valued(site => Math.Sin(40 * site.X * site.X)) with
        {
            Weights = [.. Enumerable.Range(0, Count).Select(i => 1.0 + (i % 3))],
        };
        var delta = Math.Pow(10, Span) - 1;
        double Weight(double d) =>
            kernel switch
            {
                LocalKernel.Window => d <= Span ? 1 : 0,
                LocalKernel.Tricube => Math.Pow(Math.Max(0, 1 - Math.Pow(d / Span, 3)), 3),
                _ => Math.Exp(-d * d / Span / Span) / ((d * d) + delta),
            };
        var smoother = CreateMatrix.DenseOfRowVectors(
            data.Sites.Select(centre =>
            {
                var terms = CreateMatrix.Dense(Count, 3, (i, k) => Math.Pow(data.Sites[i].X - centre.X, k));
                var weighted = CreateMatrix.Dense(
                    3,
                    Count,
                    (k, i) => terms[i, k] * data.Weights[i] * Weight(Math.Abs(terms[i, 1]))
                );
                return (weighted * terms).Solve(weighted).Row(0);
            })
        );
        var (values, weights) = (CreateVector.Dense(data.Values), CreateMatrix.DenseOfDiagonalArray(data.Weights));
        var (residual, estimates) = (CreateMatrix.DenseIdentity<double>(Count) - smoother, smoother * values);
        var freedom = (weights * residual * weights.Inverse() * residual.Transpose()).Trace();
        var variances =
            (smoother * weights.Inverse() * smoother.Transpose()).Diagonal()
            * ((values - estimates) * (weights * (values - estimates)) / freedom);

        var bands = LocalFit
            .Of(
                data,
                new()
                {
                    Polynomial = LocalPolynomial.Quadratic,
                    Kernel = kernel,
                    Span = Span,
                }
            )
            .Ok()
            .Fitted.Bands;

        Expect.Close(estimates, bands.Select(band => band.Estimate), 1e-10);
        Expect.Close(
            estimates + (StudentT.InvCDF(0, 1, freedom, 0.975) * variances.PointwiseSqrt()),
            bands.Select(band => band.Upper),
            1e-8
        );
    }

    [Theory]
    [InlineData(LocalPolynomial.Constant, 0, 0)]
    [InlineData(LocalPolynomial.Linear, 1, 0)]
    [InlineData(LocalPolynomial.Quadratic, 1, 1)]
    public void A_polynomial_in_the_plane_is_reproduced(LocalPolynomial polynomial, double slope, double bend)
    {
        double Truth(Site at) => 2 + (slope * (at.X - (3 * at.Y))) + (bend * (at.X + at.Y) * (at.X - (2 * at.Y)));
        var at = Sites.Plane(20, 2).Sites;
        var fit = LocalFit
            .Of(
                Sites.Plane(80, 1).Valued(Truth),
                new()
                {
                    Polynomial = polynomial,
                    Span = 0.3,
                    Nearest = true,
                }
            )
            .Ok();
        Expect.Close(at.Select(Truth), fit.At(at).Select(band => band.Estimate), 1e-11);
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(359, -20)]
    public void On_the_sphere_the_squared_distance_from_a_centre_is_reproduced_there(double lon, double lat)
    {
        var centre = Direction.FromLonLat(lon, lat);
        var data = Sites.Sphere(150, 3).Valued(site => 7 + Math.Pow(Math.Acos(centre.Dot(site.Direction)), 2));
        var fit = LocalFit.Of(data, new() { Polynomial = LocalPolynomial.Quadratic, Span = 60 }).Ok();
        Assert.Equal(7, fit.At([Site.Of(centre)])[0].Estimate, 1e-11);
    }

    [Fact]
    public void Axes_have_one_estimate_at_both_ends()
    {
        var fit = LocalFit.Of(Sites.Sphere(100, 4, axial: true).Valued(site => site.X * site.Y), new() { Span = 40 }).Ok();
        var ends = fit.At([new(0.6, 0.8), new(-0.6, -0.8)]);
        Assert.Equal(ends[0].Estimate, ends[1].Estimate, 1e-12);
    }

    [Fact]
    public void The_span_gives_the_degrees_of_freedom_asked_for() =>
        Assert.Equal(
            6,
            LocalFit.Of(Sites.Even(40).Valued(site => site.X), new() { DegreesOfFreedom = 6 }).Ok().DegreesOfFreedom,
            1e-4
        );

    [Fact]
    public void Cross_validation_recovers_a_curve_and_its_noise()
    {
        var random = new Random(5);
        var fit = LocalFit.Of(Sites.Even(300).Valued(site => Math.Sin(6 * site.X) + Normal.Sample(random, 0, 0.2)), new()).Ok();
        Assert.InRange(fit.Noise, 0.17, 0.23);
        Assert.InRange(
            fit.Fitted.Where.Sites.Zip(fit.Fitted.Bands, (site, band) => Math.Pow(band.Estimate - Math.Sin(6 * site.X), 2))
                .Average(),
            0,
            0.01
        );
    }

    [Fact]
    public void A_site_with_too_few_neighbours_has_no_estimate_and_is_named()
    {
        var fit = LocalFit.Of(Sites.Line(0, 0.1, 0.2, 5).Valued(site => site.X), new() { Span = 1 }, Sites.Line(5, 4.5)).Ok();
        Assert.Equal([5, double.NaN], fit.Asked!.Bands.Select(band => Math.Round(band.Estimate, 10)));
        Assert.Contains(
            fit.Warnings,
            warning => warning.Contains("1 of the 2 sites of `at` (the first at x = 4.5)", StringComparison.Ordinal)
        );
    }
}
