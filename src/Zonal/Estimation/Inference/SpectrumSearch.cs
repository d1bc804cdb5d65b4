using Zonal.Numerics;

namespace Zonal;

/// <summary>Finds the spectra that matter under one hypothesis, and a series that is long enough for them.</summary>
internal static class SpectrumSearch
{
    // In logs below the best fit: a spectrum's neighbours are not tried; it is not fitted again at a higher degree; and it is
    // so far behind that not even a rising trend could save it.
    private const double Minor = 5,
        Hopeless = 25,
        Lost = 100;

    // A longer series would not change a fit that lacks fewer degrees of freedom than this.
    private const double CompleteDf = 0.05;

    // Structure at a degree is held by a spectrum that begins to fall at this share of it.
    private const double ScaleOfDegree = 1.0 / 3;

    /// <summary>Raises the degree until the fits neither ask for more nor leave structure behind.</summary>
    public static Fin<Hypothesis> Of(Fitter fitter) => Of(fitter, fitter.Families);

    /// <summary>The same among some families.</summary>
    public static Fin<Hypothesis> Of(Fitter fitter, ImmutableArray<SpectrumFamily> families)
    {
        ImmutableArray<SpectrumFit> fits = [];
        var (hypothesis, missed) = (new Hypothesis(fitter.Symmetry, []), default(double?));
        foreach (var degree in fitter.Degrees.Where(degree => degree >= fitter.Symmetry.BrokenTo))
        {
            if (fitter.Prepare(degree).Fails(out var fit, out var error))
            {
                return error;
            }
            var before = hypothesis.LogEvidence;
            fits = new Round(fitter.Levels, families, degree, fit, fits).Explore(missed);
            var logShare = -Math.Log(families.Length);
            hypothesis = new(fitter.Symmetry, [.. fits.Select(each => each with { LogPrior = each.LogPrior + logShare })]);
            missed = double.IsFinite(hypothesis.LogEvidence) ? fitter.MissedScale((SpectrumFit)hypothesis.Best, degree) : degree;
            var truncatedDf = Spans.Dot(hypothesis.Weights, [.. fits.Select(each => each.TruncatedDf)]);
            if (missed is null && (truncatedDf < 1 || hypothesis.LogEvidence < before + 1))
            {
                return hypothesis;
            }
        }
        return hypothesis with { UnresolvedDegree = fits.Max(fit => fit.Degree) };
    }

    private sealed record Key(SpectrumFamily Family, int ScaleIndex)
    {
        public static Key Of(SpectrumFit fit) => new(fit.Spectrum.Family, fit.Spectrum.ScaleIndex);

        public Key Moved(int steps) => new(Family, ScaleIndex + steps);
    }

    /// <summary>One degree's search: up and down each family's scales, from where the evidence was highest before.</summary>
    private sealed class Round(
        Levels levels,
        ImmutableArray<SpectrumFamily> families,
        int degree,
        Func<Spectrum, SpectrumFit?, SpectrumFit> fit,
        ImmutableArray<SpectrumFit> earlier
    )
    {
        private readonly Dictionary<Key, SpectrumFit> fits = earlier.ToDictionary(Key.Of);
        private readonly System.Collections.Generic.HashSet<Key> current =
        [
            .. earlier.Where(each => each.TruncatedDf < CompleteDf).Select(Key.Of),
        ];
        private readonly double bestBefore = earlier.Select(each => each.LogJoint).DefaultIfEmpty().Max();

        public ImmutableArray<SpectrumFit> Explore(double? missedScale)
        {
            for (var next = Seeds(missedScale); next.Length > 0; next = Frontier())
            {
                var fitted = Workers.Map(next, key => fit(SpectrumOf(key), Nearest(key)));
                current.UnionWith(next);
                Array.ForEach(fitted, each => fits[Key.Of(each)] = each);
            }
            return
            [
                .. fits
                    .Values.OrderBy(each => families.IndexOf(each.Spectrum.Family))
                    .ThenBy(each => each.Spectrum.ScaleIndex),
            ];
        }

        private Spectrum SpectrumOf(Key key) =>
            fits.GetValueOrDefault(key)?.Spectrum ?? new(key.Family, key.ScaleIndex, levels);

        // Each family's best fit so far, if it has a chance; and where structure was missed, a spectrum fine enough to hold it.
        private Key[] Seeds(double? missedScale)
        {
            if (earlier.IsEmpty)
            {
                return [.. families.Select(family => new Key(family, 0))];
            }
            var leaders = earlier
                .Where(each => !(each.LogJoint < bestBefore - Hopeless))
                .GroupBy(each => each.Spectrum.Family, (_, same) => Key.Of(same.MaxBy(each => each.LogJoint)!));
            SpectrumFamily[] flexible = [earlier.MaxBy(each => each.LogJoint)!.Spectrum.Family, families[^1]];
            var fine = missedScale is { } scale
                ? flexible.Select(family => new Key(family, family.IndexAt(Math.Min(ScaleOfDegree * scale, degree))))
                : [];
            return [.. leaders.Concat(fine).Distinct().Where(key => !current.Contains(key))];
        }

        // The neighbours of the good fits. The first round follows every family that is not hopeless, as its fits are cheap
        // and the evidence may have several peaks.
        private Key[] Frontier()
        {
            SpectrumFit[] fresh = [.. fits.Values.Where(each => current.Contains(Key.Of(each)))];
            var best = fresh.Max(each => each.LogJoint);
            bool IsRising(SpectrumFit each) =>
                (each.Spectrum.Family.OddShare == 1 || each.LogJoint > best - Lost || each.Spectrum.ScaleIndex < 2)
                && !(fits.GetValueOrDefault(Key.Of(each).Moved(-1))?.LogJoint > each.LogJoint);
            bool IsGood(SpectrumFit each) =>
                earlier.IsEmpty ? each.LogJoint > best - Hopeless || IsRising(each) : each.LogJoint > best - Minor;
            bool WasLost(Key key) => fits.GetValueOrDefault(key)?.LogJoint < bestBefore - Lost;
            Key[] Neighbours(Key key) => WasLost(key.Moved(-1)) ? [key.Moved(1)] : [key.Moved(-1), key.Moved(1)];
            bool IsNew(Key key) => key.ScaleIndex >= 0 && key.ScaleIndex <= key.Family.IndexAt(degree) && !current.Contains(key);
            return [.. fresh.Where(IsGood).Select(Key.Of).SelectMany(Neighbours).Where(IsNew).Distinct()];
        }

        private SpectrumFit? Nearest(Key key) =>
            fits
                .Values.Where(each => each.Spectrum.Family == key.Family && double.IsFinite(each.LogEvidence))
                .OrderBy(each => Math.Abs(each.Spectrum.ScaleIndex - key.ScaleIndex))
                .ThenByDescending(each => each.LogJoint)
                .FirstOrDefault();
    }
}
