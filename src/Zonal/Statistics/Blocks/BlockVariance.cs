using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The sampling variance of the means of some terms, if blocks are independent and their rows need not be.</summary>
/// <param name="Covariance">The sandwich estimate, from the blocks' sums of residuals.</param>
/// <param name="Independent">The variance that each mean would have if the rows were independent.</param>
/// <param name="Within">Each term's variance within the blocks.</param>
internal sealed record BlockVariance(Matrix Covariance, double[] Independent, double[] Within)
{
    public double Total => Enumerable.Range(0, Covariance.Rows).Sum(i => Covariance[i, i]);

    /// <param name="points">With blocks.</param>
    /// <param name="index">Of those points.</param>
    /// <param name="length">The number of terms.</param>
    /// <param name="termsOf">One array for each term, for a few hundred rows.</param>
    public static Fin<BlockVariance> Of(Points points, BlockIndex index, int length, Func<PointBatch, double[][]> termsOf)
    {
        var empty = new Spreads(Scatter.Empty(length), Scatter.Empty(length));
        Spreads OfChunk(PointBatch chunk)
        {
            var (terms, weights) = (termsOf(chunk), Spans.Generate(chunk.Count, chunk.Weight));
            var plain = Scatter.Of(terms, weights);
            return new(plain, chunk.Weights is null ? plain : Scatter.Of(terms, Spans.Multiplied(weights, weights)));
        }
        // The last term is 1, whose sum is the block's weight.
        Matrix Residuals(PointBatch chunk, double[] means)
        {
            var terms = termsOf(chunk);
            return Matrix.Of(length + 1, chunk.Count, (i, row) => i == length ? 1 : terms[i][row] - means[i]);
        }
        var groups = Math.Min(index.Count, BlockSums.MostCells / (length + 1));
        return from spreads in points.Batches.Fold(
                empty,
                batch => BlockSums.Chunks(batch).Select(OfChunk).Aggregate(empty, Spreads.Merged),
                Spreads.Merged
            )
               from sums in BlockSums.Of(points, index, groups, length + 1, chunk => Residuals(chunk, spreads.ByWeight.Means))
               select Of(spreads, sums.Slice(.., ..length), sums.Slice(.., length..).Copy().Data);
    }

    private static BlockVariance Of(Spreads spreads, Matrix residuals, double[] weights)
    {
        var (total, length) = (spreads.ByWeight.Weight, residuals.Columns);
        var shares = Array.ConvertAll(weights, weight => weight / total);
        var concentration = Spans.SumOfSquares(shares);
        // A block draws the mean towards itself. If its rows are alike, that leaves this share of its residual's variance.
        double Left(double share) => Math.Max(1e-12, 1 - (2 * share) + concentration);
        var scaled = residuals.WithRowsScaled(Array.ConvertAll(shares, share => 1 / (total * Math.Sqrt(Left(share)))));
        double Independent(int i) =>
            (
                spreads.BySquare.Products[i, i]
                + (spreads.BySquare.Weight * Math.Pow(spreads.BySquare.Means[i] - spreads.ByWeight.Means[i], 2))
            ) / (total * total);
        double Within(int i) =>
            Math.Max(
                0,
                spreads.ByWeight.Products[i, i] - weights.Select((weight, b) => Math.Pow(residuals[b, i], 2) / weight).Sum()
            ) / total;
        return new(scaled.Transposed * scaled, Spans.Generate(length, Independent), Spans.Generate(length, Within));
    }

    private sealed record Spreads(Scatter ByWeight, Scatter BySquare)
    {
        public static Spreads Merged(Spreads a, Spreads b) => new(a.ByWeight.With(b.ByWeight), a.BySquare.With(b.BySquare));
    }
}
