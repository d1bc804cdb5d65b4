using Zonal.Numerics;

namespace Zonal.Tests;

public class ManifoldEstimateTests
{
    public static TheoryData<string, string> Planted =>
        new()
        {
            { "circle", "c3" },
            { "circle", "mirror" },
            { "torus", "uniform@2" },
            { "rotations", "d3'" },
            { "rotations", "axial" },
            { "S3", "axial" },
            { "sphere x circle", "axial" },
        };

    [Theory]
    [MemberData(nameof(Planted))]
    public void A_density_is_recovered_and_its_symmetry_found_or_rejected(string name, string group)
    {
        var (manifold, symmetry) = (Manifolds.Named(name), Manifolds.Posed(Manifolds.Named(name), group));
        Fit From(Func<double[][], double[]> log, int sample = 0) =>
            Estimate.Bayes(Decomposition.Of(Draw(manifold, log, 1500, sample), symmetry, 2).Ok()).Ok();
        var (log, probes) = (Function(manifold, symmetry), Manifolds.Sample(manifold, 1, 3000));
        var fit = From(log);
        var (truth, bands) = (Array.ConvertAll(log(probes), Math.Exp), fit.At(probes).Ok());
        Spans.Scale(truth, 1 / truth.Average());
        // One sample in twenty looks asymmetric by chance, so on the circle, where fits are quick, ten are averaged.
        var others = Enumerable.Range(1, manifold.Dimension == 1 ? 9 : 0).Select(sample => From(log, sample));
        Assert.InRange(others.Prepend(fit).Average(each => each.Verdict!.Probability), 0.8, 1);
        Assert.InRange(
            bands.Select((band, i) => Math.Pow(band.Estimate - truth[i], 2)).Average(),
            0,
            0.1 * truth.Average(value => Math.Pow(value - 1, 2))
        );
        Assert.InRange(From(Function(manifold, Symmetry.None, 2)).Verdict!.Probability, 0, 0.01);
    }

    // A fit of few coefficients covers nearly everywhere or misses widely, so coverage is a mean over manifolds and samples.
    [Fact]
    public void The_bands_of_symmetric_densities_are_neither_narrow_nor_wide()
    {
        const int Samples = 3;
        IEnumerable<double> Coverages(string name, string group)
        {
            var (manifold, symmetry) = (Manifolds.Named(name), Manifolds.Posed(Manifolds.Named(name), group));
            var (log, probes) = (Function(manifold, symmetry), Manifolds.Sample(manifold, 1, 20_000));
            var heights = Array.ConvertAll(log(probes), Math.Exp);
            var mean = heights.Average();
            var truth = Array.ConvertAll(heights[..500], height => height / mean);
            return Sampled(manifold, log, 500 * Samples)
                .Chunk(500)
                .Take(Samples)
                .Select(points => Estimate.Bayes(Decomposition.Of(Points.On(manifold, points).Ok(), symmetry, 2).Ok()).Ok())
                .Select(fit => fit.At(probes[..truth.Length]).Ok())
                .Select(bands => truth.Where((value, i) => bands[i].Lower < value && value < bands[i].Upper).Sum() / truth.Sum());
        }
        Assert.InRange(
            ((IEnumerable<object[]>)Planted).SelectMany(row => Coverages((string)row[0], (string)row[1])).Average(),
            0.9,
            0.99
        );
    }

    [Theory]
    [MemberData(nameof(Planted))]
    public void Values_are_recovered_and_their_symmetry_found_or_rejected(string name, string group)
    {
        var (manifold, symmetry) = (Manifolds.Named(name), Manifolds.Posed(Manifolds.Named(name), group));
        var (sites, probes, truth) = (
            Manifolds.Sample(manifold, 2, 200),
            Manifolds.Sample(manifold, 3, 50),
            Function(manifold, symmetry)
        );
        Fit From(Func<double[][], double[]> function) =>
            Estimate.Bayes(Decomposition.Of(Measure(manifold, sites, function), symmetry, 2).Ok()).Ok();
        var fit = From(truth);
        Assert.InRange(fit.Verdict!.Probability, 0.9, 1);
        Expect.Close(truth(probes), fit.At(probes).Ok().Select(band => band.Estimate), 0.1);
        Assert.InRange(From(Function(manifold, Symmetry.None, 2)).Verdict!.Probability, 0, 0.01);
    }

