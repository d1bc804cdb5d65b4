namespace Zonal;

/// <summary>How many functions of each degree a symmetry allows on a manifold, and so which degrees can be afforded.</summary>
/// <param name="Dimensions">The invariant functions of each degree; none of degree 0.</param>
/// <param name="Multiplicities">All the functions of each degree.</param>
/// <param name="Schedule">The degrees to try in turn; each has about twice the functions of the last.</param>
internal sealed record Levels(double[] Dimensions, double[] Multiplicities, ImmutableArray<int> Schedule)
{
    /// <summary>The most coefficients in one dense problem. Its cost is cubic: about half a second for each fit at this size.</summary>
    public const int MaxCoefficients = 2400;

    /// <summary>Off the sphere, where the Gram matrix costs more than its factorisation.</summary>
    public const int MaxBasis = 1400;

    private static readonly int[] Steps = [12, 18, 26, 36, 48, 68, 96, 128];

    public static Levels Of(Manifold manifold, Symmetry symmetry)
    {
        const int FirstSize = 180;
        var levels = new Levels([0, .. manifold.Dimensions(symmetry with { BrokenTo = 0 })[1..]], manifold.Multiplicities(), []);
        if (manifold.IsSphere)
        {
            return levels with
            {
                Schedule =
                [
                    .. Steps.Where(step =>
                        step <= (symmetry.Group == SymmetryGroup.Axial ? 128 : 68) && levels.Count(step) <= MaxCoefficients
                    ),
                ],
            };
        }
        // A broken symmetry needs the whole quadrature, and so affords no more degrees than the general model.
        if (symmetry.BrokenTo > 0)
        {
            return levels with { Schedule = Of(manifold, Symmetry.None).Schedule };
        }
        var (schedule, first) = (new List<int>(), Math.Max(1, Array.FindIndex(levels.Dimensions, count => count > 0)));
        var highest = Math.Max(first, levels.Highest(MaxBasis, Steps[^1]));
        // A large group thins the functions but not the quadrature, whose cost then sets the limit.
        highest = Math.Min(
            highest,
            Math.Max(
                first,
                manifold.Dimension switch
                {
                    1 => 128,
                    2 => 68,
                    3 => 26,
                    _ => 12,
                }
            )
        );
        for (
            var degree = Math.Min(highest, Math.Max(first, levels.Highest(FirstSize, Steps[0])));
            ;
            degree = Math.Min(
                    highest,
                    Math.Max(degree + 1, levels.Highest(2.2 * Math.Max(levels.Count(degree), 10), degree * 3 / 2))
                )
        )
        {
            schedule.Add(degree);
            if (degree == highest)
            {
                return levels with { Schedule = [.. schedule] };
            }
        }
    }

    /// <summary>The functions up to a degree.</summary>
    public double Count(int degree) => Dimensions.Take(degree + 1).Sum();

    /// <summary>The highest degree, up to a bound, that has no more than so many functions.</summary>
    public int Highest(double functions, int bound) =>
        Enumerable.Range(0, Math.Min(bound + 1, Dimensions.Length)).TakeWhile(degree => Count(degree) <= functions).Last();

    /// <summary>
    /// What a spectrum's variance is multiplied by, so that each degree has the energy that it has on the ordinary sphere.
    /// A function is then equally smooth in any dimension.
    /// </summary>
    public double Dilution(int degree) => ((2 * degree) + 1) / Multiplicities[degree];

    public Fin<Unit> RequireAffordable(int degree) =>
        Outcomes.Require(
            degree < Dimensions.Length && Count(degree) <= 2 * MaxCoefficients,
            () =>
                $"degree {degree} needs {Wording.Rounded(Count(degree), 6)} coefficients, and the limits are {Wording.Grouped(2 * MaxCoefficients)} and degree {Dimensions.Length - 1}; lower `degree`, or leave it out"
        );
}
