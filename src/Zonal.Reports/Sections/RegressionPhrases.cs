namespace Zonal.Reports;

/// <summary>Sentences on what a regression allowed for. Each begins with a space.</summary>
internal static class RegressionPhrases
{
    public static string Of(Fit fit) => Detail(fit) + Errors(fit) + Blocks(fit) + Covariates(fit);

    /// <summary>What a verdict beside a process does not cover.</summary>
    public static string Caveat(Fit fit) =>
        fit.Process is null || fit.Verdict is null
            ? ""
            : $" That is of the large scales only. The values also have detail, of standard deviation {Wording.Rounded(fit.Diagnostic("detail_sd"), 2)}"
                + $" and range {Wording.Rounded(fit.Diagnostic("detail_range"), 2)}°, of which no symmetry was asked.";

    private static string Detail(Fit fit) =>
        fit.Process is null
            ? ""
            : " A Gaussian process adds the detail that the series cannot hold; far from the sites the estimate returns to the series."
                + (fit.Manifold.IsSphere ? $" Its coefficients hold that detail only up to degree {ProcessSurface.ListedDegree}." : "");

    private static string Errors(Fit fit) =>
        fit.Model?.Likelihood != LikelihoodKind.Student ? ""
        : fit.Diagnostic("outliers") == 0 ? " The errors are taken to have heavy tails."
        : $" The errors have heavy tails, and the figures leave out {Wording.Counted((long)fit.Diagnostic("outliers"), "outlier")}.";

    private static string Blocks(Fit fit) =>
        fit.Diagnostics.Any(figure => figure.Key == BlockRegression.DeviationName)
            ? $" The rows of each of the {Wording.Counted(Clumping.Of(fit).Blocks, "block")} share an error of standard deviation "
                + $"{Wording.Rounded(fit.Diagnostic(BlockRegression.DeviationName), 2)}, which the band allows for."
            : "";

    private static string Covariates(Fit fit) =>
        fit.Effects.IsEmpty
            ? ""
            : $" It allows for {Wording.Listed(fit.Effects.Select(effect => effect.Covariate).Distinct())}; the figures show the estimate and the values at their average.";
}
