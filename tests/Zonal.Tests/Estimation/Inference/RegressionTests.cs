using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public class RegressionTests
{
    private static readonly Direction Pole = Direction.FromLonLat(300, -20);
    private static readonly Direction[] Uneven = Fixtures.Sample(16, 120, point => (1.2 + point.X) / 2.2);

    [Fact]
    public void The_Gram_matrix_from_moments_is_the_designs()
    {
        var (space, table, weights) = (
            Subspace.Of(Symmetry.None, 5, evenOnly: false),
            new Legendre(5),
            Spans.Generate(120, i => 1.0 + (i % 3))
        );
        var design = CreateMatrix.DenseOfRowArrays(
            Uneven.Select(site => space.Coordinates(table.Harmonics(site.X, site.Y, site.Z)))
        );
        var shares = CreateVector.Dense(weights) / 2;
        var centred = design - CreateVector.Dense(120, 1.0).OuterProduct(shares * design / 120);
        var (gram, right, _, _, _, _) = ValueMoments
            .Of(Points.Of(Uneven, weights, Noisy(Uneven, site => site.Y)).Ok(), 5)
            .Ok()
            .Centred(new(space));
        Expect.Close(
            (centred.Transpose() * CreateMatrix.DenseOfDiagonalVector(shares) * centred).ToRowMajorArray(),
            gram.Data,
            1e-10
        );
        Expect.Close(shares.PointwiseMultiply(CreateVector.Dense(Noisy(Uneven, site => site.Y))) * centred, right, 1e-10);
    }

    [Theory]
    [InlineData("general")]
    [InlineData("c3")]
    public void The_kernel_and_the_series_forms_agree_with_weights_and_repeated_sites(string name)
    {
        const double Ratio = 0.2;
        Direction[] sites = [.. Uneven, .. Uneven[..30]];
        var symmetry = Symmetry.Parse(name)?.About(Pole) ?? Symmetry.None;
        var source = LinearSample
            .Of(Points.Of(sites, sites.Select((_, i) => 1.0 + (i % 4)), Noisy(sites, site => 5 + (site.X * site.Z))).Ok())
            .Ok();
        var variances = Spans.Generate(9, k => k == 0 ? 0 : Math.Exp(-k));
        var model = GaussianModel.Of(source.UpTo(symmetry, 8).Ok().In(symmetry, 8), 0).Ok();
        var prior = SeriesPrior.Isotropic(model.Data.Subspace, variances);
        var kernel = new SiteKernel(Manifold.Sphere, variances, symmetry, source.Sites!);

        Assert.Equal(model.Profile(prior).LogLikelihood(Ratio), kernel.Profile().LogLikelihood(Ratio), 1e-6);
        var series = model.Posterior(prior, model.Profile(prior), NoiseRatios.Known(Ratio));
        var kriged = new KrigingSurface(kernel, Ratio, kernel.Profile().Scale(Ratio));
        Expect.Close(
            series.At(PointBatch.Columns(Fixtures.Probes)).Numbers(),
            kriged.At(PointBatch.Columns(Fixtures.Probes)).Numbers(),
            1e-7
        );
        Expect.Close(series.Series().Coefficients, kriged.Series().Coefficients, 1e-7);
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1, 273.15)]
    public void The_fit_scales_and_shifts_with_the_values_and_the_evidence_stays(double scale, double shift)
    {
        var values = Noisy(Uneven, site => (site.Z * site.Z) + (0.1 * site.X));
        Fit Of(IEnumerable<double> measured) =>
            Estimate.Bayes(Decomposition.Of(Points.Of(Uneven, values: measured).Ok(), Symmetry.Axial).Ok()).Ok();
        var (fit, changed) = (Of(values), Of(values.Select(value => (scale * value) + shift)));
        Assert.Equal(fit.Verdict!.LogBayesFactor, changed.Verdict!.LogBayesFactor, 1e-7);
        Expect.Close(
            fit.At(Fixtures.Probes).Numbers(),
            changed.At(Fixtures.Probes).Numbers().Select(value => (value - shift) / scale),
            1e-8
        );
    }

    [Fact]
    public void The_fit_turns_with_the_sites_and_the_axis()
    {
        var values = Noisy(Uneven, site => Math.Sin(3 * site.Z) + (0.2 * site.Y));
        Expect.Close(
            Estimate
                .Bayes(Decomposition.Of(Points.Of(Uneven, values: values).Ok(), Symmetry.Axial).Ok())
                .Ok()
                .At(Fixtures.Probes)
                .Numbers(),
            Estimate
                .Bayes(
                    Decomposition.Of(Points.Of(Uneven.Select(Pole.Carry), values: values).Ok(), Symmetry.Axial.About(Pole)).Ok()
                )
                .Ok()
                .At(Fixtures.Probes.Select(Pole.Carry))
                .Numbers(),
            1e-7
        );
    }

    [Theory]
    [InlineData("bayes")]
    [InlineData("spline")]
    public void A_grid_with_repeated_poles_and_meridians_gives_the_function(string method)
    {
        Direction[] grid =
        [
            .. from lat in Enumerable.Range(-3, 7)
            from lon in Enumerable.Range(-6, 13)
            select Direction.FromLonLat(30 * lon, 30 * lat),
        ];
        Expect.Close(
            Fixtures.Probes.Select(point => point.Z),
            By(method, Points.Of(grid, values: grid.Select(site => site.Z)).Ok())
                .At(Fixtures.Probes)
                .Select(band => band.Estimate),
            method == "bayes" ? 1e-6 : 0.01
        );
    }

    [Theory]
    [InlineData("bayes")]
    [InlineData("spline")]
    public void A_constant_comes_back_as_it_is(string method) =>
        Assert.All(
            By(method, Points.Of(Uneven[..20], values: Enumerable.Repeat(5.0, 20)).Ok()).At(Fixtures.Probes).Numbers(),
            value => Assert.Equal(5, value, 1e-9)
        );

    [Theory]
    [InlineData("bayes")]
    [InlineData("spline")]
    public void A_survey_two_degrees_across_is_resolved(string method)
    {
        var random = new SplitMix(17);
        static double Hills(Direction site) => Math.Sin(4 * site.Longitude) * Math.Cos(3 * site.Latitude);
        var sites = Spans.Generate(300, _ => Direction.FromLonLat(10 + (2 * random.Uniform()), 45 + (2 * random.Uniform())));
        var errors = By(method, Points.Of(sites[..250], values: Noisy(sites[..250], Hills)).Ok())
            .At(sites[250..])
            .Select((band, i) => Math.Pow(band.Estimate - Hills(sites[250 + i]), 2));
        Assert.InRange(Math.Sqrt(errors.Average()), 0, 0.1);
    }

    [Theory]
    [InlineData(PriorKind.Adaptive)]
    [InlineData(PriorKind.Truncated)]
    public void More_sites_than_the_kernel_takes_are_fitted_from_their_moments(PriorKind prior)
    {
        var sites = Fixtures.Sample(18, 3000, _ => 1);
        var points = Points.Of(sites, values: Noisy(sites, site => Math.Exp(site.Dot(Pole)))).Ok();
        var fit = Estimate
            .Bayes(
                Decomposition.Of(points, Symmetry.Axial.About(Pole)).Ok(),
                new() { Prior = prior, Degree = prior == PriorKind.Truncated ? 12 : null }
            )
            .Ok();
        Assert.InRange(fit.Verdict!.Probability, 0.99, 1);
        Expect.Close(
            Fixtures.Probes.Select(point => Math.Exp(point.Dot(Pole))),
            fit.At(Fixtures.Probes).Select(band => band.Estimate),
            0.03
        );
    }

    [Fact]
    public void A_free_axis_is_found_from_values()
    {
        var points = Points.Of(Uneven, values: Noisy(Uneven, site => Math.Cos(4 * site.Dot(Pole)))).Ok();
        var fit = Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial.AboutAnyAxis()).Ok()).Ok();
        var verdict = fit.Verdict!;
        Expect.Symmetric(fit);
        Assert.InRange(verdict.AxisRadius!.Value, verdict.Symmetry.Axis.AngleTo(Pole.AsAxis) / 1.5, 2);
    }

    [Fact]
    public void Restricted_likelihood_recovers_the_noise()
    {
        var sites = Fixtures.Sample(19, 500, _ => 1);
        var fit = Estimate
            .Spline(
                Points.Of(sites, values: Noisy(sites, site => site.X * site.Y)).Ok(),
                new() { Criterion = SmoothingCriterion.Reml, Order = 3.5 }
            )
            .Ok();
        Assert.Equal(0.1, fit.Diagnostics.ToDictionary()["noise_sd"], 0.01);
    }

    [Fact]
    public void Cells_with_values_give_a_regression()
    {
        var sites = Fixtures.Sample(20, 4000, _ => 1);
        var fit = Estimate
            .Bayes(Cells.Of(Points.Of(sites, values: Noisy(sites, site => 10 + site.X)).Ok(), new(12, 20)).Ok())
            .Ok();
        Expect.Close(Fixtures.Probes.Select(point => 10 + point.X), fit.At(Fixtures.Probes).Select(band => band.Estimate), 0.03);
    }

    [Fact]
    public void Three_values_are_too_few() =>
        Estimate.Bayes(Points.Of(Uneven[..3], values: [1, 2, 3]).Ok()).FailsWith("at least 4");

    private static Fit By(string method, Sample sample) =>
        (method == "bayes" ? Estimate.Bayes(sample) : Estimate.Spline(sample)).Ok();

    private static double[] Noisy(Direction[] sites, Func<Direction, double> truth)
    {
        var random = new SplitMix(21);
        return Array.ConvertAll(sites, site => truth(site) + (0.1 * random.Normal()));
    }
}
