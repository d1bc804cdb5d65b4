using MathNet.Numerics.Distributions;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The 95% confidence cone of a mean on one factor, from the blocks' sums of each row's pull on that mean. It assumes no
/// distribution. For tight blocks of one size in a round cluster, it is close to Fisher's cone of the blocks' means.
/// </summary>
internal static class BlockCone
{
    /// <summary>The half angle in radians about the mean vector: π if the data rule nothing out.</summary>
    /// <param name="points">On one factor, with blocks.</param>
    /// <param name="index">Of those points.</param>
    /// <param name="resultant">Their mean vector, which is not zero.</param>
    public static Fin<double> OfDirection(Points points, BlockIndex index, double[] resultant)
    {
        var (mean, length) = (Factor.Unit(resultant), Math.Sqrt(Spans.SumOfSquares(resultant)));
        double[] Pull(double[] point)
        {
            var along = Spans.Dot(point, mean);
            return Spans.Generate(mean.Length, i => (point[i] - (along * mean[i])) / length);
        }
        return Sine(points, index, mean.Length, Pull).Map(sine => sine < 1 ? Math.Asin(sine) : Math.PI);
    }

    /// <summary>The same about the principal axis, for axes and quaternions: at most π / 2.</summary>
    /// <param name="points">On one factor, with blocks.</param>
    /// <param name="index">Of those points.</param>
    /// <param name="tensor">The mean of x x', over the equivalents that lie nearest its principal axis.</param>
    public static Fin<double> OfAxis(Points points, BlockIndex index, Matrix tensor)
    {
        var (eigen, equivalents, last) = (SymmetricEigen.Of(tensor), new Equivalents(points.Manifold), tensor.Rows - 1);
        var axis = Spans.Generate(last + 1, i => eigen.Vectors[last, i]);
        // The axis tilts towards eigenvector j by the mean of u₁ uⱼ / (τ₁ - τⱼ) (Prentice 1984).
        double[] Pull(double[] point)
        {
            var parts = eigen.Vectors * equivalents.Nearest(point, axis);
            return Spans.Generate(last, j => parts[last] * parts[j] / (eigen.Values[last] - eigen.Values[j]));
        }
        return Sine(points, index, last, Pull).Map(sine => Math.Asin(Math.Min(1, sine)));
    }

    // The squared error over its estimated mean is nearly F, with fewer dimensions if the errors are not round. Their number is
    // Huynh and Feldt's estimate.
    private static Fin<double> Sine(Points points, BlockIndex index, int length, Func<double[], double[]> pull)
    {
        double[][] Pulls(PointBatch rows) => PointBatch.Columns(Spans.Generate(rows.Count, row => pull(rows.Point(row))), length);
        double Of(BlockVariance variance)
        {
            var (df, most) = (index.Df, points.Manifold.Dimension);
            var apparent = variance.Total * variance.Total / Spans.SumOfSquares(variance.Covariance.Copy().Data);
            var dimensions = df - apparent > 1e-6 ? Math.Clamp((((df + 1) * apparent) - 2) / (df - apparent), 1, most) : most;
            var share = Beta.InvCDF(dimensions / 2, dimensions * df / 2, 0.95);
            return Math.Sqrt(variance.Total * df * share / (1 - share));
        }
        return BlockVariance.Of(points, index, length, Pulls).Map(variance => variance.Total > 0 ? Of(variance) : 0);
    }
}
