using Zonal.Numerics;

namespace Zonal;

/// <summary>Each block's mean place and value, and how its rows vary about them, from one pass.</summary>
internal sealed class BlockMeans
{
    // In radians. A block that is wider than this can show a function's shape by itself.
    private const double WidestRadius = 0.09;

    private readonly Points points;
    private readonly BlockIndex index;
    private readonly Equivalents equivalents;
    private readonly List<PointBatch> firstRows = [];
    private readonly Tally[] tallies;

    private BlockMeans(Points points, BlockIndex index) =>
        (this.points, this.index, equivalents, tallies) = (points, index, new(points.Manifold), new Tally[index.Count]);

    /// <summary>The rows of positive weight.</summary>
    public long Rows => tallies.Sum(tally => tally.Rows);

    /// <summary>Each block's weight, where that of the average row is 1.</summary>
    public double[] Sizes
    {
        get
        {
            var scale = Rows / index.Census.TotalWeight;
            return Array.ConvertAll(index.Weights, weight => weight * scale);
        }
    }

    /// <summary>The root mean square distance of a row from its block's mean, in radians.</summary>
    public double Radius =>
        Math.Sqrt(
            Math.Max(0, tallies.Sum(tally => tally.SquaredOffsets - (Spans.SumOfSquares(tally.Offsets) / tally.Weight)))
                / index.Census.TotalWeight
        );

    /// <summary>The variance of an average row within a block. It is a median over the blocks, which wild values cannot move.</summary>
    public double WithinVariance
    {
        get
        {
            var scale = Rows / index.Census.TotalWeight;
            // The divisor is the median of a chi-square over its mean (Wilson and Hilferty).
            double Of(Tally tally) => scale * tally.Scatter / (tally.Rows - 1) / Math.Pow(1 - (2.0 / (9 * (tally.Rows - 1))), 3);
            return MathNet.Numerics.Statistics.Statistics.Median(tallies.Where(tally => tally.Rows > 1).Select(Of));
        }
    }

    public static Fin<BlockMeans> Of(Points points, BlockIndex index)
    {
        var means = new BlockMeans(points, index);
        return points.Batches.ForEach(means.Add).Map(_ => means);
    }

    /// <summary>Whether the means say all that the rows do: each block has one set of covariates, and is small beside the gaps between blocks.</summary>
    public bool AreSufficient()
    {
        const int Sampled = 500;
        if (equivalents.Count == 0 || Radius > WidestRadius || tallies.Any(tally => tally.HasVaryingCovariates))
        {
            return false;
        }
        var places = Array.ConvertAll(tallies, tally => equivalents.Standard(Place(tally)));
        var neighbours = new NeighbourIndex(PointBatch.Columns(places, points.Manifold.Width));
        var spacings = places.Where((_, i) => i % (1 + (places.Length / Sampled)) == 0).Select(neighbours.Spacing);
        return Radius <= MathNet.Numerics.Statistics.Statistics.Median(spacings);
    }

    /// <summary>One independent point for each block, which messages name by the block's first row.</summary>
    public Points AsPoints(double[] weights)
    {
        PointBatch Averaged(PointBatch first)
        {
            var ids = index.Ids(first);
            return first with
            {
                Coordinates = PointBatch.Columns(Array.ConvertAll(ids, id => Place(tallies[id])), points.Manifold.Width),
                Values = Array.ConvertAll(ids, id => tallies[id].Mean),
                Weights = Array.ConvertAll(ids, id => weights[id]),
                Blocks = null,
            };
        }
        return points with { Batches = Flow.Of(firstRows.ConvertAll(Averaged)), HasWeights = true, HasBlocks = false };
    }

    private static bool HaveSameCovariates(PointBatch batch, int row, PointBatch other, int otherRow) =>
        batch
            .Covariates.Zip(
                other.Covariates,
                (ours, theirs) => ours.Numbers?[row] == theirs.Numbers?[otherRow] && ours.Labels?[row] == theirs.Labels?[otherRow]
            )
            .All(isSame => isSame);

    private double[] Place(Tally tally) =>
        points.Manifold.Normalised(Spans.Generate(tally.First.Length, i => tally.First[i] + (tally.Offsets[i] / tally.Weight)))
            .IfFail(tally.First);

    private void Add(PointBatch batch)
    {
        var (ids, fresh) = (index.Ids(batch), new List<int>());
        int[] rows = [.. Enumerable.Range(0, batch.Count).Where(row => ids[row] >= 0)];
        foreach (var row in rows.Where(row => tallies[ids[row]] is null))
        {
            tallies[ids[row]] = new(batch.Point(row), firstRows.Count, fresh.Count);
            fresh.Add(row);
        }
        if (fresh.Count > 0)
        {
            firstRows.Add(batch.Take([.. fresh]).WithoutRemarks());
        }
        foreach (var row in rows)
        {
            var tally = tallies[ids[row]];
            var point = equivalents.Count > 1 ? equivalents.Nearest(batch.Point(row), tally.First) : batch.Point(row);
            tally.Add(point, batch.Values![row], batch.Weight(row));
            tally.HasVaryingCovariates |= !HaveSameCovariates(batch, row, firstRows[tally.Batch], tally.Row);
        }
    }

    // Places are measured from the first row's, which is in a batch of the first rows.
    private sealed class Tally(double[] first, int batch, int row)
    {
        public double[] First => first;

        public int Batch => batch;

        public int Row => row;

        public double[] Offsets { get; } = new double[first.Length];

        public double SquaredOffsets { get; private set; }

        public long Rows { get; private set; }

        public double Weight { get; private set; }

        public double Mean { get; private set; }

        public double Scatter { get; private set; }

        public bool HasVaryingCovariates { get; set; }

        public void Add(double[] point, double value, double weight)
        {
            var (offset, gap) = (Spans.Subtracted(point, first), value - Mean);
            Spans.AddScaled(Offsets, weight, offset);
            SquaredOffsets += weight * Spans.SumOfSquares(offset);
            Scatter += Weight * weight / (Weight + weight) * gap * gap;
            Weight += weight;
            Mean += weight / Weight * gap;
            Rows++;
        }
    }
}
