using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal;

/// <summary>When the directions were acquired, by which of 0 and 100 percent the interval of the best unfolding holds.</summary>
public enum FoldVerdict
{
    /// <summary>It holds both.</summary>
    Inconclusive,

    /// <summary>It holds 100 alone: the test is positive.</summary>
    BeforeFolding,

    /// <summary>It holds 0 alone: the test is negative.</summary>
    AfterFolding,

    /// <summary>It lies between them.</summary>
    DuringFolding,

    /// <summary>It lies below 0 or above 100, which no simple folding explains.</summary>
    Unexplained,
}

public sealed record FoldTestOptions
{
    internal const int LeastDraws = 200;
    internal const int MostDraws = 100_000;

    /// <summary>Of the bootstrap.</summary>
    public int Draws { get; init; } = 1000;

    public int Seed { get; init; } = Simulation.DefaultSeed;
}

/// <summary>
/// The fold test of Tauxe and Watson (1994): the percentage of unfolding at which the orientation tensor's largest eigenvalue is
/// greatest, with a bootstrap interval. Polarity does not matter.
/// </summary>
public sealed record FoldTest
{
    private const int LeastUnits = 5;

    // With fewer, a bootstrap's interval is rough even after it is widened.
    private const int FewUnits = 12;

    private FoldTest(UnfoldingTensors tensors, bool hasBlocks, double[] curve, double[] draws)
    {
        (Census, Independent, HasBlocks) = (tensors.Census, tensors.Independent, hasBlocks);
        (Eigenvalues, Draws) = ([.. curve], [.. draws]);
        (Best, BestEigenvalue) = UnfoldingTensors.Peak(curve);
        // The percentiles move out as a normal interval does to become Student's, since the plain ones are too narrow for few units.
        var units = tensors.Units.Length;
        var tail = Normal.CDF(0, 1, Math.Sqrt(units / (units - 1.0)) * StudentT.InvCDF(0, 1, units - 1, 0.025));
        var rank = Math.Max(0, (int)(tail * (draws.Length + 1)) - 1);
        // A draw whose beds are all alike has no best unfolding, so it counts against both limits.
        Lower = draws.Select(draw => double.IsNaN(draw) ? UnfoldingTensors.Least : draw).Order().ElementAt(rank);
        Upper = draws.Select(draw => double.IsNaN(draw) ? UnfoldingTensors.Most : draw).OrderDescending().ElementAt(rank);
    }

    public Census Census { get; }

    /// <summary>In percent: 0 is as the rocks lie, and 100 is with the beds level.</summary>
    public double Best { get; }

    /// <summary>Of the 95% interval for the best unfolding.</summary>
    public double Lower { get; }

    /// <summary>Of the 95% interval for the best unfolding.</summary>
    public double Upper { get; }

    public FoldVerdict Verdict =>
        (Holds(0), Holds(100)) switch
        {
            (true, true) => FoldVerdict.Inconclusive,
            (false, true) => FoldVerdict.BeforeFolding,
            (true, false) => FoldVerdict.AfterFolding,
            _ => Lower > 0 && Upper < 100 ? FoldVerdict.DuringFolding : FoldVerdict.Unexplained,
        };

    /// <summary>The percentages of unfolding that were tried.</summary>
    public ImmutableArray<double> Percents { get; } =
        [.. Spans.Generate(UnfoldingTensors.Steps, step => UnfoldingTensors.Percent(step))];

    /// <summary>The largest eigenvalue at each of <see cref="Percents"/>.</summary>
    public ImmutableArray<double> Eigenvalues { get; }

    /// <summary>The best unfolding in each draw of the bootstrap; NaN if its beds were all alike.</summary>
    public ImmutableArray<double> Draws { get; }

    public ImmutableArray<string> Warnings => [.. Doubts()];

    internal double BestEigenvalue { get; }

    /// <summary>The blocks, or else the rows.</summary>
    internal long Independent { get; }

    internal bool HasBlocks { get; }

    /// <summary>The points are as the rocks lie, with x north, y east and z down. There is one bed for each, in order.</summary>
    public static Fin<FoldTest> Of(Points points, IEnumerable<Bedding> beds, FoldTestOptions? options = null) =>
        Bedding.Beside(points, beds).Bind(paired => Of(paired, options ?? new()));

    internal static Fin<FoldTest> Of(PairedRows beds, FoldTestOptions options) =>
        from _ in beds.Points.Manifold.RequireSphere("`foldTest`")
        from __ in beds.Points.RequireEvenlySeen("`foldTest`")
        from ___ in Outcomes.Require(
            options.Draws is >= FoldTestOptions.LeastDraws and <= FoldTestOptions.MostDraws,
            $"the fold test takes from {FoldTestOptions.LeastDraws} to {Wording.Grouped(FoldTestOptions.MostDraws)} draws"
        )
        from tensors in UnfoldingTensors.Of(beds)
        from test in Of(tensors, beds.Points.HasBlocks, options)
        select test;

    internal double EigenvalueAt(double percent) => Eigenvalues[UnfoldingTensors.StepAt(percent)];

    private static Fin<FoldTest> Of(UnfoldingTensors tensors, bool hasBlocks, FoldTestOptions options)
    {
        if (tensors.Independent < LeastUnits)
        {
            return Error.New(
                $"the fold test needs {LeastUnits} or more {(hasBlocks ? "blocks" : "directions")}, not {tensors.Independent}"
            );
        }
        var curve = tensors.Curve(_ => 1);
        return double.IsNaN(UnfoldingTensors.Peak(curve).Percent)
            ? Error.New("unfolding does not change how the directions cluster; the fold test needs beds of different attitudes")
            : new FoldTest(tensors, hasBlocks, curve, Workers.Map(options.Draws, draw => Drawn(tensors, options.Seed, draw)));
    }

    private static double Drawn(UnfoldingTensors tensors, int seed, int draw)
    {
        var (random, times) = (new SplitMix(SplitMix.Scramble((uint)seed) + (uint)draw), new int[tensors.Units.Length]);
        for (var i = 0; i < times.Length; i++)
        {
            times[Math.Min(times.Length - 1, (int)(random.Uniform() * times.Length))]++;
        }
        return UnfoldingTensors.Peak(tensors.Curve(unit => times[unit])).Percent;
    }

    private bool Holds(double percent) => Lower <= percent && percent <= Upper;

    private IEnumerable<string> Doubts()
    {
        var count = HasBlocks ? Math.Min(Independent, Census.EffectiveCount) : Census.EffectiveCount;
        if (count < FewUnits)
        {
            yield return $"the fold test rests on {Wording.Rounded(count, 2)} independent {(HasBlocks ? "blocks" : "directions")}; "
                + $"below {FewUnits} its interval is rough";
        }
        if (Lower == UnfoldingTensors.Least || Upper == UnfoldingTensors.Most)
        {
            yield return "the interval reaches the end of the range that was tried, -50% to 150%, and may go beyond it; "
                + "the beds may differ too little, or their dips may be on the wrong side";
        }
    }
}
