using Zonal.Numerics;

namespace Zonal.Tests;

public class BlockRegressionTests
{
    private const double Shared = 0.5,
        Own = 0.2;

    [Theory]
    [InlineData(150, 1)]
    [InlineData(60, 25)]
    public void Both_errors_are_recovered_and_a_true_symmetry_stands(int blocks, double radius)
    {
        var points = Survey(1, blocks, radius, tilt: 0);
        var fit = Weighed(points);

        Assert.InRange(fit.Diagnostic("block_sd"), 0.75 * Shared, 1.25 * Shared);
        Assert.InRange(fit.Diagnostic("noise_sd"), 0.8 * double.Hypot(Shared, Own), 1.2 * double.Hypot(Shared, Own));
        Assert.Equal(points.Collect().Ok().Length, fit.Census.Count);
        Assert.InRange(fit.Verdict!.Probability, 0.05, 1);
        Assert.InRange(Coverage(fit, 0), 0.8, 1);
    }

    [Theory]
    [InlineData(150, 1)]
    [InlineData(60, 25)]
    public void A_false_symmetry_is_rejected(int blocks, double radius) =>
        Assert.InRange(Weighed(Survey(2, blocks, radius, tilt: 0.7)).Verdict!.Probability, 0, 0.05);

    // Within a block the shared error cancels, so the slope has the error of Own / √(rows - blocks).
    [Fact]
    public void A_covariate_that_varies_within_blocks_is_judged_within_them()
    {
        var (rows, random) = (Rows(3, 80, 0, 0), new SplitMix(3));
        var doses = Array.ConvertAll(rows, _ => random.Normal());
        var points = Of([.. rows.Select((row, i) => row with { Value = row.Value + (2 * doses[i]) })]);
        var effect = Estimate.Bayes(points.WithCovariate("dose", doses).Ok()).Ok().Effects[0];

        var error = Own / Math.Sqrt(rows.Length - 80);
        Assert.InRange(effect.StandardError, 0.85 * error, 1.15 * error);
        Assert.Equal(2, effect.Estimate, 3 * error);
    }

    [Fact]
    public void Folds_keep_each_block_whole_and_errors_go_by_blocks()
    {
        var points = Survey(4, 60, 0, tilt: 0);
        var folds = Folds.Of(points, new() { Seed = 1 }).Ok();
        static string[] Labels(Points some) => [.. some.Batches.Collect().Ok().SelectMany(batch => batch.Blocks!).Distinct()];
        static Fin<Fit> Constant(Points some) => Estimate.Harmonics(some, 0);

        Assert.Equal(12, Labels(folds.HeldOut(2)).Length);
        Assert.Empty(Labels(folds.HeldOut(2)).Intersect(Labels(folds.Training(2))));
        var (byBlock, byRow) = (Scores.Of(points, Constant).Ok(), Scores.Of(points with { HasBlocks = false }, Constant).Ok());
        Assert.Equal(byRow.Count, byBlock.Count);
        Assert.InRange(byBlock.Estimators[0].StandardError / byRow.Estimators[0].StandardError, 2, 4);
    }

    [Fact]
    public void Areas_leave_gaps_and_take_whole_blocks_out_of_the_training()
    {
        var folds = Folds.Of(Survey(5, 200, 3, tilt: 0), new() { Areas = 10 }).Ok();
        var (heldOut, training) = (folds.HeldOut(0).Batches.Collect().Ok()[0], folds.Training(0).Batches.Collect().Ok()[0]);
        double Gap(int row) => Enumerable.Range(0, training.Count).Min(other => heldOut[row].AngleTo(training[other]));

        Assert.Empty(heldOut.Blocks!.Intersect(training.Blocks!));
        // Sites lie about 7° from their nearest neighbours.
        Assert.InRange(Enumerable.Range(0, heldOut.Count).Average(Gap), 12, 60);
    }

    // Otherwise the estimate would fall to nothing in the very places where it is scored.
    [Fact]
    public void A_density_takes_held_out_areas_as_unseen()
    {
        var folds = Folds.Of(Points.Of(Fixtures.Sample(6, 300, _ => 1)).Ok(), new() { Areas = 10 }).Ok();
        var (heldOut, training) = (folds.HeldOut(1), folds.Training(1));
        static double[] Seen(Points by, Points at) => by.Exposure!.At(at.Batches.Collect().Ok()[0].Coordinates);

        Assert.Equal(300, Seen(training, heldOut).Length + Seen(heldOut, training).Length);
        Assert.All(Seen(training, heldOut).Concat(Seen(heldOut, training)), exposure => Assert.Equal(0, exposure));
        Assert.All(Seen(training, training), exposure => Assert.Equal(1, exposure));
    }

    internal static Points Survey(ulong seed, int blocks, double radius, double tilt) => Of(Rows(seed, blocks, radius, tilt));

    internal static Fit Weighed(Points points) => Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();

    internal static double Coverage(Fit fit, double tilt) =>
        Fixtures.Probes.Average(probe =>
            fit.At(probe).Lower <= Truth(probe, tilt) && Truth(probe, tilt) <= fit.At(probe).Upper ? 1.0 : 0
        );

    private static double Truth(Direction point, double tilt) => (2 * point.Z * point.Z) + (tilt * point.X);

    private static Points Of(Row[] rows) =>
        Points
            .Of(rows.Select(row => row.Place), values: rows.Select(row => row.Value))
            .Ok()
            .WithBlocks(rows.Select(row => row.Block))
            .Ok();

    // From 2 to 15 rows in a block.
    private static Row[] Rows(ulong seed, int blocks, double radius, double tilt)
    {
        var random = new SplitMix(SplitMix.Scramble(seed));
        Row[] OfBlock(int block)
        {
            var (site, offset, size) = (random.Point(), Shared * random.Normal(), 2 + (int)(14 * random.Uniform()));
            return Array.ConvertAll(
                ClumpedSamples.Around([site], size, radius, (seed << 20) + (ulong)block),
                place => new Row(place, Truth(place, tilt) + offset + (Own * random.Normal()), block)
            );
        }
        return [.. Spans.Generate(blocks, OfBlock).SelectMany(rows => rows)];
    }

    private sealed record Row(Direction Place, double Value, int Block);
}
