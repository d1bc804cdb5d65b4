using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Weighted sums over each block, from one pass. The rows of a block need not be adjacent.</summary>
internal static class BlockSums
{
    /// <summary>The most numbers that a table of sums should hold: 128 MB.</summary>
    public const int MostCells = 1 << 24;

    private const int ChunkRows = 256;

    /// <summary>groups x terms. With fewer groups than blocks, the blocks are dealt into them in turn; groups too are independent.</summary>
    /// <param name="points">With blocks.</param>
    /// <param name="index">Of those points.</param>
    /// <param name="groups">At most the number of blocks.</param>
    /// <param name="length">The number of terms.</param>
    /// <param name="termsOf">terms x rows, for a few hundred rows of positive weight.</param>
    public static Fin<Matrix> Of(Points points, BlockIndex index, int groups, int length, Func<PointBatch, Matrix> termsOf)
    {
        Dictionary<int, double[]> OfBatch(PointBatch batch)
        {
            var sums = new Dictionary<int, double[]>();
            foreach (var chunk in Chunks(batch))
            {
                var (ids, terms) = (index.Ids(chunk), termsOf(chunk).Transposed.Copy());
                for (var row = 0; row < chunk.Count; row++)
                {
                    var group = ids[row] % groups;
                    if (!sums.TryGetValue(group, out var sum))
                    {
                        sum = new double[length];
                        sums[group] = sum;
                    }
                    Spans.AddScaled(sum, chunk.Weight(row), terms.Row(row));
                }
            }
            return sums;
        }
        var total = new Matrix(groups, length);
        void Add(Dictionary<int, double[]> sums)
        {
            foreach (var (group, sum) in sums)
            {
                Spans.AddScaled(total.Row(group), 1, sum);
            }
        }
        return points.Batches.Select(OfBatch).ForEach(Add).Map(_ => total);
    }

    /// <summary>The rows of positive weight, a few hundred at a time.</summary>
    public static IEnumerable<PointBatch> Chunks(PointBatch batch) =>
        Enumerable.Range(0, batch.Count).Where(row => batch.Weight(row) > 0).Chunk(ChunkRows).Select(batch.Take);
}
