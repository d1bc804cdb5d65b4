using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal;

/// <summary>A regression's residuals at a few rows, scaled for weight and leverage so that under its model all have one variance.</summary>
internal sealed record CheckedResiduals(double[][] Points, double[] Values, double[] Fitted, double[] Standardised)
{
    // A row that a kernel reproduces this closely has no residual to speak of.
    private const double LeastVariance = 1e-6;

    // Above this a smoother leans so far towards a large error that the error seems to go with an extreme fitted value, so the
    // estimate without the row is used. Below it that would do harm: a mean without a row falls as the row rises.
    private const double HighLeverage = 0.3;

    /// <param name="fit">Its census has the rows as it took them.</param>
    /// <param name="given">The same rows before any was set aside or drawn in. Both are less the covariates' effects.</param>
    public static CheckedResiduals Of(Fit fit, Census given)
    {
        Sighting[] before = [.. given.Sightings],
            after = [.. fit.Census.Sightings];
        after = after.Length == before.Length ? after : before;
        int[] kept = [.. Enumerable.Range(0, before.Length).Where(i => before[i].Weight > 0 && after[i].Weight > 0)];
        if (kept.Length == 0)
        {
            return new([], [], [], []);
        }
        PointBatch Batch(Sighting[] rows) =>
            new(
                Origin.InMemory(0..kept.Length),
                PointBatch.Columns(Array.ConvertAll(kept, i => rows[i].Point), fit.Manifold.Width),
                Array.ConvertAll(kept, i => rows[i].Weight),
                Array.ConvertAll(kept, i => rows[i].Value)
            );
        var batch = Batch(before);
        var (fitted, residuals) = Scaled(OfPlace(fit), new(batch, Batch(after)));
        int[] finite = [.. Enumerable.Range(0, kept.Length).Where(row => double.IsFinite(residuals[row]))];
        double[] Taken(double[] all) => Array.ConvertAll(finite, row => all[row]);
        return new(Array.ConvertAll(finite, batch.Point), Taken(batch.Values!), Taken(fitted), Taken(residuals));
    }

    /// <summary>On the scale of a standard normal, through Student's law if it has finite degrees of freedom.</summary>
    public double[] Normalised(double df)
    {
        const double Furthest = 1e-12;
        var (mean, deviation) = Standardised.MeanStandardDeviation();
        if (!double.IsFinite(df))
        {
            return Array.ConvertAll(Standardised, residual => (residual - mean) / deviation);
        }
        var centre = Standardised.Median();
        var scale = Standardised.Select(residual => Math.Abs(residual - centre)).Median() / StudentT.InvCDF(0, 1, df, 0.75);
        return Array.ConvertAll(
            Standardised,
            residual =>
                Normal.InvCDF(
                    0,
                    1,
                    Math.Clamp(StudentT.CDF(centre, scale > 0 ? scale : deviation, df, residual), Furthest, 1 - Furthest)
                )
        );
    }

    private static Fit OfPlace(Fit fit) =>
        fit.Surface is CovariateSurface adjusted ? fit with { Surface = adjusted.Place }
        : ModelChecks.Figure(fit, "rank") is { } rank ? fit.WithDiagnostic("effective_df", rank)
        : fit;

    private static (double[] Fitted, double[] Standardised) Scaled(Fit fit, AdjustedBatch rows)
    {
        var batch = rows.Given;
        if (fit.Surface is SmootherSurface kernel)
        {
            return OfKernel(kernel, batch, fit.Census);
        }
        if (ModelChecks.Figure(fit, "noise_sd") > 0 && ModelChecks.Figure(fit, "effective_df") is not null)
        {
            var residuals = Residuals.Of(fit, rows);
            var scales = Surface.InChunks(batch.Coordinates, fit.Surface.NoiseScales);
            var isLeaning = fit.Method != HarmonicEstimator.Method && residuals.Leverages.Average() > HighLeverage;
            return (
                isLeaning ? Spans.Subtracted(batch.Values, residuals.Errors) : residuals.Fitted,
                Spans.Generate(batch.Count, row => residuals.Standardised[row] / Math.Sqrt(scales[row]))
            );
        }
        var (fitted, meanWeight) = (fit.Estimates(batch), batch.Weights!.Average());
        return (
            fitted,
            Spans.Generate(batch.Count, row => (batch.Values![row] - fitted[row]) * Math.Sqrt(batch.Weight(row) / meanWeight))
        );
    }

    // A local mean gives its own row the share s and has the variance v, in units of that row's, so a residual has 1 - 2s + v.
    private static (double[] Fitted, double[] Standardised) OfKernel(SmootherSurface kernel, PointBatch batch, Census census)
    {
        var bands = Surface.InChunks(batch.Coordinates, (kernel with { Noise = 1 }).At);
        var (shares, total) = (KernelOptimism.OwnShares(kernel, batch, census).Shares, kernel.Sites.Weights.Sum());
        var (fitted, residuals, isLeaning) = (new double[batch.Count], new double[batch.Count], shares.Average() > HighLeverage);
        for (var row = 0; row < batch.Count; row++)
        {
            var (mean, value, weight) = (bands[row].Estimate, batch.Values![row], batch.Weight(row) / census.TotalWeight);
            var ofMean = weight * total * Math.Pow((bands[row].Upper - mean) / Surface.NormalCriticalValue, 2);
            var variance = 1 - (2 * shares[row]) + ofMean;
            var isFree = variance > LeastVariance && shares[row] < 1;
            fitted[row] = isLeaning ? (mean - (shares[row] * value)) / (1 - shares[row]) : mean;
            residuals[row] = isFree ? (value - mean) * Math.Sqrt(weight * census.Count / variance) : double.NaN;
        }
        return (fitted, residuals);
    }
}
