using Zonal.Numerics;

namespace Zonal;

/// <summary>Monte Carlo p-values, for any statistics on any manifold.</summary>
internal static class Calibration
{
    // Keeps these streams apart from those of a simulation with the same seed.
    private const ulong Domain = 1UL << 62;

    /// <summary>
    /// (1 + hits) / (1 + draws) for each statistic, which is valid at any number of draws (Phipson and Smyth 2010).
    /// Each draw has its own stream, so the threads do not matter. A tie to within rounding is a hit.
    /// </summary>
    public static double[] PValues(double[] observed, TestOptions options, Func<SplitMix, double[]> draw)
    {
        var drawn = Workers.Map(options.Draws, i => draw(new(SplitMix.Scramble(Domain + (ulong)options.Seed) + (ulong)i)));
        return
        [
            .. observed.Select(
                (value, j) => (1.0 + drawn.Count(other => other[j] >= (value * (1 - 1e-9)) - 1e-20)) / (1 + options.Draws)
            ),
        ];
    }
}
