namespace Zonal;

/// <summary>Warnings for the estimators that take every row to be independent.</summary>
internal static class UnallowedClumps
{
    /// <summary>A linear density learns its noise from the data, which absorbs tight clumps but not those that straddle cells.</summary>
    public static Fit OfLinearDensity(Fit fit, Sample sample)
    {
        var points = sample is Cells cells ? cells.Source : sample as Points;
        var clumping = points is null ? Clumping.None : Clumping.Of(points, fit.Census);
        return clumping.IsFound
                ? Warned(
                    fit,
                    $"the points come in clumps of about {Wording.Rounded(clumping.Factor, 2)}, which a linear estimate can mistake for "
                        + "asymmetry; leave out `link` and `prior`, and `bayes` allows for them, or for a `block=`"
                )
            : Clumping.Rejects(fit) ? fit with { Warnings = fit.Warnings.AddRange(clumping.Warnings) }
            : fit;
    }

    /// <summary>Whether a regression without a process rejects a symmetry, from sites that come in clumps.</summary>
    public static bool MayMislead(Fit fit, Sample sample) =>
        fit.Process is null
        && Clumping.Rejects(fit)
        && (sample is Cells cells ? cells.Source : sample as Points) is { } points
        && Clumping.Of(points, fit.Census).IsFound;

    public static Fit OfRegression(Fit fit, Sample sample) =>
        MayMislead(fit, sample)
            ? Warned(
                fit,
                "the sites come in clumps; if the values of a clump share an error, the evidence against the symmetry is overstated, "
                    + "so fit each clump's mean instead"
            )
            : fit;

    private static Fit Warned(Fit fit, string warning) => fit with { Warnings = fit.Warnings.Add(warning) };
}
