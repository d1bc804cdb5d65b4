namespace Zonal;

/// <summary>How a p-value was got.</summary>
public enum PValueMethod
{
    /// <summary>From the statistic's limit, a weighted sum of chi-squares.</summary>
    Asymptotic,

    /// <summary>From uniform samples of the same size and weights, seen through any exposure.</summary>
    MonteCarlo,

    /// <summary>From moving each point or block by a random element of the group, shuffling one factor, or flipping blocks' signs.</summary>
    Randomisation,
}

/// <summary>A test of uniformity, of a symmetry, or of independence.</summary>
public sealed record TestResult
{
    internal TestResult(string name, double statistic, double pValue, PValueMethod method) =>
        (Name, Statistic, PValue, Method) = (name, statistic, pValue, method);

    public string Name { get; }

    public double Statistic { get; }

    /// <summary>Never 0.</summary>
    public double PValue { get; }

    public PValueMethod Method { get; }

    /// <summary>The symmetry, where it was placed; null for a test of uniformity.</summary>
    public Symmetry? Symmetry { get; internal init; }

    /// <summary>For a test of independence, the factor, from 1.</summary>
    public int? Factor { get; internal init; }

    /// <summary>Whether the data chose the axis, which makes the p-value conservative.</summary>
    public bool IsAxisFitted { get; internal init; }
}

public sealed record TestOptions
{
    internal const int MaxDraws = 1_000_000;

    /// <summary>For the p-values that are simulated; the least is then 1 / (1 + draws).</summary>
    public int Draws { get; init; } = 999;

    public int Seed { get; init; } = Simulation.DefaultSeed;

    /// <summary>On a product, adds a test that this factor, numbered from 1, is independent of the others.</summary>
    public int? Factor { get; init; }
}

/// <summary>The tests of uniformity, and one for each symmetry that was named.</summary>
public sealed record Significance
{
    private Significance(
        Points points,
        Census census,
        int draws,
        ImmutableArray<TestResult> tests,
        ImmutableArray<string> warnings
    )
    {
        (Manifold, Census, Draws, Tests, Warnings) = (points.Manifold, census, draws, tests, warnings);
        (Exposure, HasCounts) = (points.Exposure, points.HasCounts);
    }

    public Census Census { get; }

    public ImmutableArray<TestResult> Tests { get; }

    public ImmutableArray<string> Warnings { get; }

    internal Manifold Manifold { get; }

    internal Convention Convention => Manifold.Convention;

    internal int Draws { get; }

    internal Exposure? Exposure { get; }

    internal bool HasCounts { get; }

    internal Clumping Clumping { get; private init; } = Clumping.None;

    /// <summary>Takes points, or a decomposition of points, whose symmetries are tested unless others are given.</summary>
    public static Fin<Significance> Of(Sample sample, IEnumerable<Symmetry>? symmetries = null, TestOptions? options = null)
    {
        var (chosen, named) = (options ?? new(), symmetries?.ToImmutableArray() ?? (sample as Decomposition)?.Symmetries ?? []);
        return Decomposition.Observed(sample) is not Points points
            ? Error.New("the tests need the points themselves, not cells; leave out `bin`")
            : from _ in Outcomes.Require(
                chosen.Draws is >= 1 and <= TestOptions.MaxDraws,
                $"the draws must be from 1 to {Wording.Grouped(TestOptions.MaxDraws)}"
            )
              from __ in Outcomes.Require(
                  named.IsEmpty || !points.HasValues,
                  "the test of a symmetry is about where the points lie; leave out `value=`, or weigh the values' symmetry with `decompose |> bayes`"
              )
              from ___ in Outcomes.Require(
                  chosen.Factor is not { } factor
                      || (points.Manifold.Factors.Length > 1 && factor >= 1 && factor <= points.Manifold.Factors.Length),
                  $"`factor` must number one of the factors of a product, and these points lie on: {points.Manifold.Name}"
              )
              from ____ in named.Each(points.Manifold.Check)
              from _____ in points.RequireNoCovariates("`test`")
              from ______ in points.IsPartlySeen ? RequireSeenTests(named, chosen) : Outcomes.Done
              from result in points.HasBlocks ? InBlocks(points, named, chosen)
              : points.IsPartlySeen ? PartlySeen(points, named, chosen)
              : points.Manifold.IsSphere ? OnSphere(points, named, chosen)
              : Elsewhere(points, named, chosen)
              from counts in CountWarnings.Of(points, result.Census)
              select new Significance(
                  points,
                  result.Census,
                  result.Draws,
                  result.Tests,
                  [.. result.Warnings, .. result.Clumping.Warnings, .. counts]
              )
              {
                  Clumping = result.Clumping,
              };
    }

