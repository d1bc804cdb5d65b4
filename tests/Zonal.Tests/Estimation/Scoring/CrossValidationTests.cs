using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal.Tests;

public class CrossValidationTests
{
    private static readonly Direction[] Sites = Fixtures.Sample(1, 103, point => (3 + point.Z) / 4);

    [Fact]
    public void A_density_scores_its_mean_held_out_log_and_is_paired_with_the_first()
    {
        double[] Logs(double kappa) =>
            Spans.Generate(
                Sites.Length,
                i =>
                    Math.Log(
                        Sites
                            .Where((_, j) => j % 5 != i % 5)
                            .Average(site => kappa / Math.Sinh(kappa) * Math.Exp(kappa * site.Dot(Sites[i])))
                    )
            );
        static Func<Points, Fin<Fit>> Kernel(double kappa) =>
            points => Estimate.KernelDensity(points, new() { Bandwidth = 180 / Math.PI / Math.Sqrt(kappa) });
        var score = Scores.Of(Points.Of(Sites).Ok(), [("wide", Kernel(2)), ("narrow", Kernel(30))]).Ok().Estimators[1];
        var (own, paired, root) = (Logs(30), Spans.Subtracted(Logs(30), Logs(2)), Math.Sqrt(Sites.Length));
        Expect.Close(
            [own.Mean(), own.StandardDeviation() / root, paired.Mean(), paired.StandardDeviation() / root],
            [score.Value, score.StandardError, score.Difference, score.DifferenceError],
            1e-12
        );
    }

    [Fact]
    public void Values_score_their_weighted_root_mean_square_error()
    {
        var weights = Spans.Generate(Sites.Length, i => 1.0 * (i % 3));
        double Mean(Func<int, bool> keep, Func<int, double> of) =>
            Enumerable.Range(0, Sites.Length).Where(keep).Sum(i => weights[i] * of(i)) / weights.Where((_, i) => keep(i)).Sum();
        var scores = Scores
            .Of(
                Points.Of(Sites, weights, Sites.Select(site => site.X)).Ok(),
                points => Estimate.Harmonics(points, 0),
                new() { Folds = 4 }
            )
            .Ok();
        Assert.Equal(
            Math.Sqrt(Mean(_ => true, i => Math.Pow(Sites[i].X - Mean(j => j % 4 != i % 4, j => Sites[j].X), 2))),
            scores.Estimators[0].Value,
            1e-13
        );
    }

    [Fact]
    public void A_density_that_is_negative_at_a_held_out_point_scores_minus_infinity_and_warns()
    {
        var scores = Scores.Of(Points.Of(Sites).Ok(), points => Estimate.Harmonics(points, 12)).Ok();
        Assert.Equal(double.NegativeInfinity, scores.Estimators[0].Value);
        Assert.Single(scores.Warnings);
    }

    [Fact]
    public void A_seed_fills_the_folds_that_periodic_rows_leave_empty()
    {
        var points = Points.Of(Sites, Spans.Generate(Sites.Length, i => i % 5 == 0 ? 1.0 : 0)).Ok();
        Scores.Of(points, each => Estimate.Harmonics(each, 0)).FailsWith("fold 0 of 5 has no observation", "seed=");
        Assert.Equal(21, Scores.Of(points, each => Estimate.Harmonics(each, 0), new() { Seed = 1 }).Ok().Count);
    }
}
