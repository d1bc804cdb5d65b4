using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The asymmetry of a density with kernels, which have no posterior. The mean square of a density is its mean at its own points, and
/// that of its symmetric part is its mean at their images. Each point is left out of its own estimate, so noise adds no asymmetry.
/// </summary>
internal static class KernelShares
{
    private const int MostSites = 2000,
        Images = 12,
        Resamples = 400;

    // A point counts as a place and as a kernel, which doubles the error that resampling the places alone shows (Hoeffding).
    private const double Inflation = 2;

    /// <summary>Draws of the share, by the Bayesian bootstrap.</summary>
    public static double[] Of(Stack stack, KernelSample sample, Symmetry symmetry)
    {
        var (random, columns) = (new SplitMix(0), sample.HeldOutColumns);
        var count = Math.Min(MostSites, stack.LeftOut.Length);
        var sites = Spans.Generate(count, i => (int)((long)i * stack.LeftOut.Length / count));
        var starts = Array.ConvertAll(sites, site => PointBatch.Point(columns, site));
        var orbits = Orbits.Of(sample.Space.Manifold, symmetry, Images, _ => starts, random);
        var atImages = Surface.InChunks(orbits.Points, stack.Surface.Estimates);
        var atSites = Surface.InChunks(PointBatch.Columns(starts, columns.Length), stack.Surface.Estimates);
        // An image with the site's own estimate is the site. A sampled orbit begins with the site, which is then no random image.
        double Departure(int i) =>
            atImages[((i * orbits.Size) + (orbits.IsWhole ? 0 : 1))..((i + 1) * orbits.Size)]
                .Average(image => Math.Abs(image - atSites[i]) <= 1e-7 * image ? 0 : stack.LeftOut[sites[i]] - image);
        var (broken, total) = (Spans.Generate(count, Departure), Array.ConvertAll(sites, site => stack.LeftOut[site] - 1));
        double Share(Func<double> factor)
        {
            var weights = Array.ConvertAll(sites, site => sample.HeldOutWeights[site] * factor());
            return Spans.Dot(weights, broken) / Math.Max(Spans.Dot(weights, total), 1e-100);
        }
        var centre = Share(() => 1);
        return Spans.Generate(
            Resamples,
            _ => Math.Clamp(centre + (Inflation * (Share(() => -Math.Log(random.Uniform())) - centre)), 0, 1)
        );
    }
}
