using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>What an optimal design is for.</summary>
/// <param name="Degree">Of the series that will be fitted.</param>
/// <param name="Criterion">What to make small.</param>
/// <param name="Runs">For an exact design, how many measurements there will be; otherwise the design has weights.</param>
/// <param name="Given">Points already measured, which the runs are added to.</param>
public sealed record DesignGoal(
    int Degree,
    DesignCriterion Criterion = DesignCriterion.D,
    int? Runs = null,
    Points? Given = null
);

/// <summary>Designs found by search, where theory gives none. Each has the figure `certificate`, a lower bound on its efficiency.</summary>
public static class OptimalDesign
{
    internal const int MaxDegree = 15;
    internal const int MaxRuns = 100_000;

    private const int Laid = 10_000;
    private const double Converged = 0.999;

    // Points times coefficients.
    private const int MostWork = 16_000_000;

    /// <summary>The best design on some of the candidates. Their weights and values play no part.</summary>
    public static Fin<Design> On(Points candidates, DesignGoal goal) =>
        from valid in Check(goal, candidates.IsAxial)
        from read in Read(candidates, goal.Degree, "candidates")
        let places = read.Select(point => point.Direction).Distinct().ToArray()
        from design in Search(goal, places, null, candidates)
        select design;

    /// <summary>The best design anywhere in a region.</summary>
    public static Fin<Design> In(DesignRegion region, DesignGoal goal) =>
        from valid in Check(goal, axial: false)
        from bounded in region.Check()
        let places = region.Interior(Laid)
        from any in Outcomes.Require(
            places.Length > 0,
            "the region is empty: the hidden cap covers all of it; make the cap smaller or the band wider"
        )
        from design in Search(goal, places, region, null)
        select design;

    private static Fin<Unit> Check(DesignGoal goal, bool axial) =>
        goal.Degree is < 0 or > MaxDegree ? Error.New($"an optimal design has a degree from 0 to {MaxDegree}")
        : goal.Runs is < 1 or > MaxRuns ? Error.New($"`points` must be from 1 to {Wording.Grouped(MaxRuns)}")
        : goal.Given is null ? Design.RequireRuns(goal.Degree, goal.Runs ?? MaxRuns, axial)
        : goal.Runs is null ? Error.New("with `given`, say how many runs to add, as in `points=20`")
        : Outcomes.Require(
            goal.Given.IsAxial == axial,
            "the `given` points and the candidates must both be axes, or both directions"
        );

    private static Fin<ImmutableArray<Observation>> Read(Points points, int degree, string noun) =>
        from moments in points.Moments(0)
        let most = Math.Min(250_000, MostWork / HarmonicIndex.Count(degree))
        from few in Outcomes.Require(
            moments.Census.Count <= most,
            $"there are {Wording.Grouped(moments.Census.Count)} {noun}, and at degree {degree} the limit is {Wording.Grouped(most)}; "
                + "thin them with `filter`"
        )
        from all in points.Collect()
        select all;

    // The given points with the number of runs that each stands for: on average one, unless a design says otherwise.
    private static Fin<Support> Measured(DesignGoal goal) =>
        goal.Given switch
        {
            null => new Support([], []),
            Design { Runs.IsEmpty: false } exact => new Support([.. exact.Sites], [.. exact.Runs.Select(runs => (double)runs)]),
            var points => from read in Read(points, goal.Degree, "given points")
                          let mean = read.Average(point => point.Weight)
                          select new Support([.. read.Select(point => point.Direction)], [.. read.Select(point => point.Weight / mean)]),
        };

    private static Fin<Design> Search(DesignGoal goal, Direction[] places, DesignRegion? region, Points? source)
    {
        if (Measured(goal).Fails(out var given, out var error))
        {
            return error;
        }
        var (plain, before) = (Objective.Plain(goal.Degree, source?.IsAxial ?? false), Math.Round(given.Weights.Sum()));
        if (given.Sites.Length + places.Length < plain.Size)
        {
            return Error.New(
                $"degree {goal.Degree} has {plain.Size} coefficients, but there are only "
                    + $"{Wording.Counted(given.Sites.Length + places.Length, "distinct place")} to measure; add candidates or lower the degree"
            );
        }
        double[] shares = [.. given.Weights.Select(runs => runs / (before + goal.Runs.GetValueOrDefault()))];
        var objective = Objective.Of(plain, goal.Criterion, places, given.Sites, shares);
        var search = objective is null ? null : new CandidateSearch(objective, [.. places, .. region?.Boundary() ?? []]);
        if (objective is null || search is null || Optimum.Of(search, region) is not { } optimum)
        {
            return Error.New(
                $"every design {(region is null ? "on these candidates" : "in this region")} is singular at degree {goal.Degree}, "
                    + "or too nearly so to compute; cover more of the sphere or lower the degree"
            );
        }
        var chosen = goal.Runs is { } count ? optimum.WithRuns(search, region, count) : optimum;
        if (chosen is null || !Regular(objective, chosen.Design))
        {
            return Error.New(
                $"with these runs the design is still singular at degree {goal.Degree}; raise `points` or lower the degree"
            );
        }
        var (sites, weights) = chosen.Design;
        return from whole in Points.Of(
                [.. sites, .. given.Sites],
                [.. weights.Select(weight => objective.Share * weight), .. shares],
                axial: source?.IsAxial ?? false
            )
               from design in Design.Checked(
                   $"optimal{goal.Criterion}",
                   goal.Degree,
                   sites,
                   weights,
                   Warnings(goal, optimum, region ?? Band(places, whole.IsAxial), whole.IsAxial),
                   Figures(goal, objective, chosen, search.Candidates.Length, before),
                   source?.Convention,
                   whole.IsAxial,
                   goal.Given is null ? null : whole
               )
               select goal.Runs is { } total
                   ? design with
                   {
                       Runs = [.. weights.Select(weight => (int)Math.Round(weight * total))],
                   }
                   : design;
    }

    // The latitudes that the candidates span. An axis stands at both of its ends.
    private static DesignRegion Band(Direction[] places, bool axial) =>
        new(places.Min(place => axial ? -place.Latitude : place.Latitude), places.Max(place => place.Latitude));

    // Rounding can let a singular matrix factor, with an enormous inverse.
    private static bool Regular(Objective objective, Support design) =>
        objective.At(design.Sites, design.Weights) is { } standing && Objective.Squares(standing.Whitener).Sum() < 1e12;

    private static IEnumerable<(string, double)> Figures(
        DesignGoal goal,
        Objective objective,
        Optimum chosen,
        int candidates,
        double given
    )
    {
        yield return ("certificate", chosen.Certificate);
        yield return ("candidates", candidates);
        if (goal.Criterion == DesignCriterion.I)
        {
            yield return ("mean_variance", Math.Exp(objective.At(chosen.Design.Sites, chosen.Design.Weights)!.Loss));
        }
        if (goal.Given is not null)
        {
            yield return ("given", given);
        }
    }

    private static IEnumerable<string> Warnings(DesignGoal goal, Optimum optimum, DesignRegion region, bool axial)
    {
        if (optimum.Certificate < Converged)
        {
            yield return "the search did not converge: its weights are only known to have an efficiency of at least "
                + $"{Wording.Rounded(optimum.Certificate)} against the best; a lower degree is easier";
        }
        if (goal.Given is null && region.Obstacle(axial ? goal.Degree / 2 * 2 : goal.Degree) is { } obstacle)
        {
            yield return obstacle;
        }
    }
}
