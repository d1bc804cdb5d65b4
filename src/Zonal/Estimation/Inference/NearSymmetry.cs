using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The model that a symmetry holds but for a smooth departure. A general model pays for every function that the symmetric
/// structure needs, and so would lose to a symmetry that the data plainly break. This one pays for the departure alone.
/// </summary>
internal static class NearSymmetry
{
    // The departures are weighed with at most about this many invariant functions. The rest hardly bear on them.
    private const int MostProbed = 400;

    // In logs below the best rival. A model that is further behind keeps the symmetric fit's spectrum, and is not searched.
    private const double Minor = 2.5;

    /// <summary>None if the symmetry leaves nothing to keep, or nothing to break.</summary>
    /// <param name="symmetric">The fit of the symmetry.</param>
    /// <param name="fitter">The data under a symmetry in a fixed pose.</param>
    /// <param name="rival">The log evidence of the general model.</param>
    public static Fin<Option<Hypothesis>> Of(Hypothesis symmetric, Func<Symmetry, Fitter> fitter, double rival)
    {
        var (whole, best) = (fitter(symmetric.Symmetry), (SpectrumFit)symmetric.Best);
        var (manifold, limit) = (whole.Manifold, fitter(whole.Symmetry with { BrokenTo = 1 }).Degrees[^1]);
        var breaking = DeparturePrior.Breaking(manifold, whole.Symmetry, whole.DepartureSpan, limit);
        var sharesFrame = manifold
            .Factors.Zip(manifold.ByFactor(whole.Symmetry), (factor, own) => factor.SharesFrame(own))
            .All(shares => shares);
        if (breaking.Length < 2 || !sharesFrame || whole.Levels.Count(limit) == 0 || !double.IsFinite(best.LogEvidence))
        {
            return Option<Hypothesis>.None;
        }
        var broken = fitter(whole.Symmetry with { BrokenTo = breaking.Length - 1 });
        var degree = Math.Max(broken.Symmetry.BrokenTo, whole.Levels.Highest(MostProbed, Math.Min(limit, best.Degree)));
        return from plain in whole.Probe(best, degree)
               from probe in broken.Probe(best, degree)
               let invariant = new Basis(manifold, whole.Symmetry, broken.Symmetry.BrokenTo)
               let departures = DeparturePrior.All(probe.Functions(invariant.Degree), invariant, breaking)
               let baseline = plain.LogEvidence(best.Spectrum)
               let ratios = Workers.Map(departures, each => probe.LogEvidence(best.Spectrum.With(each)) - baseline)
               from near in double.IsFinite(baseline) && double.IsFinite(ratios.Max())
                   ? Fitted(symmetric, broken, degree, DeparturePrior.Mean(departures, Spans.Softmax(ratios)), ratios, rival)
                   : Option<Hypothesis>.None
               select near;
    }

    // The evidence is the symmetry's, times the mean ratio that the departures give under its best spectrum.
    // Their posterior mean stands for them all in the fit.
    private static Fin<Option<Hypothesis>> Fitted(
        Hypothesis symmetric,
        Fitter broken,
        int degree,
        DeparturePrior departure,
        double[] logRatios,
        double rival
    )
    {
        var best = (SpectrumFit)symmetric.Best;
        var logEvidence = symmetric.LogEvidence + Spans.LogSumExp(logRatios) - Math.Log(logRatios.Length);
        SpectrumFamily[] families = [best.Spectrum.Family, broken.Families[^1]];
        var fits =
            logEvidence > Math.Max(rival, symmetric.LogEvidence) - Minor
                ? SpectrumSearch.Of(broken, [.. families.Distinct().Select(family => family with { Departure = departure })])
                : broken.Prepare(degree).Map(fit => new Hypothesis(broken.Symmetry, [fit(best.Spectrum.With(departure), best)]));
        Option<Hypothesis> Scaled(Hypothesis near)
        {
            // A large departure was noise to the symmetric fit, so another spectrum may now do much better.
            var found = (SpectrumFit)near.Best;
            var gain =
                found.LogEvidence + found.Spectrum.LogPrior - (best.LogEvidence + best.Spectrum.LogPrior + logRatios.Max());
            var shift = logEvidence + Math.Max(0, gain) - near.LogEvidence;
            Candidate Shifted(Candidate fit) =>
                fit with
                {
                    Prior = $"{fit.Prior}, nearly {symmetric.Symmetry.Name}",
                    LogEvidence = fit.LogEvidence + shift,
                };
            return double.IsFinite(shift)
                ? near with
                {
                    Candidates = [.. near.Candidates.Select(Shifted)],
                }
                : Option<Hypothesis>.None;
        }
        return fits.Map(Scaled);
    }
}
