using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The best weights on a few hundred points, by a primal-dual interior-point method.</summary>
internal static class InteriorWeights
{
    private const int MostSteps = 60;

    /// <summary>Stops when no sensitivity exceeds their weighted mean by more than the tolerance. Null for singular points.</summary>
    public static double[]? Of(Objective objective, Matrix rows, double tolerance)
    {
        var count = rows.Rows;
        var (weights, slacks) = (Objective.Even(count), Spans.Generate(count, _ => 1.0));
        if (objective.At(rows, weights) is not { } standing)
        {
            return null;
        }
        var centring = 0.3;
        for (var step = 0; step < MostSteps; step++)
        {
            var probed = rows * standing.Probe.Transposed;
            var gains = Objective.Squares(probed);
            var mean = Spans.Dot(gains, weights);
            var gap = Spans.Dot(weights, slacks);
            if (gains.Max() <= (1 + tolerance) * mean && gap <= tolerance)
            {
                break;
            }

            // The loss is scaled so that its gradient is the sensitivity over its mean.
            var barrier = Math.Max(centring * gap, tolerance / 4) / count;
            var hessian = Hessian(objective, rows * standing.Whitener.Transposed, probed, mean);
            for (var i = 0; i < count; i++)
            {
                hessian[i, i] += slacks[i] / weights[i];
            }
            if (Cholesky.Overwriting(hessian) is not { } factor)
            {
                break;
            }
            var move = factor.Solve(Spans.Generate(count, i => (gains[i] / mean) - 1 + (barrier / weights[i])));
            var level = factor.Solve(Objective.Even(count));
            Spans.AddScaled(move, -move.Sum() / level.Sum(), level);
            var slackMove = Spans.Generate(count, i => ((barrier - (slacks[i] * move[i])) / weights[i]) - slacks[i]);

            var (length, before) = (Reach(weights, move), Merit(standing, weights));
            for (; length > 1e-8; length /= 2)
            {
                var tried = weights.ToArray();
                Spans.AddScaled(tried, length, move);
                if (objective.At(rows, tried) is { } after && Merit(after, tried) <= before + 1e-12)
                {
                    (weights, standing) = (tried, after);
                    break;
                }
            }
            if (length <= 1e-8)
            {
                break;
            }
            Spans.AddScaled(slacks, Reach(slacks, slackMove), slackMove);
            centring = length > 0.7 ? 0.1 : 0.4;

            double Merit(Standing at, double[] with) => (at.Loss / (objective.Share * mean)) - (barrier * with.Sum(Math.Log));
        }
        return weights;
    }

    // The lower triangle. For A and I it is that of the trace itself, which is convex too.
    private static Matrix Hessian(Objective objective, Matrix whitened, Matrix probed, double mean)
    {
        var hessian = new Matrix(whitened.Rows, whitened.Rows);
        Product.AddLower(hessian, 1, whitened, whitened.Transposed);
        var (other, scale) = (hessian, objective.Share / mean / objective.Size);
        if (objective.Root is not null)
        {
            (other, scale) = (new(whitened.Rows, whitened.Rows), 2 * objective.Share / mean);
            Product.AddLower(other, 1, probed, probed.Transposed);
        }
        for (var i = 0; i < hessian.Data.Length; i++)
        {
            hessian.Data[i] *= scale * other.Data[i];
        }
        return hessian;
    }

    private static double Reach(double[] positive, double[] move) =>
        Enumerable.Range(0, move.Length).Min(i => move[i] < 0 ? Math.Min(1, -0.99 * positive[i] / move[i]) : 1);
}
