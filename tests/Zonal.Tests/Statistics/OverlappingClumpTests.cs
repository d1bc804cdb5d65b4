using Zonal.Numerics;
using static Zonal.Tests.ClumpedSamples;

namespace Zonal.Tests;

/// <summary>Clumps that close pairs miss, and the estimators beside the log-density of points.</summary>
public class OverlappingClumpTests
{
    [Theory]
    [InlineData(1000, 2, 3)]
    [InlineData(1000, 6, 3)]
    [InlineData(20_000, 5, 1)]
    public void The_factor_is_the_size_of_the_clumps(int sites, int size, double radius)
    {
        Clumping Found(int i) => Description.Of(Points.Of(Of(11 + (ulong)i, sites, size, radius, Tilted)).Ok()).Ok().Clumping;
        var found = Spans.Generate(3, Found);

        // One factor has a standard error of about 12%, and is raised by as much.
        Assert.InRange(found.Average(each => each.Factor), 0.9 * size, 1.4 * size);
        Assert.All(found, each => Assert.InRange(each.Scale, radius, 21));
    }

    [Fact]
    public void Faint_belts_edges_and_a_few_bumps_are_features()
    {
        var oblique = Direction.FromLonLat(40, 35);
        Direction[][] samples =
        [
            [.. Fixtures.Sample(1, 5000, _ => 1), .. Bands(2, 500, 1, 30).Select(oblique.Carry)],
            [.. Fixtures.Sample(3, 5000, _ => 1), .. Of(4, 3, 150, 3, Girdle)],
            Fixtures.Sample(5, 20_000, place => place.X > 0.5 ? 1 : 0.3),
            Fixtures.Sample(6, 20_000, Tilted),
        ];

        Assert.All(
            samples.Select(sample => Significance.Of(Points.Of(sample).Ok(), [Symmetry.Axial]).Ok()),
            result => Assert.Equal((1, true), (result.Clumping.Factor, result.Tests[^1].PValue < 1e-3))
        );
    }

    [Fact]
    public void A_true_symmetry_is_seldom_rejected_by_the_test_or_the_verdict()
    {
        (int Sites, int Size, double Radius)[] kinds = [(1000, 2, 3), (1000, 6, 3), (30, 50, 0.1), (300, 20, 2), (500, 1, 0)];
        var samples = Spans.Generate(
            20,
            i => Points.Of(Of(100 + (ulong)i, kinds[i % 5].Sites, kinds[i % 5].Size, kinds[i % 5].Radius, Girdle)).Ok()
        );
        double PValue(Points points) => Significance.Of(points, [Symmetry.Axial], new() { Draws = 99 }).Ok().Tests[^1].PValue;

        // At a level of 5%, four or more of twenty have a chance of 1.6%, and two or more of five one of 2.3%.
        Assert.InRange(samples.Count(points => PValue(points) <= 0.05), 0, 3);
        Assert.InRange(samples[..5].Count(points => Weighed(points).Verdict!.Probability < 0.05), 0, 1);
    }

    [Fact]
    public void Cells_allow_for_clumps_and_the_histospline_warns_of_them()
    {
        var cells = Cells.Of(Points.Of(Of(12, 100, 20, 3, Girdle)).Ok(), new(25, 25)).Ok();
        var fit = Weighed(cells);

        Assert.InRange(fit.Diagnostic("clumping"), 16, 26);
        Assert.InRange(fit.Verdict!.Probability, 0.05, 1);
        Assert.Contains(Weighed(cells, new() { Link = Link.Identity }).Warnings, Mentions("come in clumps"));
    }

    [Fact]
    public void An_error_that_a_sites_values_share_does_not_break_a_symmetry()
    {
        var (places, random) = (Of(13, 100, 6, 1, Girdle), new SplitMix(13));
        var errors = Spans.Generate(100, _ => 0.5 * random.Normal());
        var values = Spans.Generate(
            places.Length,
            i => (2 * places[i].Z * places[i].Z) + errors[i / 6] + (0.2 * random.Normal())
        );
        var points = Points.Of(places, values: values).Ok();

        Assert.InRange(Weighed(points).Verdict!.Probability, 0.05, 1);
        Assert.InRange(
            Weighed(Points.Of(places, values: values.Select((value, i) => value + places[i].X)).Ok()).Verdict!.Probability,
            0,
            0.05
        );
        Assert.Contains(Weighed(points, new() { Degree = 12 }).Warnings, Mentions("come in clumps"));
    }

    [Fact]
    public void A_few_tight_clusters_reject_a_symmetry_with_a_warning()
    {
        var points = Points.Of(Of(14, 7, 40, 1, Girdle)).Ok();
        var (fit, tests) = (Weighed(points), Significance.Of(points, [Symmetry.Axial], new() { Draws = 99 }).Ok());

        Assert.InRange(fit.Verdict!.Probability, 0, 0.05);
        Assert.Contains(fit.Warnings, Mentions("`block=`"));
        Assert.Contains(tests.Warnings, Mentions("`block=`"));
    }

    private static Predicate<string> Mentions(string words) => warning => warning.Contains(words, StringComparison.Ordinal);

    private static Fit Weighed(Sample sample, BayesOptions? options = null) =>
        Estimate.Bayes(Decomposition.Of(sample, Symmetry.Axial).Ok(), options).Ok();
}
