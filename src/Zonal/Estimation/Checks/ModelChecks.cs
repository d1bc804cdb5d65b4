namespace Zonal;

public static partial class Estimate
{
    /// <summary>
    /// Holds a fit against the sample that it was made from, as the pipeline's stages do. The result has the figure `misfit` among
    /// its diagnostics. Above 1 the model fails, and a warning says what is wrong and what to try.
    /// </summary>
    public static Fin<Fit> Checked(Fit fit, Sample sample) =>
        from _ in fit.Manifold.RequireSame(sample.Manifold)
        from __ in Outcomes.Require(
            fit.IsDensity != sample.HasValues,
            "a density cannot be checked against values, nor a regression without them"
        )
        from check in fit.Check is null ? ModelChecks.Of(fit, Decomposition.Observed(sample)) : fit.Check
        select fit.Check is not null
            ? fit
            : fit.WithDiagnostic(ModelCheck.FigureName, check.Misfit) with
            {
                Check = check,
                Warnings = check.Fails ? fit.Warnings.Add(check.Finding) : fit.Warnings,
            };
}

/// <summary>Chooses the check that suits a fit, and finds the rows for it.</summary>
internal static class ModelChecks
{
    /// <summary>Only counts, heavy-tailed errors and blocks take a pass, for what the fit does not keep of the rows.</summary>
    public static Fin<ModelCheck> Of(Fit fit, Sample sample) =>
        sample switch
        {
            Cells { HasValues: true } cells => Preview(cells.Means())
                .Map(means => ValueCheck.Of(fit with { Census = means }, means)),
            Cells cells when cells.Grid.Count <= Tallies.MostCells => OfCells(fit, cells),
            Points { HasCounts: true } counts => Preview(Revalued(counts, batch => counts.ExposuresOf(batch)))
                .Map(places => DensityCheck.OfCounts(fit, places)),
            Points points when IsRobust(fit) => Preview(LessCovariates(fit, points)).Map(given => ValueCheck.Of(fit, given)),
            Points { HasValues: false } points when points.HasBlocks && Clumping.Of(fit).Blocks > 0 => OfBlocks(fit, points),
            Points { HasValues: false } => KernelOptimism.Allowed(OfPreview(fit), fit),
            _ => OfPreview(fit),
        };

    /// <summary>From the rows that the fit itself keeps. This is all that is left of a file that was saved without a check.</summary>
    public static ModelCheck OfPreview(Fit fit) =>
        !fit.Census.Sightings.Any() ? ModelCheck.Impossible("the fit holds no observations")
        : fit.HasCounts || IsRobust(fit) ? ModelCheck.Impossible("the file does not hold the rows as they were given")
        : fit.IsDensity ? DensityCheck.Of(fit, Tallies.OfPoints(fit))
        : ValueCheck.Of(fit, fit.Census);

    public static double? Figure(Fit fit, string name)
    {
        foreach (var figure in fit.Diagnostics)
        {
            if (figure.Key == name)
            {
                return figure.Value;
            }
        }
        return null;
    }

    // A few nodes serve a smooth estimate. One that is sharper than the cells may fail for want of more.
    private static ModelCheck OfCells(Fit fit, Cells cells)
    {
        const int FewNodes = 48,
            ManyNodes = 400;
        var quick = DensityCheck.Of(fit, Tallies.OfCells(fit, cells, FewNodes));
        return quick.Fails ? DensityCheck.Of(fit, Tallies.OfCells(fit, cells, ManyNodes)) : quick;
    }

    // The estimate is the density of the sites, so it is held against the independent rows that stand for them.
    private static Fin<ModelCheck> OfBlocks(Fit fit, Points points) =>
        from balance in BlockBalance.Of(points)
        from effect in BlockEffect.Of(balance.Points)
        from thinned in BlockThinning.Of(balance.Points, effect)
        from census in Preview(thinned)
        let figures = fit.Diagnostics.RemoveAll(figure => figure.Key == Clumping.FactorName)
        from check in Of(fit with { Census = census, Diagnostics = figures }, thinned)
        select check;

    private static bool IsRobust(Fit fit) => fit.Model?.Likelihood == LikelihoodKind.Student;

    private static Fin<Census> Preview(Points points) => points.Sum(0, _ => []).Map(total => total.Census);

    private static Points Revalued(Points points, Func<PointBatch, double[]> values) =>
        points with
        {
            Batches = points.Batches.Select(batch => batch with { Values = values(batch) }),
        };

    private static Points LessCovariates(Fit fit, Points points) =>
        fit.Surface is CovariateSurface surface
            ? Revalued(points, batch => Numerics.Spans.Subtracted(batch.Values, surface.Shifts(surface.Coding.Columns(batch))))
            : points;
}
