using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Points whose blocks weigh as much as they tell. A row's weight is divided by its block's design effect, 1 + (m - 1) ρ for m rows
/// with the correlation ρ. So a site counts once however often it was sampled, and rows that have nothing in common stay as they were.
/// </summary>
/// <param name="Points">With those weights.</param>
/// <param name="Rows">The census of the rows as they were given.</param>
internal sealed record BlockBalance(Points Points, Census Rows)
{
    public static Fin<BlockBalance> Of(Points points) => BlockEffect.Of(points).Map(effect => Of(points, effect));

    /// <summary>The balanced points' clumping, restated for the rows, which say as much as the same number of independent ones.</summary>
    public Clumping OfRows(Clumping clumping, Census balanced) =>
        clumping with
        {
            Factor = Math.Max(1, clumping.Factor * (Rows.EffectiveCount / balanced.EffectiveCount)),
        };

    /// <summary>A fit of the balanced points, with the census and the clumping of the rows.</summary>
    public Fit Restated(Fit fit)
    {
        var factor = OfRows(Clumping.Of(fit), fit.Census).Factor;
        return fit with
        {
            Census = Rows,
            Diagnostics =
            [
                .. fit.Diagnostics.Select(figure => figure.Key == Clumping.FactorName ? new(figure.Key, factor) : figure),
            ],
        };
    }

    private static BlockBalance Of(Points points, BlockEffect effect)
    {
        var index = effect.Index;
        var effects = Spans.Generate(index.Count, block => 1 + ((index.Size(block) - 1) * effect.Correlation));
        PointBatch Balanced(PointBatch batch)
        {
            var ids = index.Ids(batch);
            return batch with
            {
                Weights = Spans.Generate(batch.Count, row => ids[row] < 0 ? 0 : batch.Weight(row) / effects[ids[row]]),
            };
        }
        var areAlike = effects.Min() == effects.Max();
        return new(
            areAlike ? points : points with { Batches = points.Batches.Select(Balanced), HasWeights = true },
            index.Census
        );
    }
}