    [Theory]
    [InlineData("circle")]
    [InlineData("torus")]
    [InlineData("rotations")]
    [InlineData("S3")]
    [InlineData("sphere x circle")]
    public void Turning_the_data_turns_the_fit_and_a_density_integrates_to_one(string name)
    {
        var manifold = Manifolds.Named(name);
        var turn = Rotation.Towards(Direction.FromLonLat(70, 10), 33);
        double[] Turned(double[] point) =>
            [
                .. manifold.Factors.SelectMany(
                    (factor, i) =>
                        point[manifold.Span(i)] switch
                        {
                            [var cos, var sin] => [(0.6 * cos) - (0.8 * sin), (0.8 * cos) + (0.6 * sin)],
                            [var x, var y, var z] => SphereFactor.Vector(turn * new Direction(x, y, z)),
                            var four => RotationFactor.Vector(turn * RotationFactor.Of(four)),
                        }
                ),
            ];
        var (log, probes) = (Function(manifold, Symmetry.None, 1), Manifolds.Sample(manifold, 4, 20));
        var points = Sampled(manifold, log, 200);
        Fit Holds(Func<double[][], Fit> fit, double tolerance)
        {
            var unturned = fit(points);
            Expect.Close(
                unturned.At(probes).Ok().Numbers(),
                fit(Array.ConvertAll(points, Turned)).At(probes.Select(Turned)).Ok().Numbers(),
                tolerance
            );
            return unturned;
        }
        var density = Holds(sites => Estimate.Bayes(Points.On(manifold, sites).Ok()).Ok(), 1e-3);
        Holds(sites => Estimate.Bayes(Measure(manifold, sites, _ => log(points))).Ok(), 1e-6);

        var quadrature = new Basis(manifold, Symmetry.None, 1);
        Assert.Equal(1, Spans.Dot(quadrature.OnGrid(24).Weights, density.Surface.Estimates(quadrature.Nodes(24))), 1e-5);
    }

    [Fact]
    public void A_slight_breach_of_a_large_group_is_not_taken_for_symmetry()
    {
        // The breach adds about 200 (1/8)² / 0.2² = 78 to a χ² on 9 degrees of freedom.
        var (manifold, random) = (Manifold.Rotations, new SplitMix(17));
        var (symmetry, sites) = (Symmetry.Tetrahedral.From(Side.Right), Manifolds.Sample(manifold, 18, 200));
        var values = Function(manifold, symmetry, 4)(sites)
            .Zip(
                Function(manifold, Symmetry.None, 1)(sites),
                (planted, breach) => (2 * planted) + (breach / 4) + (0.2 * random.Normal())
            );
        var fit = Estimate.Bayes(Decomposition.Of(Points.On(manifold, sites, values: [.. values]).Ok(), symmetry, 2).Ok()).Ok();
        Assert.InRange(fit.Verdict!.Probability, 0, 0.01);
        Assert.EndsWith("nearly tetrahedral", fit.Evidence.MaxBy(model => model.Probability)!.Spectrum, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Side.Left)]
    [InlineData(Side.Right)]
    public void Turning_rotations_and_their_symmetry_together_keeps_the_evidence(Side side)
    {
        var (manifold, axis) = (Manifold.Rotations, Direction.FromLonLat(70, 10));
        var (turn, symmetry) = (Rotation.Towards(axis, 33), Symmetry.Dihedral(3).From(side));
        var sites = Manifolds.Sample(manifold, 16, 100);
        var values = Function(manifold, symmetry)(sites);
        double[] Turned(double[] point) =>
            RotationFactor.Vector(side == Side.Left ? turn * RotationFactor.Of(point) : RotationFactor.Of(point) * turn.Inverse);
        double Evidence(double[][] at, Symmetry posed) =>
            Estimate.Bayes(Decomposition.Of(Measure(manifold, at, _ => values), posed, 2).Ok()).Ok().Verdict!.LogBayesFactor;
        Assert.Equal(Evidence(sites, symmetry), Evidence(Array.ConvertAll(sites, Turned), symmetry.About(axis, 33)), 1e-4);
    }

    [Theory]
    [InlineData("circle")]
    [InlineData("rotations")]
    [InlineData("S4")]
    public void The_kernel_and_the_basis_forms_agree(string name)
    {
        const double Ratio = 0.05;
        var manifold = Manifolds.Named(name);
        var source = LinearSample
            .Of(Measure(manifold, Manifolds.Sample(manifold, 5, 80), Function(manifold, Symmetry.None, 2)))
            .Ok();
        double[] variances = [0, 0.3, 0.05, 0.01];
        var model = GaussianModel.Of(source.UpTo(Symmetry.None, 3).Ok().In(Symmetry.None, 3), flatDegree: 0).Ok();
        var (prior, kernel, probes) = (
            SeriesPrior.Isotropic(model.Data.Subspace, variances),
            new SiteKernel(manifold, variances, Symmetry.None, source.Sites!),
            PointBatch.Columns(Manifolds.Sample(manifold, 6, 9), manifold.Width)
        );
        Assert.Equal(kernel.Profile().LogLikelihood(Ratio), model.Profile(prior).LogLikelihood(Ratio), 1e-5);
        Expect.Close(
            new KrigingSurface(kernel, Ratio, kernel.Profile().Scale(Ratio)).At(probes).Numbers(),
            model.Posterior(prior, model.Profile(prior), NoiseRatios.Known(Ratio)).At(probes).Numbers(),
            1e-6
        );
    }

