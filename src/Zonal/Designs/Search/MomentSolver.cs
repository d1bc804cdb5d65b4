using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// Moves equally weighted points until the mean of every harmonic of degree 1 to 2d vanishes, which makes the
/// information matrix of degree d the identity. The method is Levenberg and Marquardt's.
/// </summary>
internal static class MomentSolver
{
    /// <summary>The length of the vector of means at which the equations count as solved.</summary>
    public const double Solved = 1e-12;

    private const double RoundingFloor = 2e-14;
    private const int MostSteps = 400;
    private const int Patience = 15;

    public static (Direction[] Points, double Residual) From(Direction[] points, int degree)
    {
        var table = new Legendre(2 * degree);

        // Dividing by the size of each degree's gradient makes the normal matrix nearly a multiple of the identity.
        var scales = Spans.Generate(
            HarmonicIndex.Count(table.Degree),
            j => j == 0 ? 0 : 1 / Math.Sqrt(points.Length * HarmonicIndex.Degree(j) * (HarmonicIndex.Degree(j) + 1.0))
        );
        var (means, damping) = (Means(table, points), 0.05);
        var history = new List<double> { Misfit(means) };
        while (Length(means) > RoundingFloor && history.Count < MostSteps && !Stalled(history) && damping < 1e4)
        {
            var jacobian = Tangents.Jacobian(table, points).WithColumnsScaled(scales);
            var normal = Product.Symmetric(jacobian.Transposed, jacobian);
            for (; damping < 1e4; damping *= 5)
            {
                if (Damped(normal, damping) is not { } factor)
                {
                    continue;
                }
                var moved = Tangents.Moved(points, jacobian * factor.Solve(Spans.Multiplied(means, scales)), -points.Length);
                var after = Means(table, moved);
                if (Misfit(after) < history[^1])
                {
                    (points, means, damping) = (moved, after, Math.Max(damping / 4, 1e-13));
                    history.Add(Misfit(means));
                    break;
                }
                if (Length(means) <= Solved)
                {
                    return (points, Length(means));
                }
            }
        }
        return (points, Length(means));

        double Misfit(double[] values) => Length(Spans.Multiplied(values, scales));
    }

    private static double Length(double[] values) => Math.Sqrt(Spans.SumOfSquares(values));

    private static bool Stalled(List<double> history) =>
        history.Count > Patience && history[^1] > 0.97 * history[^(Patience + 1)];

    private static Cholesky? Damped(Matrix normal, double damping)
    {
        var damped = normal.Copy();
        for (var j = 0; j < damped.Rows; j++)
        {
            damped[j, j] += damping;
        }
        return Cholesky.Overwriting(damped);
    }

    private static double[] Means(Legendre table, Direction[] points)
    {
        var sums = Scattered.Sums(
            table,
            Array.ConvertAll(points, p => p.X),
            Array.ConvertAll(points, p => p.Y),
            Array.ConvertAll(points, p => p.Z),
            []
        );
        sums[0] = 0;
        Spans.Scale(sums, 1.0 / points.Length);
        return sums;
    }
}
