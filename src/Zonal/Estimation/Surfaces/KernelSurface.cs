using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A Gaussian process with an unknown constant, given its values at some sites: ordinary kriging.</summary>
internal sealed record KernelSurface : Surface
{
    /// <summary>Where its coefficients table ends; the surface itself has no highest degree.</summary>
    private const int ListedDegree = 128;

    private readonly double[] dual,
        ones;
    private readonly double constant;
    private readonly Lazy<Matrix> whitening;

    /// <param name="kernel">The prior, in units of τ².</param>
    /// <param name="ratio">σ²/τ².</param>
    /// <param name="scale">τ².</param>
    public KernelSurface(SiteKernel kernel, double ratio, double scale)
    {
        (Kernel, Ratio, Scale) = (kernel, ratio, scale);
        var (factor, (values, mean)) = (Factor(), kernel.Sites.Centred());
        ones = factor.Solve(Spans.Generate(values.Length, _ => 1.0));
        var shift = Spans.Dot(ones, values) / ones.Sum();
        (dual, constant) = (factor.Solve(Array.ConvertAll(values, value => value - shift)), mean + shift);
        whitening = new(() => Triangular.Inverse(Factor().Lower));
    }

    public SiteKernel Kernel { get; }

    public double Ratio { get; }

    public double Scale { get; }

    public override double[] Estimates(double[][] coordinates) => Means(Kernel.Between(coordinates));

    public override Band[] At(double[][] coordinates)
    {
        const int Panel = 256;
        var between = Kernel.Between(coordinates);
        var (means, overlaps, whitened) = (Means(between), between * ones, new Matrix(between.Rows, between.Columns));
        for (var start = 0; start < between.Columns; start += Panel)
        {
            var end = Math.Min(between.Columns, start + Panel);
            Product.Add(
                whitened.Slice(.., start..end),
                1,
                between.Slice(.., ..end),
                whitening.Value.Slice(start..end, ..end).Transposed
            );
        }
        var (precision, reach) = (ones.Sum(), StudentReach(Kernel.Sites.Count - 1));
        return Spans.Generate(
            means.Length,
            i =>
                Around(
                    means[i],
                    Scale
                        * (
                            Kernel.Own(PointBatch.Point(coordinates, i))
                            - Spans.SumOfSquares(whitened.Row(i))
                            + (Math.Pow(1 - overlaps[i], 2) / precision)
                        ),
                    reach
                )
        );
    }

    public override HarmonicSeries Series()
    {
        var at = Kernel.Sites.Coordinates;
        var sums = Kernel.Symmetry.Project(
            Scattered.Sums(new(Math.Min(ListedDegree, Kernel.Variances.Length - 1)), at[0], at[1], at[2], dual)
        );
        return new([.. sums.Select((sum, i) => i == 0 ? constant : Kernel.Variances[HarmonicIndex.Degree(i)] * sum)]);
    }

    private double[] Means(Matrix between) => Array.ConvertAll(between * dual, varying => constant + varying);

    // Should rounding leave the matrix short of positive definite, a little more noise restores it.
    private Cholesky Factor(double extra = 1)
    {
        var covariance = Kernel.Among();
        for (var i = 0; i < covariance.Rows; i++)
        {
            covariance[i, i] += extra * Ratio / Kernel.Sites.Weights[i];
        }
        return Cholesky.Overwriting(covariance)
            ?? (extra < 1e30 ? Factor(10 * extra) : throw new ArithmeticException("The kernel is not positive definite."));
    }
}
