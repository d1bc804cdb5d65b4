using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Weighted means and centred sums of products of some columns. They merge without cancellation (Chan, Golub and LeVeque 1979).</summary>
internal sealed record Scatter(double Weight, double[] Means, Matrix Products)
{
    public static Scatter Empty(int size) => new(0, new double[size], new(size, size));

    public static Scatter Of(double[][] columns, double[] weights)
    {
        var total = weights.Sum();
        if (total == 0)
        {
            return Empty(columns.Length);
        }
        // Measured from one of its own entries, a constant column has no spread at all.
        var heaviest = Array.IndexOf(weights, weights.Max());
        var means = Array.ConvertAll(
            columns,
            column => column[heaviest] + (Spans.Dot(Less(column, column[heaviest]), weights) / total)
        );
        var centred = Spans.Generate(columns.Length, i => Less(columns[i], means[i]));
        var weighted = Array.ConvertAll(centred, column => Spans.Multiplied(column, weights));
        return new(total, means, Matrix.Of(columns.Length, columns.Length, (i, j) => Spans.Dot(weighted[i], centred[j])));
    }

    public double Covariance(int i, int j) => Products[i, j] / Weight;

    public double MeanProduct(int i, int j) => Covariance(i, j) + (Means[i] * Means[j]);

    public Scatter With(Scatter other)
    {
        if (Weight == 0 || other.Weight == 0)
        {
            return Weight == 0 ? other : this;
        }
        var (gap, share) = (Spans.Subtracted(other.Means, Means), other.Weight / (Weight + other.Weight));
        return new(
            Weight + other.Weight,
            Spans.Generate(gap.Length, i => Means[i] + (share * gap[i])),
            Matrix.Of(
                gap.Length,
                gap.Length,
                (i, j) => Products[i, j] + other.Products[i, j] + (Weight * share * gap[i] * gap[j])
            )
        );
    }

    private static double[] Less(double[] column, double amount) => Array.ConvertAll(column, entry => entry - amount);
}
