using Zonal.Numerics;

namespace Zonal;

/// <summary>One draw, split into its mean over a symmetry's group and the rest.</summary>
/// <param name="Broken">The variance of the rest.</param>
/// <param name="Total">The variance of the whole.</param>
/// <param name="Departures">The rest at the split's places; empty unless it was asked for.</param>
internal sealed record SplitDraw(double Broken, double Total, double[] Departures);

/// <summary>Splits drawn functions by one symmetry. A log-density is split as the density, with mean 1.</summary>
internal abstract class VarianceSplit(Manifold manifold, Symmetry symmetry)
{
    // A smaller share is the rounding of an invariant function.
    private const double Rounding = 1e-14;

    protected Manifold Manifold => manifold;

    protected Symmetry Symmetry => symmetry;

    /// <summary>Where departures are given, as one array for each coordinate.</summary>
    public abstract double[][] Places { get; }

    public static VarianceSplit Of(Fit fit, Verdict verdict) =>
        fit.Manifold.IsSphere
            ? new HarmonicSplit(fit.Manifold, verdict.Symmetry, isFree: verdict.AxisRadius is not null)
            : new OrbitSplit(fit.Manifold, verdict.Symmetry, fit.Census);

    /// <summary>The variance that the method itself adds to the mean departures at each place.</summary>
    public virtual double[] OwnVariances(double[] departures) => new double[departures.Length];

    /// <summary>Of each draw, the share of its variance that breaks the symmetry, and its departures.</summary>
    /// <param name="draws">A batch.</param>
    /// <param name="batch">Its number, which seeds any sampling.</param>
    /// <param name="withDepartures">They cost about as much again.</param>
    public (double Share, double[] Departures)[] Shares(FunctionDraws draws, int batch, bool withDepartures)
    {
        var (beyond, brokenBeyond) = (draws.Beyond.Sum(), BrokenBeyond(draws.Beyond));
        double Share(SplitDraw draw) => (draw.Broken + brokenBeyond) / (draw.Total + beyond);
        return draws.Subspace.Degrees.Length == 0
            ? Spans.Generate(draws.Count, _ => (0.0, new double[withDepartures ? Places[0].Length : 0]))
            : Array.ConvertAll(
                Split(draws, batch, withDepartures),
                draw => (Share(draw) > Rounding ? Math.Min(1, Share(draw)) : 0, draw.Departures)
            );
    }

    protected abstract SplitDraw[] Split(FunctionDraws draws, int batch, bool withDepartures);

    private double BrokenBeyond(double[] variances)
    {
        if (variances is [])
        {
            return 0;
        }
        var (all, invariant) = (manifold.Dimensions(Symmetry.None), manifold.Dimensions(symmetry));
        return variances.Select((variance, k) => variance > 0 ? variance * (1 - (invariant[k] / all[k])) : 0).Sum();
    }
}
