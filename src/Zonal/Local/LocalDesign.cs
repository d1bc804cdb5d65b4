using Zonal.Numerics;

namespace Zonal;

/// <summary>Where to measure so that a local regression is most precise at some points of interest (Müller 1992).</summary>
public sealed class LocalDesign
{
    internal const int MaxSites = 2000;
    internal const double Certified = 0.9999;

    // The cost of a step: the sum over the points of interest of the squared number of candidates near each.
    private const double MaxWork = 3e8;

    private LocalDesign(SiteSet interest, LocalSmoother smoother, LocalCriterion criterion, LocalOptimum optimum, int[]? runs)
    {
        (Interest, Smoother, Optimum, Runs) = (interest, smoother, optimum, runs);
        Weights = runs?.Sum() is { } total ? Array.ConvertAll(runs, each => (double)each / total) : optimum.Weights;
        Variances = criterion.Variances(Weights);
        Criterion = Spans.Dot(interest.Weights, Variances);
        OptimumBound = Math.Min(1, optimum.Floor / criterion.Value(optimum.Weights));
        (UniformCriterion, UniformSensitivities) = (
            criterion.Value(criterion.Uniform),
            criterion.Sensitivities(criterion.Uniform)
        );
        DegreesOfFreedom = SpanChoice.Freedom(smoother);
    }

    /// <summary>The weighted sum of the variances at the points of interest, for one run in all.</summary>
    public double Criterion { get; }

    /// <summary>By the equivalence theorem, the efficiency among all designs on the candidates is at least this.</summary>
    public double EfficiencyBound => Math.Min(1, Optimum.Floor / Criterion);

    public bool HasConverged => OptimumBound >= Certified;

    internal SiteSet Interest { get; }

    internal LocalSmoother Smoother { get; }

    internal LocalOptimum Optimum { get; }

    internal double OptimumBound { get; }

    internal double[] Weights { get; }

    internal int[]? Runs { get; }

    internal double[] Variances { get; }

    internal double UniformCriterion { get; }

    internal double[] UniformSensitivities { get; }

    internal double DegreesOfFreedom { get; }

    internal Site[] Candidates => Smoother.Data.Sites;

    internal int[] Support => [.. Enumerable.Range(0, Weights.Length).Where(i => Weights[i] > 0)];

    internal IEnumerable<string> Warnings =>
        [
            .. Interest.Warnings.Union(Smoother.Data.Warnings),
            .. SpanChoice.Missed(Smoother.Options, DegreesOfFreedom),
            .. HasConverged
                ? Array.Empty<string>()
                :
                [
                    $"the search did not converge in {Wording.Counted(Optimum.Steps, "step")}: the design's efficiency is only known to be at least {Wording.Rounded(EfficiencyBound)}",
                ],
        ];

    /// <summary>The weights of the points of interest are their importance.</summary>
    internal static Fin<LocalDesign> Of(
        SiteSet interest,
        SiteSet candidates,
        LocalOptions options,
        int? runs = null,
        int maxSteps = LocalSearch.MaxSteps
    ) =>
        from wanted in Outcomes.Ok(interest.Where(j => interest.Weights[j] > 0))
        from _ in Outcomes.Require(wanted.Count > 0, "there is no point of interest with a positive weight")
        from __ in Outcomes.Require(candidates.Count > 0, "there are no candidates")
        from smoother in SpanChoice.Of(
            SiteSet.Of(candidates.Domain, [.. candidates.Sites.Distinct()]) with
            {
                Warnings = candidates.Warnings,
            },
            options
        )
        from criterion in Posed(wanted, smoother)
        let optimum = LocalSearch.Of(criterion, maxSteps)
        let design = new LocalDesign(
            wanted,
            smoother,
            criterion,
            optimum,
            runs is { } total ? Rounded(optimum.Weights, total) : null
        )
        from ___ in Outcomes.Require(
            double.IsFinite(design.Criterion),
            () =>
                $"rounded to {Wording.Counted(runs ?? 0, "run")}, the design leaves too few points near {wanted.Domain.Describe(wanted.Sites[Array.FindIndex(design.Variances, double.IsInfinity)])}; the optimum has {Wording.Counted(optimum.Weights.Count(weight => weight > 0), "site")}, so raise `points`"
        )
        select design;

    private static int[] Rounded(double[] weights, int runs)
    {
        var counts = new Queue<int>(Apportionment.Of([.. weights.Where(weight => weight > 0)], runs));
        return Array.ConvertAll(weights, weight => weight > 0 ? counts.Dequeue() : 0);
    }

    private static Fin<LocalCriterion> Posed(SiteSet interest, LocalSmoother smoother)
    {
        var criterion = new LocalCriterion(Workers.Map(interest.Sites, smoother.Around), interest.Weights, smoother.Data.Count);
        return criterion.Neighbourhoods.Sum(near => Math.Pow(near.Members.Length, 2)) > MaxWork
                ? Error.New(
                    $"the problem is too large: the squared numbers of candidates near the points of interest may add up to {Wording.Grouped((long)MaxWork)}; use fewer of either, or a narrower span"
                )
            : Array.FindIndex(criterion.Variances(criterion.Uniform), double.IsInfinity) is >= 0 and var bare
                ? Error.New(
                    $"too few candidates lie near the point of interest at {interest.Domain.Describe(interest.Sites[bare])} for any design to give an estimate there ({criterion.Neighbourhoods[bare].Members.Length} within reach); add candidates, or {smoother.Remedy}"
                )
            : criterion;
    }
}

/// <summary>A design for local regression on the sphere, which serves as weighted points.</summary>
public sealed record LocalDesignPoints : Points
{
    private LocalDesignPoints(Points points, LocalDesign design)
        : base(points) => Design = design;

    public LocalDesign Design { get; }

    internal static Fin<LocalDesignPoints> Of(LocalDesign design, Domain.Sphere sphere) =>
        Of(design.Support.Select(i => design.Candidates[i].Direction), design.Support.Select(i => design.Weights[i]))
            .Map(points => new LocalDesignPoints(
                new(points.Batches, sphere.Convention, sphere.IsAxial, hasWeights: true, hasValues: false),
                design
            ));
}
