using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Sites and their weights, which sum to 1.</summary>
internal sealed record Support(Direction[] Sites, double[] Weights)
{
    public Support Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Sites.Length).Where(keep)];
        var total = kept.Sum(i => Weights[i]);
        return new([.. kept.Select(i => Sites[i])], [.. kept.Select(i => Weights[i] / total)]);
    }
}

/// <summary>
/// Optimal weights on many candidates. A working set is solved exactly; then its idle points leave, and the candidates
/// that break the equivalence theorem join.
/// </summary>
internal sealed class CandidateSearch(Objective objective, Direction[] candidates)
{
    /// <summary>The search ends when no sensitivity exceeds the design's mean by this share.</summary>
    public const double Goal = 1e-4;

    private const int MostRounds = 50;

    public Objective Objective => objective;

    public Direction[] Candidates => candidates;

    public Matrix Rows { get; } = objective.Rows(candidates);

    /// <summary>
    /// The equivalence theorem's lower bound on the efficiency, among designs on the candidates and the further places.
    /// The criterion is concave and homogeneous, so its tangent plane at this design bounds every other.
    /// </summary>
    public double Certificate(Support design, Direction[] further)
    {
        if (objective.At(design.Sites, design.Weights) is not { } standing)
        {
            return 0;
        }
        var own = standing.Sensitivities(objective.Rows([.. design.Sites, .. further]));
        var largest = Math.Max(own.Max(), standing.Sensitivities(Rows).Max());
        return Math.Min(
            1,
            1 / (1 + (objective.Share * (largest - Spans.Dot(design.Weights, own.AsSpan(0, design.Weights.Length)))))
        );
    }

    /// <summary>Null if no regular design was found.</summary>
    public Support? Solve(Direction[]? start = null)
    {
        var working = start ?? [.. Exchange.Spread(this, objective.Moments).Distinct().Select(i => candidates[i])];
        var (best, least, excess) = ((Support?)null, double.PositiveInfinity, 1.0);
        for (var round = 0; round < MostRounds && least > Goal; round++)
        {
            var rows = objective.Rows(working);
            if (
                InteriorWeights.Of(objective, rows, Math.Clamp(excess / 30, Goal / 10, 0.01)) is not { } weights
                || objective.At(rows, weights) is not { } standing
            )
            {
                break;
            }
            var (own, all) = (standing.Sensitivities(rows), standing.Sensitivities(Rows));
            var mean = Spans.Dot(own, weights);
            excess = (all.Max() / mean) - 1;
            if (excess < least)
            {
                (best, least) = (new(working, weights), excess);
            }
            var staying = Enumerable
                .Range(0, working.Length)
                .Where(i => 1 - (own[i] / mean) < Math.Max(0.003, weights[i] * working.Length))
                .OrderByDescending(i => weights[i])
                .Take(4 * objective.Moments)
                .Select(i => working[i]);
            working = [.. staying.Union(Highest(standing, all, Math.Max(mean, own.Max())))];
        }
        return best;
    }

    /// <summary>The candidates of most sensitivity above a floor, leaving out those that say much the same as a higher one.</summary>
    public Direction[] Highest(Standing standing, double[] sensitivities, double floor)
    {
        int[] order =
        [
            .. Enumerable
                .Range(0, candidates.Length)
                .Where(i => sensitivities[i] > floor)
                .OrderByDescending(i => sensitivities[i]),
        ];
        var whitened = Thinning.Units(Objective.Chosen(Rows, order), standing);
        var chosen = new List<int>();
        for (var i = 0; i < order.Length && chosen.Count < objective.Moments; i++)
        {
            if (!chosen.Exists(j => Spans.Dot(whitened.Row(i), whitened.Row(j)) > 0.9))
            {
                chosen.Add(i);
            }
        }
        return [.. chosen.Select(i => candidates[order[i]])];
    }
}
