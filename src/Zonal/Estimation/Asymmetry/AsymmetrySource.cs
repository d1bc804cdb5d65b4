using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The models behind a fit's verdicts, from which their asymmetries follow. A regression may be fitted many times over, so only
/// the final fit is measured.
/// </summary>
internal sealed record AsymmetrySource(ModelAverage Average)
{
    // Each batch comes from one model. Together they place a 2.5% point to a fifth of a standard deviation.
    private const int Batches = 8,
        BatchSize = 24;

    // A symmetric model never sets the upper end alone, and needs fewer.
    private const int SymmetricBatches = 2;

    // A density that needs a finer quadrature than this costs tens of milliseconds a draw, and gets smaller batches.
    private const int CostlyQuadrature = 400,
        SmallBatchSize = 8;

    private const double Tail = 0.025;

    /// <summary>Set if kernels hold much of the density: draws of the share, which stand in for the series'.</summary>
    public Func<Symmetry, double[]>? OfKernels { get; init; }

    /// <summary>The fit with its asymmetries, its departure and its other priors, and without the models.</summary>
    public static Fit Measured(Fit fit) =>
        (fit.Source is { } source && !fit.Verdicts.IsEmpty ? source.Measure(fit) : fit) with
        {
            Source = null,
        };

    private static FunctionDraws[] Draws(Hypothesis hypothesis, int batches, int seed)
    {
        IEnumerable<FunctionDraws> From(IGrouping<int, int> picks)
        {
            var random = new SplitMix((ulong)((1000 * seed) + picks.Key));
            var drawn = hypothesis.Candidates[picks.Key].Draws!(BatchSize * picks.Count(), random).InBatches(BatchSize);
            return drawn.Select(batch =>
                batch.Mode?.Quadrature > CostlyQuadrature ? batch.InBatches(SmallBatchSize).First() : batch
            );
        }
        var chosen = FunctionDraws.Systematic(hypothesis.Weights, batches).GroupBy(pick => pick).ToArray();
        return [.. Workers.Map(chosen, From).SelectMany(each => each)];
    }

    private static IEnumerable<Weighted> Spread(double weight, double[] shares) =>
        shares.Select(share => new Weighted(share, weight / shares.Length));

    private static double Quantile(IEnumerable<Weighted> draws, double level)
    {
        Weighted[] ranked = [.. draws.OrderBy(draw => draw.Share)];
        var (index, rest) = (0, level * ranked.Sum(draw => draw.Weight));
        for (; index < ranked.Length - 1 && rest > ranked[index].Weight; index++)
        {
            rest -= ranked[index].Weight;
        }
        return ranked[index].Share;
    }

    private Fit Measure(Fit fit)
    {
        var general = Draws(Average.Hypotheses[^1], Batches, seed: 0);
        Lazy<FunctionDraws[]>[] symmetric =
        [
            .. fit.Verdicts.Select(
                (_, i) => new Lazy<FunctionDraws[]>(() => Draws(Average.Hypotheses[i], SymmetricBatches, seed: 1 + i))
            ),
        ];
        var measured = fit.Verdicts.Select((_, i) => Measure(fit, i, general, symmetric)).ToArray();
        return fit with
        {
            Verdicts = [.. measured.Select(each => each.Verdict)],
            Departure = measured.Select(each => each.Departure).OfType<Departure>().FirstOrDefault(),
            OtherPriors = PriorSensitivity.Of(Average),
        };
    }

    private (Verdict Verdict, Departure? Departure) Measure(
        Fit fit,
        int index,
        FunctionDraws[] general,
        Lazy<FunctionDraws[]>[] symmetric
    )
    {
        var verdict = fit.Verdicts[index];
        // The truncated prior breaks its own symmetry above the truncation level, so a departure would say nothing against it.
        var isExact = fit.Model?.Prior != PriorKind.Truncated;
        var (split, isMapped) = (VarianceSplit.Of(fit, verdict), isExact && ReferenceEquals(verdict, fit.Verdict));
        (double Share, double[] Departures)[] Split(FunctionDraws[] batches, bool withDepartures) =>
            [.. Workers.Map(batches.Length, i => split.Shares(batches[i], i, withDepartures)).SelectMany(batch => batch)];
        var drawn = Split(general, isMapped);
        var ofGeneral = OfKernels?.Invoke(verdict.Symmetry) ?? Array.ConvertAll(drawn, draw => draw.Share);

        // Another symmetry may imply this one, or break it.
        double[] Under(Verdict other, int i)
        {
            if (i == index && (isExact || other.Probability < Tail))
            {
                return [0];
            }
            if (other.Probability < Tail / fit.Verdicts.Length)
            {
                return ofGeneral;
            }
            var shares = Array.ConvertAll(Split(symmetric[i].Value, withDepartures: false), draw => draw.Share);
            return OfKernels is not null && shares.Any(share => share > 0) ? ofGeneral : shares;
        }
        double[][] ofSymmetric = [.. fit.Verdicts.Select(Under)];
        Weighted[] all =
        [
            .. Spread(Math.Max(0, 1 - fit.Verdicts.Sum(each => each.Probability)), ofGeneral),
            .. fit.Verdicts.SelectMany((other, i) => Spread(other.Probability, ofSymmetric[i])),
        ];
        var holds = fit.Verdicts.Where((_, i) => i == index || ofSymmetric[i].Max() == 0).Sum(each => each.Probability);
        var mean = Math.Min(1, all.Sum(draw => draw.Weight * draw.Share));
        var lower = holds >= Tail ? 0 : Quantile(all, Tail);
        var upper = Math.Max(Quantile(all, 1 - Tail), Quantile(Spread(1, ofGeneral), 1 - Tail));
        return (
            verdict with
            {
                Asymmetry = mean,
                AsymmetryLower = Math.Min(mean, lower),
                AsymmetryUpper = Math.Max(mean, upper),
            },
            isMapped ? Departure.Of(split, Array.ConvertAll(drawn, draw => draw.Departures), holds) : null
        );
    }

    private sealed record Weighted(double Share, double Weight);
}
