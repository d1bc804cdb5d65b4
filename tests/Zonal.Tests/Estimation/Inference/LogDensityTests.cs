using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public class LogDensityTests
{
    private static readonly Direction Pole = Direction.FromLonLat(40, 30);

    [Fact]
    public void Laplaces_evidence_for_one_coefficient_is_close_to_the_exact_integral()
    {
        // The family exp(γ √3 z) has the normaliser sinh(κ)/κ, with κ = √3 γ.
        const double Count = 200,
            Moment = 0.5,
            Deviation = 0.8;
        var space = Subspace.Of(Symmetry.Axial, 1, evenOnly: false);
        var exact = PeakQuadrature.Of(
            gamma =>
                (Count * ((gamma * Moment) - Math.Log(Math.Sinh(Math.Sqrt(3) * gamma) / (Math.Sqrt(3) * gamma))))
                + MathNet.Numerics.Distributions.Normal.PDFLn(0, Deviation, gamma),
            0.001,
            3
        );
        using var store = new HessianStore(1);
        Assert.Equal(
            exact.LogIntegral,
            Laplace.Of(new PointLikelihood(space.OnGrid(space.Grid(60)), [Moment]), Count, [Deviation], [0], store)!.LogEvidence,
            5e-3
        );
    }

    [Fact]
    public void The_Hessian_of_another_amplitude_does_not_change_Laplaces_evidence()
    {
        var (space, random) = (Subspace.Of(Symmetry.None, 5, evenOnly: false), new SplitMix(6));
        var likelihood = new PointLikelihood(
            space.OnGrid(space.Grid(48)),
            Spans.Generate(space.Count, _ => 0.1 * random.Normal())
        );
        double Evidence(double deviation, HessianStore store) =>
            Laplace.Of(likelihood, 300, Spans.Generate(space.Count, _ => deviation), new double[space.Count], store)!.LogEvidence;
        using HessianStore fresh = new(space.Count),
            used = new(space.Count);
        Evidence(3, used);
        Assert.Equal(Evidence(0.1, fresh), Evidence(0.1, used), 1e-3);
    }

    [Fact]
    public void One_spectrums_evidence_on_the_comets_is_that_of_a_dense_NumPy_implementation()
    {
        var sample = DensitySample.Of(Fixtures.Comets, Rotation.Identity).Ok();
        var family = SpectrumFamily.ForDensities.Single(each => each.Name == "matern 3");
        double Evidence(Symmetry symmetry)
        {
            var fitter = new DensityFitter(sample, symmetry, [], 12);
            return fitter.Prepare(12).Ok()(new(family, 1, fitter.Levels), null).LogEvidence;
        }
        Expect.Close([6.126, 6.179], [Evidence(Symmetry.Axial), Evidence(Symmetry.None)], 0.01);
    }

    [Fact]
    public void The_estimate_is_positive_integrates_to_one_and_lies_in_its_band()
    {
        var fit = Estimate.Bayes(Decomposition.Of(Fixtures.Comets, Symmetry.Axial).Ok()).Ok();
        var (grid, bands) = (RingGrid.Gauss(90), fit.Surface.On(RingGrid.Gauss(90)));
        Assert.Equal(1, Spans.Dot(grid.NodeWeights(), [.. bands.Select(band => band.Estimate)]), 1e-10);
        Assert.All(bands, band => Assert.True(band.Lower > 0 && band.Lower < band.Estimate && band.Estimate < band.Upper));
        Expect.Close(fit.At(Fixtures.Probes).Select(band => band.Estimate), Fixtures.Probes.Select(fit.Coefficients.At), 1e-4);
    }

    [Theory]
    [InlineData(10, 0.7)]
    [InlineData(400, 0.15)]
    public void A_cluster_of_concentration_1000_has_the_peak_of_its_maximum_likelihood_fit(int count, double tolerance)
    {
        var random = new SplitMix(6);
        var points = Spans.Generate(
            count,
            _ =>
                Pole.Carry(
                    Direction.FromLonLat(
                        360 * random.Uniform(),
                        double.RadiansToDegrees(Math.Asin(1 + (Math.Log(random.Uniform()) / 1000)))
                    )
                )
        );
        var mean = Direction
            .FromVector(points.Sum(point => point.X), points.Sum(point => point.Y), points.Sum(point => point.Z))
            .Ok();
        var fit = Estimate.Bayes(Points.Of(points).Ok()).Ok();
        Assert.Equal(Math.Log(2 / (1 - points.Average(mean.Dot))), Math.Log(fit.At(mean).Estimate), tolerance);
        Assert.InRange(fit.At(mean.Opposite).Estimate, double.Epsilon, 1e-3);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void An_empty_half_gets_almost_no_mass_and_a_modest_band()
    {
        var fit = Estimate.Bayes(Points.Of(Fixtures.Sample(7, 500, point => point.Dot(Pole) > 0 ? 1 : 0)).Ok()).Ok();
        Assert.Equal(2, fit.At(Pole).Estimate, 0.7);
        Assert.InRange(fit.At(Pole.Opposite).Upper, 0, 0.5);
    }

    [Fact]
    public void Axes_give_an_even_density_whatever_their_signs()
    {
        var points = Fixtures.Sample(8, 200, point => Math.Exp(4 * (Math.Pow(point.Dot(Pole), 2) - 1)));
        var fit = Estimate.Bayes(Points.Of(points, axial: true).Ok()).Ok();
        var flipped = Estimate
            .Bayes(Points.Of(points.Select((point, i) => i % 2 == 0 ? point.Opposite : point), axial: true).Ok())
            .Ok();
        Expect.Close(
            fit.At(Fixtures.Probes).Numbers(),
            flipped.At(Fixtures.Probes.Select(point => point.Opposite)).Numbers(),
            1e-9
        );
    }

    [Fact]
    public void Weights_that_undo_a_tilt_give_a_flat_density_at_any_scale()
    {
        var points = Fixtures.Sample(9, 3000, point => (2 + point.Z) / 3);
        IEnumerable<double> Estimates(double scale) =>
            Estimate
                .Bayes(Points.Of(points, points.Select(point => scale / (2 + point.Z))).Ok())
                .Ok()
                .At(Fixtures.Probes)
                .Select(band => band.Estimate);
        Expect.Close(Fixtures.Probes.Select(_ => 1.0), Estimates(1), 0.08);
        Expect.Close(Estimates(1), Estimates(1024), 1e-12);
    }

    [Fact]
    public void The_fit_turns_with_the_data_and_the_axis()
    {
        var turned = Points.Of(Fixtures.Comets.Collect().Ok().Select(point => Pole.Carry(point.Direction))).Ok();
        var (fit, turnedFit) = (
            Estimate.Bayes(Decomposition.Of(Fixtures.Comets, Symmetry.Axial).Ok()).Ok(),
            Estimate.Bayes(Decomposition.Of(turned, Symmetry.Axial.About(Pole)).Ok()).Ok()
        );
        Assert.Equal(fit.Verdict!.LogBayesFactor, turnedFit.Verdict!.LogBayesFactor, 1e-6);
        Expect.Close(fit.At(Fixtures.Probes).Numbers(), turnedFit.At(Fixtures.Probes.Select(Pole.Carry)).Numbers(), 1e-6);
    }

    [Fact]
    public void Coarse_cells_do_not_broaden_the_density()
    {
        // Exact counts of a von Mises-Fisher density of concentration 12, whose width is about that of a cell.
        var (grid, fine) = (new CellGrid(8, 12), new CellGrid(8 * 40, 12 * 40));
        var counts = new double[grid.Count];
        foreach (
            var (ring, centre) in Enumerable
                .Range(0, fine.Count)
                .Select(i => (i / fine.Sectors, fine.Centre(i / fine.Sectors, i % fine.Sectors)))
        )
        {
            counts[grid.CellOf(centre)] += 1e5 * fine.Share(ring) * 24 * Math.Exp(12 * (centre.Dot(Pole) - 1));
        }
        Assert.Equal(24, Estimate.Bayes(Cells.OfCounts(counts, grid).Ok()).Ok().At(Pole).Estimate, 0.05);
    }

    [Fact]
    public void A_narrow_spike_on_a_flat_background_raises_the_degree()
    {
        var points = Fixtures.Sample(10, 1500, point => 0.02 + (0.98 * Math.Exp(400 * (point.Z - 1))));
        var fit = Estimate.Bayes(Decomposition.Of(Points.Of(points).Ok(), Symmetry.Axial).Ok(), new() { Degree = 8 }).Ok();
        Assert.Contains("finer than degree 8", Assert.Single(fit.Warnings), StringComparison.Ordinal);
        var sample = DensitySample.Of(Points.Of(points).Ok(), Rotation.Identity).Ok();
        var best = SpectrumSearch.Of(new DensityFitter(sample, Symmetry.Axial, SpectrumFamily.ForDensities, null)).Ok().Best;
        Assert.Equal(
            Math.Log(1 / (0.02 + (0.98 / 800))),
            ((SeriesSurface)best.Posterior().Surface).Mean.At(Direction.North),
            0.5
        );
    }

    [Fact]
    public void The_threads_change_no_bit()
    {
        Fit With(int threads) =>
            Workers.Limited(threads, () => Estimate.Bayes(Decomposition.Of(Fixtures.Comets, Symmetry.Mirror).Ok()).Ok());
        Assert.Equal(With(1).Surface, With(3).Surface);
    }

    [Fact]
    public void The_log_link_refuses_the_histosplines_options() =>
        Estimate.Bayes(Fixtures.Comets, new() { Link = Link.Log, Truncation = 3 }).FailsWith("`link=identity`");
}
