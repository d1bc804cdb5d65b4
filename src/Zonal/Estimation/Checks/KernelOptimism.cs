using Zonal.Numerics;

namespace Zonal;

/// <summary>A kernel estimate that is far too narrow agrees with its own data in every region, so it is judged without each row.</summary>
internal static class KernelOptimism
{
    // In nats a row. A width that cross-validation would double is worth a warning only if it costs this much.
    private const double Tolerance = 0.25;

    private const double CriticalDeviate = 3;

    // Subtracting a row's own kernel leaves no digits below this share of it.
    private const double LeastShare = 1e-10;

    /// <summary>The check as it was, unless a kernel twice as wide predicts the rows that are left out much better.</summary>
    public static ModelCheck Allowed(ModelCheck check, Fit fit)
    {
        if (fit.Surface is not SmootherSurface kernel || !(check.Misfit <= 1) || kernel.Sites.PoolSide > 0)
        {
            return check;
        }
        Sighting[] rows = [.. fit.Census.Sightings.Where(row => row.Weight > 0)];
        var wider = new SmootherSurface(kernel.Sites, kernel.Concentration / 4, kernel.Manifold, 0);
        var gains = Spans.Subtracted(LeftOut(wider, rows, fit.Census), LeftOut(kernel, rows, fit.Census));
        var total = rows.Sum(row => row.Weight);
        var weights = Array.ConvertAll(rows, row => row.Weight / total);
        var gain = Spans.Dot(weights, gains);
        var error = Math.Sqrt(Spans.SumOfSquares(Spans.Generate(rows.Length, i => weights[i] * (gains[i] - gain))));
        var misfit = gain / Math.Max(Tolerance, CriticalDeviate * error);
        return misfit > 1
            ? check with
            {
                Misfit = misfit,
                Finding =
                    "the estimate follows the noise: a kernel twice as wide predicts rows that are left out far better; "
                    + "try a larger `bandwidth`, or leave it to be chosen",
            }
            : check;
    }

    /// <summary>At rows that the fit took: the log of the kernels' mean, and the share of it that is each row's own.</summary>
    public static (double[] Logs, double[] Shares) OwnShares(SmootherSurface kernel, PointBatch rows, Census census)
    {
        var product = new ProductKernel(kernel.Manifold);
        var (logs, logPeak) = (Surface.InChunks(rows.Coordinates, kernel.Logs), product.LogPeak(kernel.Concentration));
        double Share(int row) =>
            rows.Weight(row) / census.TotalWeight * Math.Exp(logPeak - logs[row]) / product.Equivalents.Count;
        return (logs, Spans.Generate(rows.Count, row => Math.Min(1, Share(row))));
    }

    // The log of the estimate at each row without that row's own kernel, up to a term that no width changes.
    private static double[] LeftOut(SmootherSurface kernel, Sighting[] rows, Census census)
    {
        var places = PointBatch.Columns(Array.ConvertAll(rows, row => row.Point), kernel.Manifold.Width);
        var batch = new PointBatch(Origin.InMemory(0..rows.Length), places, Array.ConvertAll(rows, row => row.Weight));
        var (logs, shares) = OwnShares(kernel, batch, census);
        return Spans.Generate(rows.Length, i => logs[i] + Math.Log(Math.Max(LeastShare, 1 - shares[i])));
    }
}
