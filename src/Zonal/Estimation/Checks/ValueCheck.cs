using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal;

/// <summary>Asks of a regression's residuals whether neighbours agree, whether their size varies, and whether they follow their law.</summary>
internal sealed class ValueCheck
{
    // Beyond the effective degrees of freedom.
    private const int FewestRows = 20;

    // Residuals below this share of the values' deviation are an approximation's error, which has no law to follow.
    private const double Exact = 1e-3;

    // One-sided, 0.13% at each level of three tests.
    private const double CriticalDeviate = 3;

    // Correlations within regions that pass however clear they are. For the residuals that is detail with a tenth of their
    // variance; for their sizes, noise about 1.6 times as large in one half of the data as in the other.
    private const double DetailTolerance = 0.1,
        NoiseTolerance = 0.06;

    // Rows in a region. The size of the noise takes several to tell, and close rows share the fit's own error.
    private const int LeastForDetail = 2,
        LeastForNoise = 12;

    private const int DrawnRegions = 16;

    private readonly Fit fit;
    private readonly double[] fitted;
    private readonly double[] normal;
    private readonly double clumping;
    private readonly ResidualShape shape;
    private readonly ScaleTest detail;
    private readonly ScaleTest noiseByPlace;
    private readonly ScaleTest noiseByValue;

    private ValueCheck(Fit fit, CheckedResiduals residuals)
    {
        var share = Math.Min(1, (double)residuals.Values.Length / fit.Census.Count);
        (this.fit, fitted, clumping) = (fit, residuals.Fitted, 1 + ((Clumping.Of(fit).Factor - 1) * share));
        normal = residuals.Normalised(ModelChecks.Figure(fit, "error_df") ?? double.PositiveInfinity);
        shape = ResidualShape.Of(normal, clumping);
        var places = RegionTree.Placed(fit.Manifold, residuals.Points);
        var sizes = ResidualShape.Scores(Array.ConvertAll(normal, Math.Abs));
        detail = Agreement(places, ResidualShape.Scores(normal), LeastForDetail, DetailTolerance);
        noiseByPlace = Agreement(places, sizes, LeastForNoise, NoiseTolerance);
        noiseByValue = Agreement([ResidualShape.Scores(fitted)], sizes, LeastForNoise, NoiseTolerance);
    }

    // Setting outliers aside shortens the tails.
    private double TailMisfit =>
        fit.Model?.Likelihood == LikelihoodKind.Student ? Math.Max(0, shape.Tails) : Math.Abs(shape.Tails);

    /// <inheritdoc cref="CheckedResiduals.Of"/>
    public static ModelCheck Of(Fit fit, Census given)
    {
        var residuals = CheckedResiduals.Of(fit, given);
        var spare = fit.Census.Count - (ModelChecks.Figure(fit, "rank") ?? 0);
        if (Math.Min(residuals.Values.Length, spare) < FewestRows)
        {
            return ModelCheck.Impossible($"that takes {FewestRows} values more than the fit needs for itself");
        }
        var (spread, size) = (residuals.Values.StandardDeviation(), residuals.Values.Max(Math.Abs));
        return residuals.Standardised.StandardDeviation() > Math.Max(Exact * spread, 1e-12 * size) && spread > 0
            ? new ValueCheck(fit, residuals).Result()
            : new(0, "the fit reproduces the values all but exactly, so there is no noise to check", []);
    }

    private ModelCheck Result()
    {
        double[] misfits = [detail.Misfit, noiseByPlace.Misfit, noiseByValue.Misfit, Math.Abs(shape.Skew), TailMisfit];
        var isByPlace = noiseByPlace.Misfit > Math.Max(1, noiseByValue.Misfit);
        CheckCurve?[] curves =
        [
            ResidualShape.Quantiles(CheckPlot.ResidualQuantiles, normal),
            detail.Limits.Length > 0 ? detail.Curve(CheckPlot.ResidualDispersion) : null,
            detail.Misfit > 1 || Math.Max(noiseByPlace.Misfit, noiseByValue.Misfit) <= 1 ? null : Noise(isByPlace),
        ];
        return new(misfits.Max(), Finding(isByPlace), [.. curves.OfType<CheckCurve>()]);
    }

