using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Pearson's test of a density, in regions of equal fitted mass at every scale.</summary>
internal sealed class DensityCheck
{
    // One-sided, 0.3% at each of up to ten levels.
    private const double CriticalDeviate = 2.75;

    // Pearson's statistic is near χ² when each region expects this many independent observations.
    private const double LeastExpected = 4;

    // Any smoother has some bias, which enough data would show. It passes if the regions' masses are off by less than this share.
    private const double Tolerance = 0.15;

    // But the errors of a fit to counts rest on their variance from place to place, which may be at most this many times Poisson's.
    private const double MostOverdispersion = 1.5;

    // Chance seldom leaves less than this share of the variance in so many regions.
    private const double CloseFollowing = 0.25;
    private const int FewestForFollowing = 16;

    private const int DrawnRegions = 32;

    private readonly Fit fit;
    private readonly Tallies tallies;
    private readonly double total;
    private readonly double meanWeight;
    private readonly double clumping;
    private readonly ScaleTest test;

    private DensityCheck(Fit fit, Tallies tallies)
    {
        (this.fit, this.tallies, total) = (fit, tallies, tallies.Observed.Sum());
        meanWeight = tallies.Squares.Sum() / total;
        clumping = 1 + ((Clumping.Of(fit).Factor - 1) * tallies.Share);
        var ofDraws = tallies.IsSampled ? Spans.SumOfSquares(tallies.Expected) / total : 0;
        test = new(new(tallies.Coordinates, tallies.Expected, LeastExpected * ((meanWeight * clumping) + ofDraws)));
        for (var level = 0; level < test.Limits.Length; level++)
        {
            Judge(level);
        }
    }

    public static ModelCheck Of(Fit fit, Tallies tallies) => new DensityCheck(fit, tallies).Result(null);

    /// <summary>From rows whose weights are counts, and whose values are exposures.</summary>
    public static ModelCheck OfCounts(Fit fit, Census places)
    {
        var tallies = Tallies.OfCounts(fit, places);
        var random = new SplitMix(3);
        // Dunn and Smyth's residual: the normal quantile of a random point in the count's step of the distribution function.
        double Residual(int place)
        {
            const double Furthest = 1e-12;
            var (count, mean) = (tallies.Observed[place], Math.Max(Furthest, tallies.Expected[place]));
            var below = count > 0 ? SpecialFunctions.GammaUpperRegularized(count, mean) : 0;
            var step = SpecialFunctions.GammaUpperRegularized(count + 1, mean) - below;
            return Normal.InvCDF(0, 1, Math.Clamp(below + (random.Uniform() * step), Furthest, 1 - Furthest));
        }
        return new DensityCheck(fit, tallies).Result(
            ResidualShape.Quantiles(CheckPlot.CountQuantiles, Spans.Generate(tallies.Observed.Length, Residual))
        );
    }

    private ModelCheck Result(CheckCurve? quantiles)
    {
        if (test.Limits.Length == 0)
        {
            return ModelCheck.Impossible(
                total < 2 * LeastExpected * meanWeight * clumping || !tallies.IsSampled
                    ? "the observations are too few to compare between regions"
                    : "too little of the estimate's mass could be located"
            );
        }
        var fails = test.Misfit > 1;
        return new(
            test.Misfit,
            fails ? Failure() : Pass(),
            [quantiles ?? Counts(fails ? test.WorstLevel : test.LevelOf(DrawnRegions)), test.Curve(CheckPlot.CountDispersion)]
        );
    }

    private string Pass() =>
        "the model passes its check: at no scale do the counts in regions differ clearly from what it expects"
        + (
            test.Dispersions[^1] < CloseFollowing && test.Tree.Levels[^1].Length >= FewestForFollowing
                ? "; but it follows these very observations so closely that this says little, and `score` is the better test"
                : ""
        );

    private string Failure()
    {
        var regions = Regions(test.WorstLevel);
        var worst = regions.MaxBy(region => region.Square)!;
        var isOverdispersed = fit.HasCounts && IsByPlace(regions.Length);
        return "the estimate does not fit the data: "
            + (tallies.IsSampled ? CheckAdvice.Regions(test, fit.Manifold) : $"among {Wording.Counted(regions.Length, "region")}")
            + $", one holds {Wording.Rounded(worst.Observed, 3)} {(tallies.Share < 1 ? "of the sampled observations" : "observations")} "
            + $"where it expects {Wording.Rounded(worst.Expected, 2)}; "
            + (isOverdispersed ? CheckAdvice.ForOverdispersion(fit) : CheckAdvice.ForDetail(fit));
    }

    private bool IsByPlace(int regions) => regions == test.Tree.Levels[^1].Length;

    private void Judge(int level)
    {
        var regions = Regions(level);
        var (pearson, chance, ofSmallCounts, df) = (0.0, 0.0, 0.0, regions.Length - 1.0);
        foreach (var region in regions)
        {
            pearson += region.Square;
            chance += region.Variance / region.Expected;
            ofSmallCounts += region.Variance / (region.Expected * region.Expected);
        }
        // Satterthwaite's degrees of freedom, as small Poisson counts add to the variance of the statistic.
        var byChance = ScaleTest.ChanceLimit(2 * df * df / ((2 * df) + ofSmallCounts), CriticalDeviate);
        var tolerated = 1 + (Tolerance * Tolerance * total * regions.Length / (chance * df));
        var isPoisson = fit.HasCounts && IsByPlace(regions.Length);
        test.Dispersions[level] = pearson / df;
        test.Limits[level] = Math.Max(byChance, isPoisson ? Math.Min(tolerated, MostOverdispersion) : tolerated);
    }

    private Region[] Regions(int level) => Array.ConvertAll(test.Tree.Levels[level], Summed);

    // Weights may be heavier in one region than in all, and then its own are the safer guide to its variance.
    private Region Summed(int[] places)
    {
        var (observed, squares, expected, ofDraws) = (0.0, 0.0, 0.0, 0.0);
        foreach (var place in places)
        {
            observed += tallies.Observed[place];
            squares += tallies.Squares[place];
            expected += tallies.Expected[place];
            ofDraws += tallies.IsSampled ? tallies.Expected[place] * tallies.Expected[place] : 0;
        }
        var weight = Math.Max(meanWeight, observed > 0 ? squares / observed : 0);
        return new(observed, expected, (expected * weight * clumping) + ofDraws);
    }

    private CheckCurve Counts(int level)
    {
        var regions = Regions(level);
        // The range is symmetric in the root of the count.
        double[] Limits(double deviate) =>
            Array.ConvertAll(
                regions,
                each => each.Expected * Math.Pow(Math.Max(0, 1 + (deviate * Math.Sqrt(each.Variance) / (2 * each.Expected))), 2)
            );
        return new(
            CheckPlot.RegionCounts,
            Spans.Generate(regions.Length, i => i + 1.0),
            Array.ConvertAll(regions, each => each.Observed),
            Array.ConvertAll(regions, each => each.Expected),
            Limits(-Surface.NormalCriticalValue),
            Limits(Surface.NormalCriticalValue)
        );
    }

    private sealed record Region(double Observed, double Expected, double Variance)
    {
        public double Square => (Observed - Expected) * (Observed - Expected) / Variance;
    }
}