    private static Fin<Significance> InBlocks(Points points, ImmutableArray<Symmetry> named, TestOptions options) =>
        from balance in BlockBalance.Of(points)
        from effect in BlockEffect.Of(balance.Points)
        from tests in BlockTests.Of(balance.Points, effect, named, options)
        let warnings = Caveats(points, isSmall: false, tests).Concat(effect.Warnings)
        select new Significance(points, balance.Rows, options.Draws, tests, [.. warnings])
        {
            Clumping = balance.OfRows(effect.Clumping, effect.Index.Census),
        };

    private static Fin<Unit> RequireSeenTests(ImmutableArray<Symmetry> named, TestOptions options) =>
        Outcomes.Require(
            options.Factor is null && !named.Any(symmetry => symmetry.IsFree),
            $"{(options.Factor is null ? "a test with `axis=auto`" : "the test of independence")} cannot allow for an exposure "
                + "or counts; "
                + (
                    options.Factor is null
                        ? "name the axis, or use `decompose |> bayes`"
                        : "test `symmetry=uniform` on the factor"
                )
        );

    private static Fin<Significance> PartlySeen(Points points, ImmutableArray<Symmetry> named, TestOptions options) =>
        from sample in SeenTests.Of(points)
        let uniformity = sample.Uniformity(options)
        from symmetries in named.Each(symmetry => sample.OfSymmetry(symmetry, uniformity, options))
        let tests = uniformity.Concat(symmetries).ToImmutableArray()
        select new Significance(points, sample.Census, options.Draws, tests, [.. Caveats(points, sample.IsSmall, tests)])
        {
            Clumping = sample.Clumping,
        };

    private static Fin<Significance> OnSphere(Points points, ImmutableArray<Symmetry> named, TestOptions options) =>
        from gathered in TestSample.Of(points, named.IsEmpty ? 0 : 2 * SymmetryTest.Degree)
        let tests = UniformityTests
            .Of(gathered, points.IsAxial, options)
            .Concat(named.Select(symmetry => SymmetryTest.Of(gathered, points.IsAxial, symmetry, options)))
            .ToImmutableArray()
        select new Significance(points, gathered.Census, options.Draws, tests, [.. Caveats(points, gathered.IsSmall, tests)])
        {
            Clumping = gathered.Clumping,
        };

    private static Fin<Significance> Elsewhere(Points points, ImmutableArray<Symmetry> named, TestOptions options) =>
        from sample in BasisSample.Of(points)
        from uniformity in BasisTests.Uniformity(sample, options)
        from symmetries in named.Each(symmetry => BasisTests.OfSymmetry(sample, symmetry, options))
        from independence in new[] { options.Factor }.OfType<int>().Each(factor => IndependenceTest.Of(sample, factor, options))
        let tests = uniformity.Concat(symmetries).Concat(independence).ToImmutableArray()
        select new Significance(points, sample.Census, options.Draws, tests, [.. Caveats(points, sample.IsSmall, tests)])
        {
            Clumping = sample.Clumping,
        };

    private static IEnumerable<string> Caveats(Points points, bool isSmall, ImmutableArray<TestResult> tests)
    {
        if (points.HasValues)
        {
            yield return "the tests are about where the points lie, and take no notice of their values";
        }
        if (isSmall && tests.Any(test => test.Method == PValueMethod.Asymptotic))
        {
            yield return "a few weights outweigh the rest, so the asymptotic p-values are rough, and small ones are too large";
        }
    }
}
