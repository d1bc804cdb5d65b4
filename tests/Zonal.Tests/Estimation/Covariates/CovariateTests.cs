using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics;

namespace Zonal.Tests;

public class CovariateTests
{
    private static readonly string[] Soils = ["clay", "loam", "sand"];

    [Theory]
    [InlineData("sphere", false)]
    [InlineData("sphere", true)]
    [InlineData("circle", false)]
    [InlineData("rotations", true)]
    public void Effects_and_bands_are_those_of_dense_universal_kriging(string name, bool isKernel)
    {
        const double Ratio = 0.1;
        double[] variances = [0, 0.3, 0.05, 0.01];
        var manifold = name == "sphere" ? Manifold.Sphere : Manifolds.Named(name);
        double[][] distinct = Manifolds.Sample(manifold, 1, 70);
        var (points, design, values) = Survey(manifold, [.. distinct, .. distinct[..20]]);
        var (probes, probeDesign, _) = Survey(manifold, Manifolds.Sample(manifold, 2, 6));

        // Every observation in one matrix, with flat priors on the constant and the covariates.
        var basis = new Basis(manifold, Symmetry.None, 3);
        Matrix<double> Scaled(Points at)
        {
            var functions = basis.At(at.Batches.Collect().Ok()[0].Coordinates);
            return CreateMatrix.Dense(
                functions.Columns,
                functions.Rows,
                (i, j) => functions[j, i] * Math.Sqrt(variances[basis.Degrees[j]])
            );
        }
        var precision = (
            Scaled(points).TransposeAndMultiply(Scaled(points)) + (Ratio * CreateMatrix.DenseIdentity<double>(90))
        ).Inverse();
        var unscaled = (design.Transpose() * precision * design).Inverse();
        var beta = unscaled * design.Transpose() * precision * values;
        var residuals = values - (design * beta);
        var scale = residuals * precision * residuals / (90 - 4 - 2);
        var cross = Scaled(probes).TransposeAndMultiply(Scaled(points));
        var gaps = probeDesign - (cross * precision * design);
        var variance =
            Scaled(probes).TransposeAndMultiply(Scaled(probes))
            - (cross * precision * cross.Transpose())
            + (gaps * unscaled * gaps.Transpose());

        var coding = CovariateCoding.Of(points).Ok();
        var sample = LinearSample.Of(coding.Apply(points)).Ok();
        var model = GaussianModel.Of(sample.UpTo(Symmetry.None, 3).Ok().In(Symmetry.None, 3), flatDegree: 0).Ok();
        var problem = isKernel
            ? GaussianProblem.OfKernel(new(manifold, variances, Symmetry.None, sample.Sites!))
            : GaussianProblem.OfSeries(model, SeriesPrior.Isotropic(model.Data.Subspace, variances));
        var posterior = problem.Posterior(NoiseRatios.Known(Ratio));
        var surface = new CovariateSurface(posterior.Surface, coding, posterior.Coefficients!, Surface.StudentCriticalValue(86));
        var bands = new Fit("bayes", points, sample.Census, surface).Predict(probes).Ok();

        Expect.Close(beta.Skip(1), surface.Effects.Select(effect => effect.Estimate), 1e-6);
        Expect.Close(
            (scale * unscaled).Diagonal().Skip(1).Select(Math.Sqrt),
            surface.Effects.Select(effect => effect.StandardError),
            1e-6
        );
        Expect.Close((probeDesign * beta) + (cross * precision * residuals), bands.Select(band => band.Estimate), 1e-6);
        Expect.Close(
            (scale * variance).Diagonal().Select(Math.Sqrt),
            bands.Select(band => (band.Upper - band.Estimate) / surface.CriticalValue),
            1e-4
        );
    }

    [Theory]
    [InlineData(300)]
    [InlineData(4000)]
    public void A_covariate_that_breaks_a_symmetry_is_allowed_for(int count)
    {
        var (points, _, _) = Survey(Manifold.Sphere, Manifolds.Sample(Manifold.Sphere, 3, count));
        var fit = Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();
        Assert.InRange(fit.Verdict!.Probability, 0.9, 1);
        Assert.Equal(
            [("height", null), ("soil", "loam"), ("soil", "sand")],
            fit.Effects.Select(effect => (effect.Covariate, effect.Level))
        );
        Assert.All(
            fit.Effects.Zip([-0.006, 0.5, 1], (effect, truth) => (effect.Estimate - truth) / effect.StandardError),
            z => Assert.InRange(z, -3, 3)
        );
        Assert.InRange(
            Estimate.Bayes(Decomposition.Of(points with { Covariates = [] }, Symmetry.Axial).Ok()).Ok().Verdict!.Probability,
            0,
            0.01
        );
    }

    [Fact]
    public void Covariates_that_cannot_be_fitted_or_matched_are_named()
    {
        var (points, design, _) = Survey(Manifold.Sphere, Manifolds.Sample(Manifold.Sphere, 4, 40));
        Estimate.Bayes(points.WithCovariate("feet", design.Column(1) * 3.28).Ok()).FailsWith("feet", "follows from");
        Estimate.Bayes(points.WithCovariate("year", Enumerable.Repeat(1999.1, 40)).Ok()).FailsWith("year", "constant");
        Estimate.Spline(points).FailsWith("covariates", "`bayes`");
        var (fit, bare) = (Estimate.Bayes(points).Ok(), Points.Of([Direction.North]).Ok());
        fit.Predict(bare).FailsWith("covariates=[height, soil]");
        fit.Predict(bare.WithCovariate("soil", ["peat"]).Ok().WithCovariate("height", [1.0]).Ok())
            .FailsWith("row 1", "peat", "clay");
    }

    // The height rises with the first coordinate, and the function of place depends on the last.
    private static (Points Points, Matrix<double> Design, Vector<double> Values) Survey(Manifold manifold, double[][] sites)
    {
        var random = new SplitMix(5);
        var heights = Array.ConvertAll(sites, site => 1000 + (300 * site[0]) + (100 * random.Normal()));
        var values = sites
            .Select((site, i) => 20 + (site[^1] * site[^1]) - (0.006 * heights[i]) + (0.5 * (i % 3)) + (0.2 * random.Normal()))
            .ToArray();
        var points = Points.On(manifold, sites, values: values).Ok().WithCovariate("height", heights).Ok();
        return (
            points.WithCovariate("soil", sites.Select((_, i) => Soils[i % 3])).Ok(),
            CreateMatrix.DenseOfRowArrays(
                heights.Select((height, i) => new[] { 1, height, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0 })
            ),
            CreateVector.Dense(values)
        );
    }
}
