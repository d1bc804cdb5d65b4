using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The best weights found, the sensitivity function, and a floor that no design's criterion is below.</summary>
internal sealed record LocalOptimum(double[] Weights, double[] Sensitivities, double Floor, int Steps);

/// <summary>
/// A primal-dual interior-point search. Every weight stays positive on the way, so where the optimum makes some M_j
/// singular, the path still ends at the generalised inverse for which the equivalence theorem holds.
/// </summary>
internal static class LocalSearch
{
    public const int MaxSteps = 150;

    private const double Gap = 1e-9;

    public static LocalOptimum Of(LocalCriterion given, int maxSteps)
    {
        // The criterion is homogeneous, so adding Σp to it stands for the constraint Σp = 1.
        var (weights, count, scale) = (given.Uniform, given.Candidates, given.Value(given.Uniform));
        var criterion = given with { Importance = Array.ConvertAll(given.Importance, importance => importance / scale) };
        var (slack, barrier, steps) = (Spans.Generate(count, _ => 1.0), 0.1 / count, 0);
        for (; steps < maxSteps && barrier * count > Gap / 10; steps++)
        {
            var descent = criterion.Loads(weights).Zip(weights, (load, weight) => load - weight + barrier).ToArray();
            var curvature = criterion.Curvature(weights);
            for (var i = 0; i < count; i++)
            {
                curvature[i, i] += weights[i] * slack[i];
            }
            if (Cholesky.Overwriting(curvature)?.Solve(descent) is not { } change)
            {
                break;
            }
            var decrement = Spans.Dot(descent, change);
            slack = Spans.Generate(count, i => Math.Max(0.01 * slack[i], (barrier / weights[i]) - (slack[i] * change[i])));
            weights = Advanced(criterion, weights, change, barrier, decrement);
            barrier *= decrement < 0.3 * barrier * (barrier * count > 10 * Gap ? count : 1) ? 0.15 : 1;
        }
        weights = Normalised(weights);
        var (value, sensitivities) = (given.Value(weights), given.Sensitivities(weights));
        return new(Pruned(given, weights, value), sensitivities, value * value / sensitivities.Max(), steps);
    }

    // Armijo's rule, with room for the rounding of the objective.
    private static double[] Advanced(
        LocalCriterion criterion,
        double[] weights,
        double[] change,
        double barrier,
        double decrement
    )
    {
        double Objective(double[] at) => criterion.Value(at) + at.Sum(weight => weight - (barrier * Math.Log(weight)));
        var before = Objective(weights);
        for (var length = 0.99 / Math.Max(0.99, -change.Min()); length > 1e-9; length /= 2)
        {
            var trial = Spans.Generate(weights.Length, i => weights[i] * (1 + (length * change[i])));
            if (Objective(trial) <= before - (1e-4 * length * decrement) + 1e-13)
            {
                return trial;
            }
        }
        return weights;
    }

    // Drops the traces that the barrier leaves, as far as that costs nothing.
    private static double[] Pruned(LocalCriterion criterion, double[] weights, double value) =>
        Enumerable
            .Range(3, 5)
            .Select(digits => weights.Max() * Math.Pow(10, -digits))
            .Select(least => Normalised(Array.ConvertAll(weights, weight => weight < least ? 0 : weight)))
            .FirstOrDefault(pruned => criterion.Value(pruned) <= value * (1 + 1e-7), weights);

    private static double[] Normalised(double[] weights) =>
        weights.Sum() is var total ? Array.ConvertAll(weights, weight => weight / total) : [];
}
