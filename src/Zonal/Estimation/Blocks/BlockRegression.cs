using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Regression in which the rows of a block share one error, beside their own. Where a block is as good as one site, its mean is one
/// independent value, and every engine can take those. Otherwise the series is fitted to the rows by <see cref="SharedErrors"/>.
/// </summary>
internal static class BlockRegression
{
    public const string DeviationName = "block_sd";

    // Fewer means than this cannot tell signal from noise, even without covariates.
    private const int FewestMeans = 4;

    // Weights that differ by less than this factor are not worth a second fit.
    private const double Alike = 1.2;

    /// <param name="points">With values and blocks.</param>
    /// <param name="symmetries">To weigh.</param>
    /// <param name="options">Of the fit.</param>
    /// <param name="independent">Fits points without blocks.</param>
    public static Fin<Fit> Fit(
        Points points,
        ImmutableArray<Symmetry> symmetries,
        BayesOptions options,
        Func<Points, Fin<Fit>> independent
    ) =>
        from effect in BlockEffect.Of(points)
        let index = effect.Index
        from means in BlockMeans.Of(points, index)
        from found in means.Rows == index.Count ? OfSingleRows(points, independent)
        : index.Count >= FewestMeans + points.Covariates.Length && means.AreSufficient() ? OfMeans(points, means, independent)
        : SharedErrors.Fit(points, index, means.Sizes, symmetries, options)
        select Described(found, effect);

    private static Fin<BlockFit> OfSingleRows(Points points, Func<Points, Fin<Fit>> independent) =>
        independent(points with { HasBlocks = false }).Map(fit => new BlockFit(fit, 0, Math.Pow(fit.Diagnostic("noise_sd"), 2)));

    // A mean of m rows has the variance τ² + σ² / m. A fit with equal weights gives the average of that, and so τ².
    private static Fin<BlockFit> OfMeans(Points points, BlockMeans means, Func<Points, Fin<Fit>> independent)
    {
        var (sizes, own) = (means.Sizes, means.WithinVariance);
        var averaged = own * sizes.Average(size => 1 / size);
        return from first in independent(means.AsPoints(Array.ConvertAll(sizes, _ => 1.0)))
               let shared = Math.Max(0, Math.Pow(first.Diagnostic("noise_sd"), 2) - averaged)
               let variances = Array.ConvertAll(sizes, size => shared + (own / size))
               let least = variances.Min()
               from fit in variances.Max() <= Alike * least
                   ? first
                   : independent(means.AsPoints(Array.ConvertAll(variances, variance => least / variance)))
               from census in RowsLessCovariates(points, fit)
               select new BlockFit(fit with { Census = census }, shared, own);
    }

    // Maps show the values less the covariates' part.
    private static Fin<Census> RowsLessCovariates(Points points, Fit fit)
    {
        PointBatch Adjusted(PointBatch batch) =>
            fit.Surface is CovariateSurface surface
                ? batch with
                {
                    Values = Spans.Subtracted(batch.Values, surface.Shifts(surface.Coding.Columns(batch))),
                }
                : batch;
        return (points with { Batches = points.Batches.Select(Adjusted) }).Sum(0, _ => []).Map(total => total.Census);
    }

    // The noise that is stated is that of one row of a new block, as predictions need it.
    private static Fit Described(BlockFit found, BlockEffect effect)
    {
        var (fit, total) = (found.Fit, found.Shared + found.Own);
        var added = Math.Max(0, total - Math.Pow(fit.Diagnostic("noise_sd"), 2));
        KeyValuePair<string, double> OfRow(KeyValuePair<string, double> figure) =>
            figure.Key switch
            {
                "noise_sd" => new(figure.Key, Math.Sqrt(total)),
                "noise_95" => new(figure.Key, double.Hypot(figure.Value, Surface.NormalCriticalValue * Math.Sqrt(added))),
                _ => figure,
            };
        var clumping = effect.Clumping with
        {
            Factor = 1 + ((effect.Index.LargestEffect - 1) * (total > 0 ? found.Shared / total : 1)),
        };
        return fit with
        {
            Diagnostics = [.. fit.Diagnostics.Select(OfRow), new(DeviationName, Math.Sqrt(found.Shared)), .. clumping.Figures],
            Warnings = fit.Warnings.AddRange(effect.Warnings),
        };
    }
}

/// <summary>A fit, with the variance of the error that a block's rows share, and that of each row's own.</summary>
internal sealed record BlockFit(Fit Fit, double Shared, double Own);
