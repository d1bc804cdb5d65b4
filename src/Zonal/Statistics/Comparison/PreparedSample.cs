using System.Numerics;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Writes a row's features into a buffer.</summary>
internal delegate void RowFeatures(double[] point, Span<double> features);

/// <summary>Weighted sums of some features over each of a sample's independent parts.</summary>
internal sealed record UnitSums(double[] Weights, double[][] Sums)
{
    public int Count => Weights.Length;
}

/// <summary>A sample with its summary, and with its independent units: its named blocks, or else its rows.</summary>
/// <param name="Name">For messages and tables.</param>
/// <param name="Points">Its rows of positive weight.</param>
/// <param name="Balanced">The same with the weights that the summary gave the rows of blocks.</param>
/// <param name="Description">The summary.</param>
/// <param name="Blocks">Null if none were named.</param>
internal sealed record PreparedSample(string Name, Points Points, Points Balanced, Description Description, BlockIndex? Blocks)
{
    public long Units => Blocks?.Count ?? Description.Census.Count;

    /// <summary>By how much clumps that are not among the units inflate a variance.</summary>
    public double Inflation => Blocks is null ? Description.Clumping.Factor : 1;

    /// <summary>Its coordinates; empty if some factor has no mean.</summary>
    public double[] Mean { get; } = MeanOf(Description);

    public static Fin<PreparedSample> Of(string name, Points given)
    {
        var points = given.HasWeights
            ? given with
            {
                Batches = given.Batches.Select(batch => batch.Where(row => batch.Weight(row) > 0)),
            }
            : given;
        var prepared =
            from description in Description.Of(points)
            from _ in Outcomes.Require(description.Census.Count >= 2, "there is only one observation, and `compare` needs two")
            from sample in points.HasBlocks
                ? from balance in BlockBalance.Of(points)
                  from index in BlockIndex.Of(points)
                  select new PreparedSample(name, points, balance.Points, description, index)
                : new PreparedSample(name, points, points, description, null)
            select sample;
        return prepared.Reworded(error => Within(name, error));
    }

    public static Fin<Census> CensusOf(string name, Points points) =>
        points.Sum(0, _ => []).Map(total => total.Census).Reworded(error => Within(name, error));

    /// <summary>
    /// One pass, which deals the units at random into parts of equal size. Parts from <paramref name="kept"/> on are joined
    /// into one more. The dealing is random since a file may be sorted, which would make neighbouring or regular parts unlike
    /// independent ones.
    /// </summary>
    public Fin<UnitSums> Sum(Points weighted, long parts, int kept, int length, RowFeatures features, SplitMix random)
    {
        var count = (int)Math.Min(parts, kept + 1L);
        var sums = new UnitSums(new double[count], Spans.Generate(count, _ => new double[length]));
        var (key, buffer, point) = (
            (ulong)(random.Uniform() * (1L << 52)),
            new double[length],
            new double[Points.Manifold.Width]
        );
        var first = 0L;
        void Add(PointBatch batch)
        {
            var blocks = Blocks?.Ids(batch);
            for (var row = 0; row < batch.Count; row++)
            {
                var unit = blocks?[row] ?? first + row;
                var part = (int)Math.Min(count - 1, (double)Shuffled(unit, Units, key) * parts / Units);
                for (var axis = 0; axis < point.Length; axis++)
                {
                    point[axis] = batch.Coordinates[axis][row];
                }
                features(point, buffer);
                sums.Weights[part] += batch.Weight(row);
                Spans.AddScaled(sums.Sums[part], batch.Weight(row), buffer);
            }
            first += batch.Count;
        }
        return weighted.Batches.ForEach(Add).Map(_ => sums);
    }

    // An error of a kind of its own already says where it arose.
    private static Error Within(string name, Error error) =>
        error.GetType() != typeof(LanguageExt.Common.Expected)
            ? error
            : Error.New($"in the sample {Wording.Quoted(name)}: {error.Message}", error);

    // A permutation of the numbers below a count that needs no memory: a Feistel network, repeated until it lands among them.
    private static long Shuffled(long number, long count, ulong key)
    {
        const int Rounds = 4;
        var half = (BitOperations.Log2((ulong)count) / 2) + 1;
        var (mask, value) = ((1UL << half) - 1, (ulong)number);
        do
        {
            var (left, right) = (value >> half, value & mask);
            for (var round = 0UL; round < Rounds; round++)
            {
                (left, right) = (right, left ^ (SplitMix.Scramble(key + (right * Rounds) + round) & mask));
            }
            value = (left << half) | right;
        } while (value >= (ulong)count);
        return (long)value;
    }

    private static double[] MeanOf(Description description)
    {
        if (description.Manifold.IsSphere)
        {
            return description.Mean is { } mean ? SphereFactor.Vector(mean) : [];
        }
        double[] all = [.. description.Factors.SelectMany(factor => factor.Mean)];
        return all.Length == description.Manifold.Width ? all : [];
    }
}
