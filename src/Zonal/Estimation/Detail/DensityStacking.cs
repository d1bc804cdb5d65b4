namespace Zonal;

/// <summary>A log-density's fit, with what stacking needs to know of it.</summary>
internal sealed record SeriesDensityFit(ModelAverage Average, Posterior Posterior, Fit Fit);

/// <summary>
/// Decides whether points need kernels beside the series. Each step looks at the census' few rows first, so that smooth data take
/// no further pass.
/// </summary>
internal sealed class DensityStacking
{
    // With fewer distinct sites, neighbours say nothing.
    private const int FewestSites = 8;

    // What kernels finer than any series must add to the mean log density: to be looked at on all the rows, and to cut the series short.
    private const double Promising = 0.02,
        Decisive = 0.06;

    // Kernels are admitted if they add this much to the log likelihood, which is several times what choosing their weights adds by
    // chance. The gain must also be three standard errors, or two if it is twice as large, as a small clump's is.
    private const double Clear = 20,
        Errors = 2;

    private readonly Points points;
    private readonly StackExposure? exposure;
    private readonly double resolution;
    private readonly DensitySample broad;
    private readonly StackParts preview;
    private readonly Lazy<Fin<StackParts>> whole;

    private DensityStacking(Points points, KernelSample few, DensitySample broad)
    {
        (this.points, this.broad) = (points, broad);
        exposure = broad.Seen?.Footprint is { } footprint ? new(points.Exposure!, footprint) : null;
        // A kernel of this width has about the shortest half wave of the longest series at half its height.
        resolution = Math.PI / 2 / Levels.Of(points.Manifold, Symmetry.None).Schedule[^1];
        preview = new(few, exposure, resolution);
        whole = new(() =>
            few.Census.Count <= Census.PreviewSize
                ? preview
                : KernelSample.Of(few.Space, points, few.Census).Map(all => new StackParts(all, exposure, resolution))
        );
    }

    /// <param name="points">Not counts.</param>
    /// <param name="sample">The same, as the series sees them.</param>
    /// <param name="isSeriesAlone">Whether the user fixed the degree.</param>
    /// <param name="series">Fits the series: in full, or short and of modest amplitude.</param>
    public static Fin<Fit> Fit(
        Points points,
        DensitySample sample,
        bool isSeriesAlone,
        Func<bool, Fin<SeriesDensityFit>> series
    ) =>
        sample.Blocks is { } blocks
            ? from thinned in BlockThinning.Of(points, blocks)
              from total in thinned.Sum(0, _ => [])
              from fit in OfIndependent(thinned, sample with { Census = total.Census }, isSeriesAlone, series)
              select fit with
              {
                  Census = sample.Census,
                  Warnings = fit.Warnings.AddRange(blocks.Warnings),
              }
            : OfIndependent(points, sample, isSeriesAlone, series);

    private static Fin<Fit> OfIndependent(
        Points points,
        DensitySample sample,
        bool isSeriesAlone,
        Func<bool, Fin<SeriesDensityFit>> series
    )
    {
        var space = new KernelSpace(points.Manifold, Symmetry.None);
        if (!space.IsUsable || sample.Census.Sightings.Count(row => row.Weight > 0) < FewestSites)
        {
            return series(false).Map(alone => alone.Fit);
        }
        return KernelSample
            .OfPreview(space, sample.Census)
            .Bind(few =>
            {
                if (few.Count < FewestSites)
                {
                    return series(false).Map(alone => alone.Fit);
                }
                var stacking = new DensityStacking(points, few, sample);
                return isSeriesAlone ? series(false).Map(stacking.Alone) : stacking.Fit(series);
            });
    }

    private Fin<Fit> Fit(Func<bool, Fin<SeriesDensityFit>> series) =>
        from isSharp in IsSharp()
        from fitted in isSharp ? whole.Value.Bind(parts => parts.ScoredDuring(() => series(true))) : series(false)
        let isUnresolved = fitted.Average.Leader.UnresolvedDegree is not null
        from fit in isSharp || isUnresolved || preview.Residuals.AreSuspect(preview.LeftOut(fitted.Posterior))
            ? whole.Value.Map(parts => Stacked(parts, fitted, isSharp, isUnresolved))
            : fitted.Fit
        select fit;

    private Fin<bool> IsSharp() =>
        preview.Residuals.HaveCrowds(resolution) && preview.GainOfDetail().Exceeds(Promising, 1) && !IsOneCluster()
            ? whole.Value.Map(parts => parts.GainOfDetail().Exceeds(Decisive, 3))
            : false;

