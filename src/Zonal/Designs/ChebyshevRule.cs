using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// Equally weighted heights whose mean is exact to twice a degree, as in Table 1 of Dette, Melas and Pepelyshev.
/// They are symmetric about 0, so only the positive ones are unknown and only the even degrees are conditions.
/// </summary>
internal static class ChebyshevRule
{
    /// <summary>The heights needed grow as the square of the degree.</summary>
    public const int MaxDegree = 40;

    private const double Solved = 1e-13;
    private const int MostSteps = 200;

    // How far each start leans from equal steps towards the Gauss nodes, about which the shortest rules cluster.
    private static readonly double[] Leanings = [0, 0.6, 0.9];

    /// <summary>With that many heights, or else with the fewest for which the search succeeds.</summary>
    public static Fin<(double Height, double Weight)[]> Of(int degree, int? count = null)
    {
        if (degree > MaxDegree)
        {
            return Error.New($"`equalRings` goes up to degree {MaxDegree}; use `kind=gauss`");
        }
        // Bernstein: the weight cannot exceed the outermost one of the Gauss rule.
        var least = (int)Math.Ceiling((2 / GaussLegendre.Of(degree + 1).Weights[0]) - 1e-9);
        var counts = count is { } given ? [given] : Rising(least);
        return counts.Select(n => Find(degree, n)).FirstOrDefault(heights => heights is not null) is { } found
            ? Array.ConvertAll(found, height => (height, 1.0))
            : Error.New(
                $"the search found no equally weighted heights for degree {degree}"
                    + (
                        count is null
                            ? "; use `kind=gauss`"
                            : $" on {Wording.Counted(count.Value, "ring")}; raise `rings` or leave it out"
                    )
            );
    }

    /// <summary>Levenberg and Marquardt's method with steps of least norm, from the positive heights. Null if it stalls.</summary>
    public static double[]? Solve(int degree, int count, double[] start)
    {
        var (heights, damping) = (start, 1e-3);
        var (errors, slopes) = Conditions(degree, count, heights);
        for (var step = 0; step < MostSteps && damping < 1e6 && Spans.SumOfSquares(errors) > 1e-31; step++)
        {
            var gram = slopes * slopes.Transposed;
            for (var k = 0; k < degree; k++)
            {
                gram[k, k] += damping;
            }
            var tried = Cholesky.Overwriting(gram) is { } factor
                ? Spans.Subtracted(heights, slopes.Transposed * factor.Solve(errors))
                : heights;
            var next = Conditions(degree, count, tried);
            if (tried.All(height => Math.Abs(height) < 1) && Spans.SumOfSquares(next.Errors) < Spans.SumOfSquares(errors))
            {
                (heights, (errors, slopes), damping) = (tried, next, damping / 4);
            }
            else
            {
                damping *= 8;
            }
        }
        return Spans.SumOfSquares(errors) < Solved * Solved ? [.. heights.Select(Math.Abs).OrderDescending()] : null;
    }

    private static IEnumerable<int> Rising(int least)
    {
        for (var count = least; count <= 3 * least; count += 1 + (count / 60))
        {
            yield return count;
        }
    }

    private static double[]? Find(int degree, int count) =>
        count <= degree ? null
        : Leanings.Select(leaning => Solve(degree, count, Start(degree, count, leaning))).FirstOrDefault(half => half is not null)
            is { } half
            ? [.. half, .. new double[count % 2], .. half.Select(height => -height).Reverse()]
        : null;

    private static double[] Start(int degree, int count, double leaning)
    {
        var gauss = GaussLegendre.Of(degree + 1);
        var below = Spans.Generate(degree + 1, i => 1 - gauss.Weights.Take(i + 1).Sum());
        return Spans.Generate(
            count / 2,
            i =>
            {
                var even = 1 - (((2.0 * i) + 1) / count);
                return double.Lerp(even, gauss.Nodes[Array.FindIndex(below, edge => edge <= even)], leaning);
            }
        );
    }

    // The mean of each even Legendre polynomial, and degrees x heights of its slopes.
    private static (double[] Errors, Matrix Slopes) Conditions(int degree, int count, double[] heights)
    {
        var centre = LineRules.Orthonormal(2 * degree, 0);
        var errors = Spans.Generate(degree, k => count % 2 * centre[(2 * k) + 2] / count);
        var slopes = new Matrix(degree, heights.Length);
        for (var i = 0; i < heights.Length; i++)
        {
            var (values, slope) = (LineRules.Orthonormal(2 * degree, heights[i]), 0.0);
            for (var k = 0; k < degree; k++)
            {
                // P'(n) = P'(n - 2) + (2n - 1) P(n - 1)
                slope += Math.Sqrt((4 * k) + 3) * values[(2 * k) + 1];
                errors[k] += 2 * values[(2 * k) + 2] / count;
                slopes[k, i] = 2 * Math.Sqrt((4 * k) + 5) * slope / count;
            }
        }
        return (errors, slopes);
    }
}
