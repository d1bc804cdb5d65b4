using Zonal.Numerics;

namespace Zonal;

/// <summary>Seeks the likeliest mixture of each size, for one family and a few thousand rows.</summary>
internal sealed class MixtureSearch
{
    // Every start gets a few steps, and the best of them go on to the top.
    private const int FreshStarts = 3,
        InsertedStarts = 3,
        Finalists = 2,
        FirstSteps = 8,
        LastSteps = 100;

    private const int InsertionsTried = 24;

    // Of the whole log likelihood: far less than the price of a parameter.
    private const double Tolerance = 0.01;

    // EM cannot bring back a background that has gone, so each start has at least this much.
    private const double StartingBackground = 0.05;

    // Squared chords below this are one place.
    private const double SamePlace = 1e-14;

    private readonly SetImages images;
    private readonly PointBatch rows;
    private readonly MixtureOptions options;
    private readonly double[] gaps;
    private readonly double[] weights;
    private readonly SplitMix random;

    public MixtureSearch(SetImages images, PointBatch rows, double[] gaps, MixtureOptions options)
    {
        (this.images, this.rows, this.gaps, this.options) = (images, rows, gaps, options);
        (weights, random) = (Spans.Generate(rows.Count, rows.Weight), new((ulong)options.Seed));
    }

    /// <summary>The background alone.</summary>
    public MixtureClimb Uniform => Climbed(new(images, [], [], 1), 0);

    /// <summary>With fewer rows than this, chance neighbours would pass for a set.</summary>
    public static int FewestRows(MixtureFamily family) => family.IsOval() ? 6 : 4;

    /// <summary>Each row's distance to the nearest row at another place; infinite if there is none.</summary>
    public static double[] Gaps(SetImages images, PointBatch rows) =>
        Workers.Map(
            rows.Count,
            row =>
            {
                var least = double.PositiveInfinity;
                foreach (var square in images.SquaredDistances(rows.Point(row), rows.Coordinates))
                {
                    least = square > SamePlace && square < least ? square : least;
                }
                return Math.Sqrt(least);
            }
        );

    /// <summary>The best with so many sets, from fresh starts and from a mixture with one fewer; null if every start loses a set.</summary>
    public MixtureClimb? Best(int count, SetMixture? smaller)
    {
        SetMixture[] starts = [.. Spans.Generate(FreshStarts, _ => Fresh(count)), .. smaller is null ? [] : Inserted(smaller)];
        bool IsWhole(MixtureClimb climb) =>
            climb.SmallestSize > FewestRows(images.Family) - 0.5 && double.IsFinite(climb.Sums.MeanLog);
        var ranked = Workers
            .Map(starts, start => Climbed(start, FirstSteps))
            .Where(IsWhole)
            .OrderByDescending(climb => climb.Sums.MeanLog);
        var finished = ranked.Select(climb => climb.IsSettled ? climb : Climbed(climb.Mixture, LastSteps)).Where(IsWhole);
        return finished.Take(Finalists).MaxBy(climb => climb.Sums.MeanLog) ?? (
                count == 1 ? Climbed(starts[0].WithBackground(0), LastSteps) : null
            );
    }

    private MixtureClimb Climbed(SetMixture start, int steps) =>
        MixtureClimb
            .From(start, mixture => MixtureSums.Of(mixture, rows, gaps), null, steps, Tolerance / rows.Count)
            .ThrowIfFail();

    // Centres as in greedy k-means++ (Arthur and Vassilvitskii 2007), all with the width that the median row suggests.
    private SetMixture Fresh(int count)
    {
        const int Tried = 3;
        var (centres, squares) = (new double[count][], Array.ConvertAll(weights, _ => 4.0));
        for (var set = 0; set < count; set++)
        {
            var (choose, before) = (WeightedChoice.Of(Spans.Multiplied(weights, squares)), squares);
            (centres[set], squares) = Spans
                .Generate(Tried, _ => rows.Point(choose(random)))
                .Select(centre => (centre, images.SquaredDistances(centre, rows.Coordinates).Zip(before, Math.Min).ToArray()))
                .MinBy(each => Spans.Dot(each.Item2, weights));
        }
        var (deviation, background) = (Deviation(squares, rows.Count / 2), options.Background ? StartingBackground : 0);
        return new(
            images,
            Array.ConvertAll(centres, centre => SetLaw.Round(images.Family, centre, deviation)),
            Spans.Generate(count, _ => (1 - background) / count),
            background
        );
    }

    // A new set about a random row, where it adds most to the likelihood (after Verbeek, Vlassis and Kröse 2003).
    private IEnumerable<SetMixture> Inserted(SetMixture smaller)
    {
        var old =
            options.Background && smaller.Background < StartingBackground ? smaller.WithBackground(StartingBackground) : smaller;
        var logs = old.Logs(rows.Coordinates);
        var (anywhere, unexplained) = (WeightedChoice.Of(weights), WeightedChoice.Of(Spans.Multiplied(weights, Rarities(logs))));
        (SetLaw Law, double Share, double Gain) Candidate(int i)
        {
            var centre = rows.Point((i % 2 == 0 ? anywhere : unexplained)(random));
            // From the fewest rows that make a set to an even share, at random on a log scale.
            double fewest = FewestRows(images.Family),
                most = Math.Max(fewest, rows.Count / (old.Laws.Length + 2.0));
            var size = Math.Min(rows.Count - 1, fewest * Math.Pow(most / fewest, random.Uniform()));
            var law = SetLaw.Round(
                images.Family,
                centre,
                Deviation(images.SquaredDistances(centre, rows.Coordinates), (int)size)
            );
            var (share, own) = (size / rows.Count, new SetMixture(images, [law], [1], 0).Logs(rows.Coordinates));
            var gain = 0.0;
            for (var row = 0; row < own.Length; row++)
            {
                var excess = own[row] - logs[row];
                gain +=
                    weights[row]
                    * (
                        excess > 0
                            ? excess + Math.Log(share + ((1 - share) * Math.Exp(-excess)))
                            : Math.Log(1 - share + (share * Math.Exp(excess)))
                    );
            }
            return (law, share, gain);
        }
        return Spans
            .Generate(InsertionsTried, Candidate)
            .OrderByDescending(each => each.Gain)
            .Take(InsertedStarts)
            .Select(each => new SetMixture(
                images,
                [.. old.Laws, each.Law],
                [.. old.Shares.Select(share => share * (1 - each.Share)), each.Share],
                old.Background * (1 - each.Share)
            ));
    }

    // In inverse proportion to the density, down to that of a thin background.
    private static double[] Rarities(double[] logs) => Array.ConvertAll(logs, log => 1 / (Math.Exp(log) + StartingBackground));

    // Of a round set whose typical row is as far as the one of this rank, or as the nearest at another place.
    private double Deviation(double[] squares, int rank)
    {
        var sorted = (double[])squares.Clone();
        Array.Sort(sorted);
        var square = sorted[rank..].FirstOrDefault(each => each > SamePlace, Math.Pow(gaps.Min() / 2, 2));
        return Math.Sqrt(square / images.Manifold.Dimension);
    }
}
