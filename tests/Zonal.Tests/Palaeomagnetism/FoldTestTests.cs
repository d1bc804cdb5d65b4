using Xunit.Abstractions;
using Zonal.Numerics;

namespace Zonal.Tests;

public sealed class FoldTestTests(ITestOutputHelper output)
{
    private const int Studies = 300;

    // Three standard errors about 95% of 300 studies, and a little more above for an interval that is widened.
    [Theory]
    [InlineData(12, 1, 100)]
    [InlineData(30, 1, 100)]
    [InlineData(30, 1, 0)]
    [InlineData(30, 1, 60)]
    [InlineData(16, 6, 100)]
    public void The_interval_covers_the_true_unfolding(int sites, int specimens, double truth)
    {
        var share = Coverage(sites, specimens, truth, namesBlocks: specimens > 1);
        Assert.InRange(share, 0.912, 0.99);
    }

    [Fact]
    public void Specimens_that_are_taken_as_independent_give_too_narrow_an_interval() =>
        Assert.InRange(Coverage(16, 6, 100, namesBlocks: false), 0, 0.8);

    [Theory]
    [InlineData(100, FoldVerdict.BeforeFolding)]
    [InlineData(0, FoldVerdict.AfterFolding)]
    [InlineData(53.7, FoldVerdict.DuringFolding)]
    [InlineData(131, FoldVerdict.Unexplained)]
    public void Tight_directions_give_the_unfolding_that_made_them(double truth, FoldVerdict verdict)
    {
        var (points, beds) = Study(new(1), sites: 40, specimens: 1, truth, scatter: 0.002);
        var test = FoldTest.Of(points, beds).Ok();
        Assert.Equal(truth, test.Best, 0.15);
        Assert.Equal(verdict, test.Verdict);
    }

    [Fact]
    public void The_curve_is_the_largest_eigenvalue_of_the_untilted_points()
    {
        var (points, beds) = Study(new(2), sites: 2500, specimens: 1, truth: 100);
        var test = FoldTest.Of(points, beds, new() { Draws = 200 }).Ok();
        foreach (var percent in new[] { -50, 0, 40, 100, 150 })
        {
            var described = Description.Of(points.Untilted(beds, percent).Ok()).Ok();
            Assert.Equal(described.Eigenvalues[0], test.EigenvalueAt(percent), 1e-10);
        }
        Assert.InRange(test.Upper - test.Lower, 0.5, 3);
    }

    [Fact]
    public void Beds_of_one_attitude_or_too_few_are_refused()
    {
        var (points, beds) = Study(new(3), sites: 20, specimens: 1, truth: 100);
        FoldTest.Of(points, beds.Select(_ => beds[0])).FailsWith("different attitudes");
        FoldTest.Of(points, beds[1..]).FailsWith("19 cells for 20 points");
        FoldTest.Of(points.WithBlocks(beds.Select((_, i) => i % 4)).Ok(), beds).FailsWith("5 or more blocks");
    }

    // Two limbs and both polarities. A scatter of 0.16 radians on each axis is that of k = 40.
    private static (Points Points, Bedding[] Beds) Study(
        SplitMix random,
        int sites,
        int specimens,
        double truth,
        double scatter = 0.16
    )
    {
        Direction Near(Direction centre, double spread) =>
            centre.Carry(Direction.Along(spread * random.Normal(), spread * random.Normal(), 1)!.Value);
        var (directions, beds) = (new List<Direction>(), new List<Bedding>());
        for (var site = 0; site < sites; site++)
        {
            var bed = Bedding.OfStrike((site % 2 == 0 ? 30 : 210) + (10 * random.Normal()), 20 + (40 * random.Uniform()));
            var field = Near(Direction.FromLonLat(350, 45), scatter);
            for (var specimen = 0; specimen < specimens; specimen++)
            {
                directions.Add(bed.Unfolding(-truth) * Near(site % 3 == 0 ? field.Opposite : field, scatter / 2));
                beds.Add(bed);
            }
        }
        return (Points.Of(directions).Ok(), [.. beds]);
    }

    private double Coverage(int sites, int specimens, double truth, bool namesBlocks)
    {
        var (random, covered) = (new SplitMix((ulong)(sites + truth)), 0);
        for (var study = 0; study < Studies; study++)
        {
            var (points, beds) = Study(random, sites, specimens, truth);
            var sample = namesBlocks ? points.WithBlocks(beds.Select((_, row) => row / specimens)).Ok() : points;
            var test = FoldTest.Of(sample, beds, new() { Draws = 400, Seed = study }).Ok();
            covered += test.Lower <= truth && truth <= test.Upper ? 1 : 0;
        }
        output.WriteLine($"{sites} sites of {specimens}, truth {truth}, blocks {namesBlocks}: {covered} of {Studies}");
        return (double)covered / Studies;
    }
}
