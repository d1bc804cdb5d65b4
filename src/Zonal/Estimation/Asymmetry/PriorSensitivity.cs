using Zonal.Numerics;

namespace Zonal;

/// <summary>Another reasonable prior.</summary>
/// <param name="Name">As the table of priors spells it.</param>
/// <param name="Shifts">What it adds to each symmetry's log odds against the general model.</param>
internal sealed record OtherPrior(string Name, ImmutableArray<double> Shifts)
{
    /// <summary>Of each symmetry, under this prior.</summary>
    public double[] Probabilities(ImmutableArray<Verdict> verdicts)
    {
        var ofGeneral = Math.Log(Math.Max(0, 1 - verdicts.Sum(verdict => verdict.Prior)));
        var logs = verdicts.Zip(Shifts, (verdict, shift) => Math.Log(verdict.Prior) + verdict.LogBayesFactor + shift);
        return Spans.Softmax(logs.Append(ofGeneral))[..^1];
    }
}

/// <summary>Weighs the models that were fitted again, under priors that differ in one respect each.</summary>
internal static class PriorSensitivity
{
    // The prior odds and the amplitudes are multiplied and divided by this.
    private const double Factor = 3;

    // A scale K has the weight 1/√K. This power of K more makes all scales equal, and as much less gives them 1/K.
    private const double Tilt = 0.5;

    // No such change brings back a model that is this far below the best, in logs.
    private const double Negligible = 8;

    public static ImmutableArray<OtherPrior> Of(ModelAverage average)
    {
        OtherPrior Odds(string name, double factor) => new(name, [.. average.Hypotheses.Skip(1).Select(_ => Math.Log(factor))]);
        OtherPrior Reweighed(string name, Func<Candidate, double> change)
        {
            double[] gains = [.. average.Hypotheses.Select(hypothesis => Gain(hypothesis, change))];
            return new(name, [.. gains[..^1].Select(gain => gain - gains[^1])]);
        }
        return
        [
            Odds("lower odds", 1 / Factor),
            Odds("higher odds", Factor),
            Reweighed("smoother", fit => LogTilt(fit, -Tilt)),
            Reweighed("rougher", fit => LogTilt(fit, Tilt)),
            Reweighed("narrower", fit => fit.AmplitudeGain(1 / Factor)),
            Reweighed("wider", fit => fit.AmplitudeGain(Factor)),
        ];
    }

    /// <summary>The least and the greatest probability of any of the symmetries, over the fit's own prior and the others.</summary>
    public static (double Lowest, double Highest)? Range(Fit fit)
    {
        double[] totals =
        [
            Math.Min(1, fit.Verdicts.Sum(verdict => verdict.Probability)),
            .. fit.OtherPriors.Select(prior => Math.Min(1, prior.Probabilities(fit.Verdicts).Sum())),
        ];
        return fit.OtherPriors.IsEmpty ? null : (totals.Min(), totals.Max());
    }

    // The change in a hypothesis' log evidence.
    private static double Gain(Hypothesis hypothesis, Func<Candidate, double> change)
    {
        var best = hypothesis.Best.LogJoint;
        Candidate[] counted = [.. hypothesis.Candidates.Where(fit => fit.LogJoint > best - Negligible)];
        return counted is []
            ? 0
            : Spans.LogSumExp(counted.Select(fit => fit.LogJoint + change(fit)))
                - Spans.LogSumExp(counted.Select(fit => fit.LogJoint));
    }

    // Every hypothesis has the same scales, so what would make the new weights sum to one cancels from the odds. A polynomial's
    // scale is its number of degrees, as the degrees themselves depend on the symmetry.
    private static double LogTilt(Candidate fit, double power) =>
        power
        * Math.Log(fit is SpectrumFit { Spectrum: { Family.LogShape: null } spectrum } ? spectrum.ScaleIndex + 1 : fit.Scale);
}
