using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

public static partial class Estimate
{
    /// <summary>
    /// The series up to a degree, with no smoothing: weighted least squares for values, and the sample's moments for a
    /// density. It assumes no symmetry. The degree is at most 450 for values and 200 for a density, or 32
    /// with an exposure or counts.
    /// </summary>
    public static Fin<Fit> Harmonics(Sample sample, int degree) =>
        from sphere in sample.Manifold.RequireSphere("`harmonics`")
        from most in Outcomes.Ok(sample.HasValues ? HarmonicEstimator.MaxValueDegree : MaxDegree)
        from _ in Outcomes.Require(
            degree >= 0 && degree <= most,
            $"the degree must be from 0 to {most}{(sample.HasValues ? " for values" : "")}"
        )
        let data = Decomposition.Observed(sample)
        from __ in data.RequireNoCovariates("`harmonics`")
        from fit in data.HasValues ? HarmonicEstimator.OfValues(data, degree)
        : data.IsPartlySeen ? SeenHarmonicEstimator.Of((Points)data, degree)
        : HarmonicEstimator.OfDensity(data, degree)
        select fit.NotingUnusedBlocks(data, "`harmonics`");
}

internal static class HarmonicEstimator
{
    /// <summary>Up to this degree each file's moments are short enough to be cached.</summary>
    public const int MaxValueDegree = 450;

    /// <summary>The Gram matrix of this degree takes 140 MB. Higher degrees are solved by iteration.</summary>
    public const int MaxDirectDegree = 64;

    public const string Method = "harmonics";

    // The variance is a series, and so is known only to the rounding of its largest value.
    private const double Doubtful = 1e6;

    public static Fin<Fit> OfDensity(Sample sample, int degree) =>
        from moments in sample.Moments(2 * degree)
        from series in SeriesDensity.Of(sample, moments)
        let surface = series.Smoothed(Spans.Generate(degree + 1, k => sample.IsAxial && k % 2 == 1 ? 0 : 1.0))
        let least = surface.EstimatesOn(RingGrid.Gauss((4 * degree) + 8)).Min()
        select new Fit(Method, sample, moments.Census, surface)
        {
            StandardErrors =
            [
                .. series.StandardErrors().Select((error, i) => sample.IsAxial && HarmonicIndex.Degree(i) % 2 == 1 ? 0 : error),
            ],
            Warnings = BelowZero(least),
        };

    public static ImmutableArray<string> BelowZero(double least) =>
        least < 0
            ?
            [
                $"the series falls below zero, to {Wording.Rounded(least, 2)}; "
                    + "`bayes` and `kernelDensity` give positive densities",
            ]
            : [];

    public static Fin<Fit> OfValues(Sample sample, int degree) =>
        from points in Outcomes.Ok(sample as Points ?? ((Cells)sample).Means())
        from moments in ValueMoments.Of(points, degree)
        from solution in degree <= MaxDirectDegree ? Direct(points, moments) : IterativeHarmonics.Solve(points, moments)
        select solution.AsFit(sample, moments);

    public static Fin<HarmonicSolution> Direct(Points points, ValueMoments moments)
    {
        var problem = new HarmonicProblem(points, moments);
        return from solved in LeastSquares.Of(problem)
               from _ in Outcomes.Require(
                   solved.Factor is not null,
                   $"the sites do not determine a series of degree {moments.Degree}: the design has rank {solved.Rank} of "
                       + $"{problem.Harmonics.Length}; lower the degree, or use `bayes` or `spline`"
               )
               select WithVariances(moments.Degree, problem, solved);
    }

    private static HarmonicSolution WithVariances(int degree, HarmonicProblem problem, LeastSquares solved)
    {
        // The covariance is the noise times the Gram matrix of these rows.
        var root = Triangular.Inverse(solved.Factor!.Lower);
        var (variance, diagonal) = (new SquareSum(degree), new double[root.Rows]);
        variance.Add(problem.Harmonics, root, Spans.Generate(root.Rows, _ => 1.0));
        for (var i = 0; i < root.Rows; i++)
        {
            Spans.AddProducts(diagonal, 1, root.Row(i), root.Row(i));
        }
        var series = problem.Placed(solved.Coefficients);
        return new(series, solved.Rank, solved.Residual, problem.Placed(diagonal), variance.Coefficients())
        {
            Figure = new("condition", solved.Condition),
            Warnings =
                solved.Condition > Doubtful
                    ?
                    [
                        $"the sites barely determine the series (condition {Wording.Rounded(solved.Condition, 2)}): "
                            + "it swings far away from them, and its band is unreliable near them; "
                            + "lower the degree, or use `bayes` or `spline`",
                    ]
                    : [],
        };
    }
}
