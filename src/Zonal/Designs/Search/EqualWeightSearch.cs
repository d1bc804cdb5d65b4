using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Equally weighted points whose information matrix is the identity: spherical 2d-designs.</summary>
internal static class EqualWeightSearch
{
    public const int MaxDegree = 25;
    public const int MaxPoints = 20_000;

    // Points times moments: the Jacobian holds twice as many numbers.
    private const int MostWork = 10_000_000;

    /// <summary>The points, and whether they reach the identity; if not, they are the most D-efficient found.</summary>
    public static Fin<(Direction[] Points, bool Exact)> Find(int degree, int? count) =>
        from known in Outcomes.Require(
            degree is >= 0 and <= MaxDegree,
            $"an equal-weight design has a degree from 0 to {MaxDegree}"
        )
        from enough in Outcomes.Require(
            !(count < HarmonicIndex.Count(degree)),
            $"degree {degree} has {HarmonicIndex.Count(degree)} coefficients, so it needs at least that many points; "
                + "raise `points` or lower `degree`"
        )
        from few in Outcomes.Require(
            !(count > Most(degree)),
            $"an equal-weight design of degree {degree} has at most {Wording.Grouped(Most(degree))} points; repeat a smaller one"
        )
        select count is { } points ? With(degree, points) : Small(degree);

    /// <summary>Where the unknowns, less three for rotation, first match the equations.</summary>
    public static int Balanced(int degree) => (2 * degree * degree) + (2 * degree) + 2;

    private static int Most(int degree) => Math.Min(MaxPoints, MostWork / HarmonicIndex.Count(2 * degree));

    // A few spare points make the search short. The tetrahedron and the icosahedron need none.
    private static (Direction[], bool) Small(int degree)
    {
        var first = degree <= 2 ? Math.Max(1, 2 * degree * (degree + 1)) : Balanced(degree) + (Balanced(degree) / 50);
        var stride = 1 + (first / 50);
        return
            Enumerable.Range(0, 8).Select(i => With(degree, first + (i * stride))).FirstOrDefault(found => found.Exact)
                is { Exact: true } exact
            ? exact
            : With(degree, 2 * first);
    }

    private static (Direction[] Points, bool Exact) With(int degree, int count)
    {
        var attempts =
            degree <= 4 ? 12
            : count < Balanced(degree) ? 1
            : degree <= 10 ? 4
            : 2;
        var near = new List<Direction[]>();
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            var (points, residual) = MomentSolver.From(Start(count, attempt), degree);
            if (residual <= MomentSolver.Solved)
            {
                return (points, true);
            }
            near.Add(points);
        }

        // Small moments are only a stand-in for efficiency, so finish on the determinant itself.
        var (objective, weights) = (Objective.Plain(degree), Objective.Even(count));
        var best = near.Append(Start(count, 1))
            .Select(points => Sliding.Downhill(objective, new(), points, weights, 300))
            .MinBy(points => objective.At(points, weights)?.Loss ?? double.PositiveInfinity);
        return (best!, false);
    }

    // The spiral has a half-turn symmetry that the steps would keep, so even the first start is shaken a little.
    private static Direction[] Start(int count, int attempt)
    {
        var random = new SplitMix((ulong)attempt);
        var shake = Math.Min(0.02 + (0.15 * attempt), 0.6) * Math.Sqrt(4 * Math.PI / count);
        return Tangents.Moved([.. Tangents.Spiral(count)], Spans.Generate(2 * count, _ => random.Normal()), shake);
    }
}
