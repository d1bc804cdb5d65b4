using Zonal.Numerics;

namespace Zonal;

/// <summary>The sites that count at one centre, their kernel weights, and each term of the polynomial but the constant.</summary>
internal sealed record Neighbourhood(int[] Members, double[] Kernel, double[][] Terms)
{
    private const double DependentBelow = 1e-10;
    private const double EstimableAbove = 1e-7;

    /// <summary>
    /// Weighted least squares for the intercept alone, from what the other terms leave of the constant. Terms that
    /// depend on each other are skipped, so M may be singular. Null if the intercept is not estimable.
    /// </summary>
    public Intercept? Solve(double[] weights)
    {
        var roots = Spans.Generate(Members.Length, i => Math.Sqrt(Kernel[i] * weights[Members[i]]));
        var size = Math.Sqrt(Spans.SumOfSquares(roots));
        var basis = new List<double[]>();
        double Extend(double[] column, double floor)
        {
            // Gram-Schmidt keeps orthogonality if it is done twice.
            for (var pass = 0; pass < 2; pass++)
            {
                basis.ForEach(unit => Spans.AddScaled(column, -Spans.Dot(unit, column), unit));
            }
            var length = Math.Sqrt(Spans.SumOfSquares(column));
            if (!(length > floor * size))
            {
                return 0;
            }
            Spans.Scale(column, 1 / length);
            basis.Add(column);
            return length;
        }
        foreach (var term in Terms)
        {
            Extend(Spans.Multiplied(term, roots), DependentBelow);
        }
        return Extend([.. roots], EstimableAbove) is > 0 and var left ? new(Members, roots, basis, 1 / (left * left)) : null;
    }
}

/// <summary>A local fit's intercept. The basis is orthonormal and ends with the constant; the variance is e₁'M⁻e₁.</summary>
internal sealed record Intercept(int[] Members, double[] Roots, IReadOnlyList<double[]> Basis, double Variance)
{
    /// <summary>For each member, the root of its weight times F'M⁻e₁.</summary>
    public double[] Influence() => Math.Sqrt(Variance) is var scale ? Array.ConvertAll(Basis[^1], part => part * scale) : [];

    /// <summary>What each member's value is multiplied by in the estimate: a row of L.</summary>
    public double[] Shares() => Spans.Multiplied(Influence(), Roots);
}