    [Theory]
    [InlineData("circle")]
    [InlineData("rotations")]
    public void The_spline_recovers_values_and_densities(string name)
    {
        var manifold = Manifolds.Named(name);
        var (truth, probes) = (Function(manifold, Symmetry.None, 1), Manifolds.Sample(manifold, 7, 200));
        Expect.Close(
            truth(probes),
            Estimate
                .Spline(Measure(manifold, Manifolds.Sample(manifold, 8, 500), truth))
                .Ok()
                .At(probes)
                .Ok()
                .Select(band => band.Estimate),
            0.3
        );
        var density = Array.ConvertAll(truth(probes), Math.Exp);
        Assert.InRange(
            MathNet.Numerics.Statistics.Correlation.Pearson(
                density,
                Estimate.Spline(Draw(manifold, truth, 3000)).Ok().At(probes).Ok().Select(band => band.Estimate)
            ),
            0.9,
            1
        );
    }

    [Fact]
    public void In_nine_dimensions_the_log_link_is_refused_and_the_identity_link_finds_the_axis()
    {
        var manifold = Manifolds.Named("S9");
        var points = Points.On(manifold, Manifolds.Sample(manifold, 9, 2000, point => (1 + point[^1]) / 2)).Ok();
        Estimate.Bayes(points).FailsWith("limited to 4 dimensions", "link=identity");
        var fit = Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial, 2).Ok(), new() { Link = Link.Identity }).Ok();
        Assert.InRange(fit.Verdict!.Probability, 0.9, 1);
        Assert.Equal(
            1.6,
            fit.At(
                    [
                        [0.8, 0, 0, 0, 0, 0, 0, 0, 0, 0.6],
                    ]
                )
                .Ok()[0]
                .Estimate,
            0.15
        );
    }

    [Fact]
    public void Negating_every_second_quaternion_changes_nothing()
    {
        var (points, probes) = (
            Sampled(Manifold.Rotations, Function(Manifold.Rotations, Symmetry.None, 1), 100),
            Manifolds.Sample(Manifold.Rotations, 10, 9)
        );
        IEnumerable<double> Fitted(IEnumerable<double[]> quaternions) =>
            Estimate.Bayes(Points.On(Manifold.Rotations, quaternions).Ok(), new() { Degree = 2 }).Ok().At(probes).Ok().Numbers();
        Expect.Close(
            Fitted(points),
            Fitted(points.Select((point, i) => i % 2 == 0 ? point : Array.ConvertAll(point, part => -part))),
            1e-7
        );
    }

    [Fact]
    public void On_the_circle_the_energy_of_degree_one_is_Rayleighs_statistic()
    {
        var points = Manifolds.Sample(Manifold.Circle, 11, 50);
        var first = Decomposition.Of(Points.On(Manifold.Circle, points).Ok(), Symmetry.Mirror).Ok().Energy[0];
        Expect.Close(
            [100 * Math.Pow(points.Average(point => point[0]), 2), 100 * Math.Pow(points.Average(point => point[1]), 2)],
            [first.Invariant, first.Residual],
            1e-12
        );
    }

    // A random function with the symmetry, of mean square one quarter.
    private static Func<double[][], double[]> Function(Manifold manifold, Symmetry symmetry, int degree = 3)
    {
        var (basis, random) = (new Basis(manifold, symmetry, degree), new SplitMix(12));
        double[] series = [0, .. Factor.Unit([.. basis.Degrees.Select(k => random.Normal() / (k * k))]).Select(part => part / 2)];
        return points => basis.Values(series, PointBatch.Columns(points, manifold.Width));
    }

    private static double[][] Sampled(Manifold manifold, Func<double[][], double[]> log, int count, int sample = 0)
    {
        var seed = 13 + (100 * (ulong)sample);
        var (candidates, random) = (Manifolds.Sample(manifold, seed, 12 * count), new SplitMix(seed + 1));
        var logs = log(candidates);
        var ceiling = logs.Max();
        return [.. candidates.Where((_, i) => random.Uniform() < Math.Exp(logs[i] - ceiling)).Take(count)];
    }

    private static Points Draw(Manifold manifold, Func<double[][], double[]> log, int count, int sample = 0) =>
        Points.On(manifold, Sampled(manifold, log, count, sample)).Ok();

    private static Points Measure(Manifold manifold, double[][] sites, Func<double[][], double[]> truth)
    {
        var random = new SplitMix(15);
        return Points.On(manifold, sites, values: truth(sites).Select(value => value + (0.03 * random.Normal()))).Ok();
    }
}
