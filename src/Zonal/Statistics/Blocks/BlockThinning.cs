using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// A few rows that stand for each block and share its weight: as many as it has independent observations, which is one if its rows
/// are alike. Kernels on these cannot gain by drawing a block, since leaving out its row leaves out all of it.
/// </summary>
internal static class BlockThinning
{
    // Keeps these draws apart from those of a simulation.
    private const ulong Domain = 5UL << 60;

    /// <summary>A systematic sample by weight within each block, in memory.</summary>
    public static Fin<Points> Of(Points points, BlockEffect effect)
    {
        var index = effect.Index;
        // This bounds the sample, however little the rows of a block have in common.
        var correlation = Math.Max(effect.Correlation, Math.Min(1, (double)index.Count / KernelSample.MostSites));
        double Step(int block)
        {
            var rows = index.Size(block);
            return index.Weights[block] / Math.Max(1, Math.Floor((rows / (1 + ((rows - 1) * correlation))) + 0.25));
        }
        var steps = Spans.Generate(index.Count, Step);
        var untilNext = Spans.Generate(index.Count, block => steps[block] * new SplitMix(Domain + (ulong)block).Uniform());
        var kept = new List<PointBatch>();
        void Thin(PointBatch batch)
        {
            var (ids, weights) = (index.Ids(batch), new double[batch.Count]);
            for (var row = 0; row < batch.Count; row++)
            {
                if (ids[row] is >= 0 and var block)
                {
                    untilNext[block] -= batch.Weight(row);
                    weights[row] = steps[block] * Math.Max(0, Math.Ceiling(-untilNext[block] / steps[block]));
                    untilNext[block] += weights[row];
                }
            }
            kept.Add((batch.WithoutRemarks() with { Weights = weights, Blocks = null }).Where(row => weights[row] > 0));
        }
        return points
            .Batches.ForEach(Thin)
            .Map(_ =>
                points with
                {
                    Batches = Flow.Of(kept.Where(batch => batch.Count > 0)),
                    HasWeights = true,
                    HasBlocks = false,
                }
            );
    }
}