    // Missed detail makes the noise look uneven, and uneven noise makes the tails look heavy, so the first fault is named.
    private string Finding(bool isByPlace)
    {
        const string Transform = "`derive` a log or a root of the values, and fit that";
        if (detail.Misfit > 1)
        {
            var rows = (double)normal.Length / detail.Tree.Levels[detail.WorstLevel].Length;
            var correlation = Math.Min(1, (detail.Dispersions[detail.WorstLevel] - 1) / (rows - 1));
            return $"the fit misses detail: {CheckAdvice.Regions(detail, fit.Manifold)}, the residuals within each agree "
                + $"(correlation {Wording.Rounded(correlation, 2)}), so the band is too narrow; {CheckAdvice.ForDetail(fit)}";
        }
        // Skew can pass for uneven noise too, so the clearer of the two is named.
        if (Math.Max(noiseByPlace.Misfit, noiseByValue.Misfit) > Math.Max(1, Math.Abs(shape.Skew)))
        {
            var sizes = Noise(isByPlace).Observed;
            var ratio = sizes.Max() / sizes.Min();
            return $"the noise is uneven: it is {(ratio < 100 ? $"about {Wording.Rounded(ratio, 2)}" : "over 100")} times as large "
                + $"{(isByPlace ? "in some regions" : "at some fitted values")} as {(isByPlace ? "in" : "at")} others, "
                + "so the band is too narrow in places; "
                + (isByPlace ? "give each row a `weight` of one over its variance" : $"{Transform}, or give each row a `weight`");
        }
        return Math.Abs(shape.Skew) > 1
                ? $"the residuals are skewed, with a long {(shape.Skew > 0 ? "upper" : "lower")} tail, so the intervals for new "
                    + $"values are misplaced; {(shape.Skew > 0 ? Transform : "`derive` a transform of the values, such as a square, and fit that")}"
            : TailMisfit <= 1
                ? "the model passes its check: the residuals show no missed detail, uneven noise, skew or wrong tails"
            : shape.Tails > 0
                ? $"the residuals have heavier tails than the model allows, so extreme values are likelier than it says; {CheckAdvice.ForTails(fit)}"
            : "the residuals have shorter tails than normal errors, as if from two groups or a bounded range, so the intervals "
                + "for new values are too wide; look for a missing covariate";
    }

    // The squared sums of scores over regions, against the sums of their squares. The variance is that under random signs, which
    // holds even if the noise is uneven.
    private ScaleTest Agreement(double[][] coordinates, double[] scores, int leastRows, double tolerance)
    {
        var test = new ScaleTest(new(coordinates, Spans.Generate(scores.Length, _ => 1.0), leastRows));
        foreach (var (level, regions) in test.Tree.Levels.Index())
        {
            var (between, within, variance) = (0.0, 0.0, 0.0);
            foreach (var region in regions)
            {
                var own = Array.ConvertAll(region, row => scores[row]);
                var squares = Spans.Multiplied(own, own);
                between += Math.Pow(own.Sum(), 2) / own.Length;
                within += squares.Average();
                variance += 2 * (Math.Pow(squares.Sum(), 2) - Spans.SumOfSquares(squares)) / Math.Pow(own.Length, 2);
            }
            var rows = (double)scores.Length / regions.Length;
            var byChance = variance > 0 ? ScaleTest.ChanceLimit(2 * within * within / variance, CriticalDeviate) : rows;
            test.Dispersions[level] = within > 0 ? between / within : 0;
            test.Limits[level] = Math.Max(clumping * byChance, clumping + (tolerance * (rows - 1)));
        }
        return test;
    }

    private CheckCurve Noise(bool isByPlace)
    {
        var test = isByPlace ? noiseByPlace : noiseByValue;
        var regions = test.Tree.Levels[Math.Max(test.LevelOf(4), Math.Min(test.WorstLevel, test.LevelOf(DrawnRegions)))];
        double[] Limits(double deviate) =>
            Array.ConvertAll(regions, region => Math.Sqrt(ScaleTest.ChanceLimit(region.Length / clumping, deviate)));
        return new(
            isByPlace ? CheckPlot.NoiseByPlace : CheckPlot.NoiseByValue,
            Spans.Generate(regions.Length, i => isByPlace ? i + 1 : regions[i].Average(row => fitted[row])),
            Array.ConvertAll(regions, region => region.Select(row => normal[row]).RootMeanSquare()),
            Array.ConvertAll(regions, _ => 1.0),
            Limits(-Surface.NormalCriticalValue),
            Limits(Surface.NormalCriticalValue)
        );
    }
}