    // The log of one Gaussian cluster is a series of low degree, however tight, for as long as a quadrature can resolve it.
    // That is not so of its many images under a crystal's group.
    private bool IsOneCluster()
    {
        const double NarrowestShare = 0.2,
            Slack = 0.05;
        var (sample, space) = (preview.Sample, preview.Sample.Space);
        if (space.Order > 1 << space.Manifold.Factors.Count(Equivalents.HasNoSign))
        {
            return false;
        }
        var (logs, deviation) = KernelCluster.Of(sample);
        // The layers of fixed width are already scored, and the others can only add to what they gain.
        return deviation > NarrowestShare * resolution
            && !preview.GainOver(logs, ofFixedWidthOnly: true).Exceeds(2 * Slack, 2 * Errors)
            && !preview.GainOver(logs).Exceeds(Slack, Errors);
    }

    private Fit Alone(SeriesDensityFit series) =>
        series.Average.Leader.UnresolvedDegree is null
        && preview.Residuals.Warning(preview.LeftOut(series.Posterior)) is { } warning
            ? series.Fit with
            {
                Warnings = series.Fit.Warnings.Add(warning),
            }
            : series.Fit;

    // Repeated rows alone admit no kernels, as rounding makes them in smooth data, unless they defeated the series too.
    private Fit Stacked(StackParts parts, SeriesDensityFit series, bool isSharp, bool isUnresolved)
    {
        var sample = parts.Sample;
        static bool IsClear(Gain gain) =>
            gain.Exceeds(Clear / gain.Count, Errors + 1) || gain.Exceeds(2 * Clear / gain.Count, Errors);
        // With many rows a series that is too short can still predict as well as kernels, while its bias far exceeds its variance.
        Fit WithoutKernels() =>
            isUnresolved && !isSharp
                ? series.Fit with { Surface = series.Fit.Surface.Widened(parts.SquaredBias(series.Posterior)) }
                : Alone(series);
        var isAdmitted = isSharp || IsClear(parts.GainOver(series.Posterior));
        if (!isAdmitted && !(isUnresolved && sample.HasRepeats))
        {
            return WithoutKernels();
        }
        var stack = parts.With(series.Posterior);
        if (
            stack.Surface.Layers.IsEmpty || !(isAdmitted || stack.Gain > Math.Max(Decisive, Clear / sample.Census.EffectiveCount))
        )
        {
            return WithoutKernels();
        }
        // Clumps break every symmetry in their detail, so the kernels may not overrule the series. Named blocks were thinned.
        var symmetry = broad.Clumping is { IsFound: true, Blocks: 0 }
            ? new StackSymmetry(stack, series.Fit.Verdicts, [])
            : StackSymmetry.Of(
                series.Fit.Verdicts,
                stack,
                sample,
                space => new StackParts(sample.Sharing(space), exposure, resolution).With(series.Posterior)
            );
        var surface = symmetry.Stack.Surface;
        string?[] warnings = [parts.Residuals.Warning(symmetry.Stack.LeftOut), Merged(sample), Spikes(sample, surface)];
        return new("bayes", points, sample.Census, surface)
        {
            Verdicts = symmetry.Verdicts,
            Evidence = series.Fit.Evidence,
            Source = series.Fit.Source is { } source && exposure is null && broad.Clumping is not { IsFound: true }
                ? source with { OfKernels = posed => KernelShares.Of(stack, sample, posed) }
                : series.Fit.Source,
            Diagnostics =
            [
                .. series.Fit.Diagnostics,
                new("kernel_share", surface.KernelShare),
                new("kernel_width", double.RadiansToDegrees(surface.MedianWidth())),
                new("kernel_floor", double.RadiansToDegrees(sample.Floor)),
                new("kernel_gain", symmetry.Stack.Gain),
            ],
            Warnings = [.. warnings.OfType<string>(), .. symmetry.Warnings],
        };
    }

    private static string? Spikes(KernelSample sample, StackedSurface surface)
    {
        const double Noticeable = 0.001;
        double AtFloor(KernelLayer layer) => layer.Weights.Where((_, kernel) => layer.Width(kernel) < 1.001 * sample.Floor).Sum();
        var share = surface.Layers.Where(layer => !layer.IsShaped).Sum(AtFloor);
        return sample.HasRepeats && sample.CellSide == 0 && share > Noticeable
            ? $"rows repeat the same coordinates, so {Wording.Rounded(100 * share, 2)}% of the estimate is in spikes on them; their width of {Wording.Rounded(double.RadiansToDegrees(sample.Floor), 2)}° comes from the rounding, so read their mass and not their height"
            : null;
    }

    private static string? Merged(KernelSample sample) =>
        sample.CellSide == 0
            ? null
            : $"there are over {Wording.Grouped(KernelSample.MostSites)} distinct places, so the kernels merge neighbours in cells of about {Wording.Rounded(double.RadiansToDegrees(sample.CellSide), 2)}° and show nothing finer";
}
