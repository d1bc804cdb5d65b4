using Zonal.Numerics;
using static Zonal.Tests.ClumpedSamples;

namespace Zonal.Tests;

public class NamedBlockTests
{
    private static readonly TestOptions Quick = new() { Draws = 39 };

    [Fact]
    public void The_effect_of_tight_blocks_is_Kish_s_and_their_scale_is_their_width()
    {
        var equal = BlockEffect.Of(Sites(1, 200, 6, 6, 2, Girdle)).Ok().Clumping;
        var unequal = BlockEffect.Of(Sites(1, 200, 2, 50, 0.1, Girdle)).Ok();

        Assert.Equal(200, equal.Blocks);
        Assert.InRange(equal.Factor, 5.9, 6);
        Assert.InRange(equal.Scale, 3.4, 4.1);
        var sizes = unequal.Index.Weights;
        Assert.InRange(unequal.Clumping.Factor / (sizes.Sum(size => size * size) / sizes.Sum()), 0.9, 1 + 1e-9);
    }

    [Fact]
    public void Labels_that_mean_nothing_cost_next_to_nothing()
    {
        var points = Points.Of(Fixtures.Sample(2, 3000, Girdle)).Ok().WithBlocks(Enumerable.Range(0, 3000).Select(i => i % 100));

        Assert.InRange(BlockEffect.Of(points.Ok()).Ok().Clumping.Factor, 1, 1.15);
    }

    [Fact]
    public void Rows_that_share_one_factor_have_most_of_its_effect()
    {
        var (random, torus) = (new SplitMix(3), Manifold.Circle.Times(Manifold.Circle));
        var shared = Spans.Generate(300, _ => Manifold.Circle.Uniform(random));
        var rows = Spans.Generate(3000, i => (double[])[.. shared[i % 300], .. Manifold.Circle.Uniform(random)]);
        var points = Points.On(torus, rows).Ok().WithBlocks(Enumerable.Range(0, 3000).Select(i => i % 300)).Ok();

        Assert.InRange(BlockEffect.Of(points).Ok().Clumping.Factor, 8, 10);
    }

    [Theory]
    [InlineData(12, 2, 6, 3)]
    [InlineData(90, 2, 50, 0.1)]
    public void The_test_of_a_true_symmetry_holds_its_level(int sites, int fewest, int most, double radius) =>
        Assert.InRange(Rejections(50, seed => Tested(Sites(seed, sites, fewest, most, radius, Girdle), Symmetry.Axial)), 0, 6);

    [Fact]
    public void The_test_keeps_its_power() =>
        Assert.InRange(Rejections(10, seed => Tested(Sites(seed, 200, 2, 20, 2, Tilted), Symmetry.Axial)), 9, 10);

    [Fact]
    public void Every_test_on_a_circle_and_a_torus_holds_its_level()
    {
        double[] PValues(Manifold manifold, ulong seed, TestOptions options)
        {
            var random = new SplitMix(SplitMix.Scramble(seed));
            var points = BlockSamples.On(manifold, Spans.Generate(20, _ => manifold.Uniform(random)), 2, 6, 0.02, random);
            return [.. Significance.Of(points, [Symmetry.Cyclic(3)], options).Ok().Tests.Select(test => test.PValue)];
        }
        var torus = Manifold.Circle.Times(Manifold.Circle);
        var drawn = Spans.Generate(
            20,
            i => (double[])[.. PValues(Manifold.Circle, (ulong)i, Quick), .. PValues(torus, (ulong)i, Quick with { Factor = 2 })]
        );

        // The mean of twenty uniform p-values has a standard error of 0.065.
        Assert.Equal(11, drawn[0].Length);
        Assert.All(Enumerable.Range(0, 11), test => Assert.InRange(drawn.Average(each => each[test]), 0.3, 0.72));
    }

    [Fact]
    public void Blocks_are_allowed_for_through_an_exposure()
    {
        var exposure = Exposure.Of(place => (2 + place.X) / 3);
        Points Seen(Func<Direction, double> density) =>
            Sites(5, 200, 5, 15, 1, place => density(place) * (2 + place.X) / 3).Through(exposure).Ok();

        Assert.InRange(Tested(Seen(Girdle), Symmetry.Axial), 0.051, 1);
        Assert.InRange(Tested(Seen(Tilted), Symmetry.Axial), 0, 0.05);
        Assert.InRange(Description.Of(Seen(Girdle)).Ok().Clumping.Factor, 9, 12);
    }

    [Fact]
    public void The_fit_is_that_of_the_sites_and_draws_no_block()
    {
        var sites = Fixtures.Sample(4, 200, Tilted);
        static Fit Weighed(Points points) => Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();
        var (ofSites, ofRows) = (Weighed(Points.Of(sites).Ok()), Weighed(BlockSamples.Around(sites, 20, 20, 0.1, 4)));

        Assert.Equal(4000, ofRows.Census.Count);
        Assert.Equal(200, Clumping.Of(ofRows).Blocks);
        Assert.Empty(ofRows.Warnings);
        Assert.Equal(ofSites.Verdict!.LogBayesFactor, ofRows.Verdict!.LogBayesFactor, 0.2);
        Expect.Close(ofSites.At(sites).Numbers(), ofRows.At(sites).Numbers(), 0.05);
    }

