using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>What an optimal design makes small.</summary>
public enum DesignCriterion
{
    /// <summary>The volume of the coefficients' confidence ellipsoid.</summary>
    D,

    /// <summary>The mean variance of the coefficients, which is the mean variance of prediction over the whole sphere.</summary>
    A,

    /// <summary>The mean variance of prediction over the candidates, or over the region.</summary>
    I,
}

/// <summary>
/// A criterion of M = Fixed + Share Σ w g g', where g = Basis Y. The basis is orthonormal over the places that can be
/// measured, so that M stays well conditioned on a part of the sphere. A and I are tr(Root M⁻¹ Root'); D has no root.
/// </summary>
internal sealed record Objective(Legendre Table, Matrix Basis, Matrix Fixed, double Share, Matrix? Root)
{
    // Beyond this summed variance, rounding leaves too few digits of the weakest combination of harmonics.
    private const double MostVariance = 1e14;

    public int Size => Basis.Rows;

    /// <summary>The number of moments that fix M, and so the most points that an optimum needs.</summary>
    public int Moments => HarmonicIndex.Count(2 * Table.Degree);

    /// <summary>D-optimality with nothing given, in the harmonics themselves. Axes have only the even degrees.</summary>
    public static Objective Plain(int degree, bool axial = false)
    {
        var all = HarmonicIndex.Count(degree);
        var basis = Chosen(Matrix.Identity(all), Enumerable.Range(0, all).Where(j => !axial || HarmonicIndex.Degree(j) % 2 == 0));
        return new(new(degree), basis, new(basis.Rows, basis.Rows), 1, null);
    }

    /// <summary>Null if the places and the given points together leave the model singular.</summary>
    public static Objective? Of(
        Objective plain,
        DesignCriterion criterion,
        Direction[] places,
        Direction[] given,
        double[] givenWeights
    )
    {
        var objective = plain with { Share = 1 - givenWeights.Sum() };
        var even = Even(places.Length);

        // The second pass removes the rounding error of the first.
        for (var pass = 0; pass < 2; pass++)
        {
            if (WithGiven(objective).At(objective.Rows(places), even) is not { } state)
            {
                return null;
            }
            objective = objective with { Basis = state.Whitener * objective.Basis };
        }
        return !(Squares(objective.Basis).Sum() < MostVariance)
            ? null
            : WithGiven(objective) with
            {
                Root = criterion switch
                {
                    DesignCriterion.D => null,
                    DesignCriterion.A => objective.Basis.Transposed.Copy(),
                    _ => Cholesky.Pivoted(Gram(objective.Rows(places), even), 1e-13).Root,
                },
            };

        Objective WithGiven(Objective bare) =>
            given.Length == 0 ? bare : bare with { Fixed = Gram(bare.Rows(given), givenWeights) };
    }

    public static double[] Even(int count) => Spans.Generate(count, _ => 1.0 / count);

    public static double[] Squares(Matrix rows) => Spans.Generate(rows.Rows, i => Spans.SumOfSquares(rows.Row(i)));

    public static Matrix Chosen(Matrix rows, IEnumerable<int> indices) =>
        Matrix.OfRows([.. indices.Select(i => rows.Row(i).ToArray())], rows.Columns);

    public Matrix Rows(Direction[] points) => Tangents.Harmonics(Table, points) * Basis.Transposed;

    public Standing? At(Direction[] points, double[] weights) => At(Rows(points), weights);

    /// <summary>Null for a singular design.</summary>
    public Standing? At(Matrix rows, double[] weights)
    {
        var information = Fixed.Copy();
        Product.AddLower(information, Share, rows.WithRowsScaled(weights).Transposed, rows);
        if (Cholesky.Overwriting(information) is not { } factor)
        {
            return null;
        }
        var whitener = Triangular.Inverse(factor.Lower);
        if (Root is not { } root)
        {
            return new(-factor.LogDeterminant / Size, whitener, Scaled(whitener, Size));
        }
        var half = root * whitener.Transposed;
        var trace = Squares(half).Sum();
        return new(Math.Log(trace), whitener, Scaled(half * whitener, trace));

        static Matrix Scaled(Matrix matrix, double by) =>
            matrix.WithRowsScaled(Spans.Generate(matrix.Rows, _ => 1 / Math.Sqrt(by)));
    }

    private static Matrix Gram(Matrix rows, double[] weights) => Product.Symmetric(rows.WithRowsScaled(weights).Transposed, rows);
}

/// <summary>
/// How a design stands. An efficiency is exp of a difference in <paramref name="Loss"/>; M⁻¹ = Whitener' Whitener; and
/// |Probe g|², the sensitivity, is the rate at which the loss falls as g g' joins M.
/// </summary>
internal sealed record Standing(double Loss, Matrix Whitener, Matrix Probe)
{
    public double[] Sensitivities(Matrix rows) => Objective.Squares(rows * Probe.Transposed);
}
