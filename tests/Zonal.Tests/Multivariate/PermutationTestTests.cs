using MathNet.Numerics.Distributions;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Tests;

public class PermutationTestTests
{
    [Fact]
    public void Two_groups_have_the_square_of_Welchs_t()
    {
        double[] first = [1, 2, 4],
            second = [3, 9, 4, 12, 8];
        var design = LinearDesign.Of(
            [
                [0, 0, 0, 1, 1, 1, 1, 1],
            ],
            [],
            new int[8]
        )!;
        var residuals = design.Residuals(Clouds.Line([.. first, .. second]));
        static double Error(double[] group) => MathNet.Numerics.Statistics.Statistics.Variance(group) / group.Length;
        var gap = second.Average() - first.Average();
        Assert.Equal(
            gap * gap / (Error(first) + Error(second)),
            new PermutationTest(design, 19, 1).Overall(residuals).Test.Statistic,
            1e-9
        );
        Assert.Equal(gap, design.Effects(residuals)[0, 0], 1e-12);
    }

    [Fact]
    public void Effects_are_those_of_least_squares_on_all_the_terms()
    {
        var (terms, responses) = (Clouds.Of(4, 20), Clouds.Of(20, 3, seed: 2));
        var rows = Spans.Generate(4, k => terms.Row(k).ToArray());
        var design = LinearDesign.Of(rows[..2], [.. rows[2..], rows[2]], new int[20])!;
        var expected = Matrix.Of(20, 5, (i, k) => k < 4 ? terms[k, i] : 1).Plain().QR().Solve(responses.Plain());
        Expect.Close(expected.SubMatrix(0, 2, 0, 3).ToRowMajorArray(), design.Effects(design.Residuals(responses)).Data, 1e-10);
        Assert.Equal(15, design.Freedom);
    }

    [Fact]
    public void Groups_that_do_not_overlap_have_the_p_value_of_two_arrangements_in_twenty()
    {
        var design = LinearDesign.Of(
            [
                [0, 0, 0, 1, 1, 1],
            ],
            [],
            new int[6]
        )!;
        var (test, least) = new PermutationTest(design, 9999, 1).Overall(design.Residuals(Clouds.Line(1, 2, 4, 11, 13, 17)));
        Assert.Equal(0.1, test.PValue, 0.01);
        Assert.Equal(test.PValue, least);
    }

    [Fact]
    public void Pairs_have_the_paired_t_test()
    {
        var (noise, pairs) = (Clouds.Of(80, 1), Spans.Generate(80, i => i / 2));
        var values = Spans.Generate(80, i => (100 * pairs[i]) + (0.3 * (i % 2)) + noise[i, 0]);
        var gaps = Spans.Generate(40, i => values[(2 * i) + 1] - values[2 * i]);
        var t = gaps.Average() / Math.Sqrt(MathNet.Numerics.Statistics.Statistics.Variance(gaps) / 40);
        var design = LinearDesign.Of([Spans.Generate(80, i => (double)(i % 2))], [], pairs)!;
        var test = new PermutationTest(design, 9999, 1).Overall(design.Residuals(Clouds.Line(values))).Test;
        Assert.Equal(t * t, test.Statistic, 1e-6);
        Assert.Equal(2 * StudentT.CDF(0, 1, 39, -Math.Abs(t)), test.PValue, 0.02);
    }

    [Fact]
    public void A_term_that_the_others_determine_has_no_design() =>
        Assert.Null(
            LinearDesign.Of(
                [
                    [0, 0, 1, 1],
                ],
                [
                    [5, 5, 7, 7],
                ],
                new int[4]
            )
        );

    [Fact]
    public void A_small_group_that_only_varies_more_does_not_raise_the_maximum_over_many_columns()
    {
        const int Runs = 400;
        var design = LinearDesign.Of([Spans.Generate(40, i => i < 12 ? 1.0 : 0)], [], new int[40])!;
        bool Rejects(int run)
        {
            var noise = Clouds
                .Of(40, 100, seed: SplitMix.Scramble((ulong)run + 1))
                .WithRowsScaled(Spans.Generate(40, i => i < 12 ? 2.0 : 1));
            return new PermutationTest(design, 99, run).Pointwise([design.Residuals(noise)]).Any(point => point.PValue <= 0.05);
        }
        Assert.InRange(Enumerable.Range(0, Runs).Count(Rejects), 0.02 * Runs, 0.09 * Runs);
    }

    // The covariate both drives the responses and differs between the groups. The smaller group may also vary more.
    [Theory]
    [InlineData(20, 1)]
    [InlineData(12, 2)]
    public void With_no_effect_both_tests_reject_at_their_level(int smaller, double spread)
    {
        const int Runs = 600;
        var rejected = Spans.Generate(
            Runs,
            run =>
            {
                var noise = Clouds.Of(40, 6, seed: SplitMix.Scramble((ulong)run + 1));
                var group = Spans.Generate(40, i => i < smaller ? 1.0 : 0);
                var covariate = Spans.Generate(40, i => group[i] + noise[i, 5]);
                var design = LinearDesign.Of([group], [covariate], new int[40])!;
                var residuals = design.Residuals(
                    Matrix.Of(40, 5, (i, j) => (3 * covariate[i]) + ((i < smaller ? spread : 1) * noise[i, j]))
                );
                var test = new PermutationTest(design, 99, run);
                return (
                    Overall: test.Overall(residuals).Test.PValue <= 0.05,
                    Anywhere: test.Pointwise([residuals]).Any(point => point.PValue <= 0.05)
                );
            }
        );
        Assert.InRange(rejected.Count(each => each.Overall), 0.02 * Runs, 0.09 * Runs);
        Assert.InRange(rejected.Count(each => each.Anywhere), 0.02 * Runs, 0.09 * Runs);
    }
}