    [Fact]
    public void A_site_counts_once_however_often_it_was_sampled()
    {
        var sites = Fixtures.Sample(8, 200, Tilted);
        var (rows, plain) = (BlockSamples.Around(sites, 2, 50, 0.1, 8), Points.Of(sites).Ok());
        static Fit Weighed(Points points) => Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();
        var (fit, summary) = (Weighed(rows), Description.Of(rows).Ok());

        Assert.Equal(200, fit.Census.EffectiveCount / fit.Diagnostic("clumping"), 3.0);
        Assert.Equal(Weighed(plain).Verdict!.LogBayesFactor, fit.Verdict!.LogBayesFactor, 0.3);
        Assert.Equal(fit.Census.Count, summary.Census.EffectiveCount, 1e-6);
        Assert.InRange(summary.Mean!.Value.AngleTo(Description.Of(plain).Ok().Mean!.Value), 0, 0.2);
    }

    [Fact]
    public void Detail_that_many_blocks_share_is_still_drawn()
    {
        var fit = Estimate.Bayes(BlockSamples.Around([.. Bands(5, 300, 0.2, 20), .. Bands(6, 100, 30, 0)], 4, 4, 0.01, 5)).Ok();

        Assert.InRange(fit.Diagnostic("kernel_share"), 0.4, 1);
    }

    [Fact]
    public void The_cone_of_few_tight_blocks_is_about_Fisher_s_of_the_sites()
    {
        double Ratio(int seed)
        {
            var sites = Fisher((ulong)seed, 6, 100);
            return Description.Of(BlockSamples.Around(sites, 8, 8, 0.1, 1)).Ok().Alpha95
                / Description.Of(Points.Of(sites).Ok()).Ok().Alpha95;
        }

        Assert.InRange(Enumerable.Range(1, 20).Average(Ratio), 0.98, 1.1);
    }

    [Theory]
    [InlineData("sphere", 5)]
    [InlineData("sphere", 30)]
    [InlineData("axes", 8)]
    [InlineData("circle", 6)]
    [InlineData("rotations", 8)]
    public void Cones_cover_about_95_percent(string kind, int sites) => Assert.InRange(Covered(kind, sites, 200), 181, 198);

    [Fact]
    public void What_cannot_go_by_blocks_says_so()
    {
        var plain = Points.Of(Fixtures.Sample(7, 30, Girdle)).Ok();
        var points = plain.WithBlocks(Enumerable.Range(0, 30).Select(i => i / 3)).Ok();

        plain.WithBlocks(["a", "b"]).FailsWith("2 cells for 30 points");
        plain.WithBlocks(Enumerable.Repeat("", 30)).FailsWith("index 0 is missing");
        Description.Of(plain.WithBlocks(Enumerable.Repeat("a", 30)).Ok()).FailsWith("one block");
        points.Counted(Enumerable.Repeat(1.0, 30)).FailsWith("no blocks");
        Assert.Contains(Estimate.KernelDensity(points).Ok().Warnings, warning => warning.Contains("no notice of `block=`"));
    }

    internal static int Covered(string kind, int sites, int samples)
    {
        var manifold =
            kind == "circle" ? Manifold.Circle
            : kind == "rotations" ? Manifold.Rotations
            : Manifold.Sphere;
        var truth = Spans.Generate(manifold.Width, i => i == manifold.Width - 1 ? 1.0 : 0);
        bool Covers(int seed)
        {
            var random = new SplitMix(SplitMix.Scramble((ulong)seed));
            if (manifold.IsSphere)
            {
                var summary = Description.Of(BlockSamples.Around(Fisher(SplitMix.Scramble((ulong)seed), sites, 30), 3, 10, 10, (ulong)seed, kind == "axes")).Ok();
                return Math.Acos(Math.Abs(summary.Mean!.Value.Z)) <= double.DegreesToRadians(summary.Alpha95);
            }
            var centres = Spans.Generate(sites, _ => BlockSamples.Near(truth, 0.1, random));
            var factor = Description.Of(BlockSamples.On(manifold, centres, 3, 10, 0.05, random)).Ok().Factors[0];
            var angle = (kind == "rotations" ? 2 : 1) * Math.Acos(Math.Abs(factor.Mean[^1]));
            return angle <= double.DegreesToRadians(factor["alpha95"]);
        }
        return Enumerable.Range(1, samples).Count(Covers);
    }

    internal static Points Sites(ulong seed, int count, int fewest, int most, double radius, Func<Direction, double> density) =>
        BlockSamples.Around(Fixtures.Sample(seed, count, density), fewest, most, radius, seed);

    private static double Tested(Points points, Symmetry symmetry) =>
        Significance.Of(points, [symmetry], Quick).Ok().Tests[^1].PValue;

    private static int Rejections(int samples, Func<ulong, double> pValue) =>
        Enumerable.Range(1, samples).Count(seed => pValue((ulong)seed) <= 0.05);
}
