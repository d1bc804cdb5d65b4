using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// The information matrix M, the weighted mean of Y Y' over a design. A product of two harmonics of degree d is a
/// series of degree 2d, so the moments to that degree fix it. The uniform distribution has M = I.
/// </summary>
internal static class Information
{
    /// <summary>Laid out as <see cref="HarmonicIndex"/> says.</summary>
    public static Fin<Matrix> Of(Points points, int degree) =>
        points.Moments(2 * degree).Map(moments => Of(moments.Means, degree));

    /// <summary>From the means of the harmonics to twice the degree.</summary>
    public static Matrix Of(HarmonicSeries means, int degree)
    {
        // The series of the means is a signed density with those moments, and this grid integrates it times Y Y' exactly.
        var grid = RingGrid.Gauss(4 * degree);
        var density = grid.Synthesise(means.Values[..HarmonicIndex.Count(2 * degree)]).Data;
        int[] byOrder = [.. Enumerable.Range(0, HarmonicIndex.Count(degree)).OrderBy(HarmonicIndex.Order)];
        var gram = RingDesign
            .At(byOrder, grid.Heights, Spans.Generate(grid.Sectors, sector => 2.0 * sector / grid.Sectors))
            .Gram([.. grid.NodeWeights().Zip(density, (weight, value) => weight * value)]);
        var matrix = new Matrix(byOrder.Length, byOrder.Length);
        for (var i = 0; i < byOrder.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[byOrder[i], byOrder[j]] = matrix[byOrder[j], byOrder[i]] = gram[i, j];
            }
        }
        return matrix;
    }

    /// <summary>No eigenvalue is farther from 1 than that density is, which the addition theorem bounds.</summary>
    public static double IdentityErrorBound(HarmonicSeries means) =>
        Enumerable
            .Range(1, means.Degree)
            .Sum(k => Math.Sqrt(((2 * k) + 1) * Spans.SumOfSquares(means.Values.AsSpan(HarmonicIndex.Span(k)))));

    /// <summary>An eigenvalue below this is rounding error. M's trace is its size, so no other scale enters.</summary>
    public static double Floor(int size) => 1e-13 * size;

    /// <summary>What is known of some coefficients when others are estimated too: the Schur complement, even if M is singular.</summary>
    public static Matrix About(Matrix information, int[] chosen, int[] others)
    {
        Matrix Block(int[] rows, int[] columns) =>
            Matrix.Of(rows.Length, columns.Length, (i, j) => information[rows[i], columns[j]]);
        var own = Block(chosen, chosen);
        if (others.Length > 0)
        {
            var (values, vectors) = SymmetricEigen.Of(Block(others, others));
            var explained = (vectors * Block(others, chosen)).WithRowsScaled(
                Array.ConvertAll(values, value => value > Floor(information.Rows) ? 1 / Math.Sqrt(value) : 0)
            );
            Product.Add(own, -1, explained.Transposed, explained);
        }
        return own;
    }
}
