namespace Zonal;

/// <summary>What to try when a check fails, in the words of the stage that made the fit.</summary>
internal static class CheckAdvice
{
    /// <summary>Such as "of 16 regions about 40° wide", for the level that fails worst.</summary>
    public static string Regions(ScaleTest test, Manifold manifold)
    {
        var width = test.Tree.Width(test.WorstLevel, manifold.Dimension);
        var count = test.Tree.Levels[test.WorstLevel].Length;
        return $"among {Wording.Counted(count, "region")}{(width > 0 ? $" about {Wording.Rounded(width, 2)}° wide" : "")}";
    }

    public static string ForDetail(Fit fit) =>
        fit.Method switch
        {
            HarmonicEstimator.Method => "raise the `degree`, or use `bayes`",
            "kernelDensity" => "try a smaller `bandwidth`, or use `bayes`",
            MixtureEstimator.Method => "try another `family` or more `components`, or use `bayes`",
            "spline" => "try less `smoothing`, or use `bayes`",
            _ when fit.Model?.Likelihood == LikelihoodKind.LinearDensity || fit.Model?.Prior == PriorKind.Truncated =>
                "leave out `link` and `prior`, so that `bayes` can follow sharper detail",
            _ when fit.Model?.Likelihood == LikelihoodKind.Cells => "leave out `bin`, so that `bayes` can add kernels",
            _ when fit.IsDensity => "leave out any fixed `degree`, and if rows belong together, name them with `block=`",
            _ => "leave out any fixed `degree` or `bin`, and look for a missing covariate or for rows that share an error",
        };

    public static string ForOverdispersion(Fit fit) =>
        "the counts vary more than Poisson's law allows, so the band is too narrow; check the exposures, or "
        + (fit.Method == "bayes" ? "give the events as points" : ForDetail(fit));

    public static string ForTails(Fit fit) =>
        fit.Method != "bayes" ? "look for wrong values, or use `bayes`, which resists outliers"
        : fit.Model?.Likelihood == LikelihoodKind.Student ? "look for wrong values, or give the less precise rows less `weight`"
        : "look for wrong values, or say `errors=student`";
}
