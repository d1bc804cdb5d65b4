using System.Runtime.InteropServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Numbers the blocks of some points from 0, in the order of their first rows. Rows of no weight belong to none.</summary>
internal sealed class BlockIndex
{
    public const int Most = 1_000_000;

    private readonly Dictionary<string, int> ids;

    private BlockIndex(Dictionary<string, int> ids, double[] weights, double[] squares, Census census) =>
        (this.ids, Weights, Squares, Census) = (ids, weights, squares, census);

    public int Count => Weights.Length;

    /// <summary>Each block's sum of its rows' weights.</summary>
    public double[] Weights { get; }

    /// <summary>Each block's sum of their squares.</summary>
    public double[] Squares { get; }

    /// <summary>Of the rows.</summary>
    public Census Census { get; }

    /// <summary>The design effect if the rows of each block were all alike: their number, if the blocks are of one size.</summary>
    public double LargestEffect => Math.Max(1, Spans.SumOfSquares(Weights) / Census.SquaredWeight);

    /// <summary>Of a variance that is estimated from the blocks, by Satterthwaite's rule: one less than their number, if they weigh alike.</summary>
    public double Df
    {
        get
        {
            var variances = Array.ConvertAll(Weights, weight => Math.Pow(weight / Census.TotalWeight, 2));
            return Math.Max(1, Math.Pow(variances.Sum(), 2) / Spans.SumOfSquares(variances) * (Count - 1) / Count);
        }
    }

    /// <summary>Takes one pass, and fails unless there are from two to <see cref="Most"/> blocks.</summary>
    public static Fin<BlockIndex> Of(Points points)
    {
        var (ids, weights, squares) = (new Dictionary<string, int>(), new List<double>(), new List<double>());
        var census = Census.Empty;
        foreach (var outcome in points.Batches.Read())
        {
            if (outcome.Fails(out var batch, out var error))
            {
                return error;
            }
            census = census.With(Census.Of(batch, census.Bar));
            for (var row = 0; row < batch.Count; row++)
            {
                var weight = batch.Weight(row);
                if (weight == 0)
                {
                    continue;
                }
                ref var id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, batch.Blocks![row], out var isKnown);
                if (!isKnown)
                {
                    id = weights.Count;
                    weights.Add(0);
                    squares.Add(0);
                }
                weights[id] += weight;
                squares[id] += weight * weight;
            }
            if (ids.Count > Most)
            {
                return Error.New(
                    $"`block=` is limited to {Wording.Grouped(Most)} blocks; join them into larger ones with `derive`, which stay independent"
                );
            }
        }
        return from _ in census.RequireObservations()
               from __ in Outcomes.Require(
                   ids.Count > 1,
                   "every row is in one block, so nothing shows how blocks differ; name a finer column in `block=`, or leave it out"
               )
               select new BlockIndex(ids, [.. weights], [.. squares], census);
    }

    /// <summary>A block's number of rows, in Kish's sense if their weights differ.</summary>
    public double Size(int block) => Weights[block] * (Weights[block] / Squares[block]);

    /// <summary>Each row's block; -1 for a row of no weight.</summary>
    public int[] Ids(PointBatch batch) =>
        Spans.Generate(batch.Count, row => batch.Weight(row) == 0 ? -1 : ids[batch.Blocks![row]]);
}
