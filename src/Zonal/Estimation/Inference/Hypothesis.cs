using Zonal.Numerics;

namespace Zonal;

/// <summary>What the data and a prior say of the function.</summary>
internal sealed record Posterior(Surface Surface, double EffectiveDf)
{
    /// <summary>Set for a regression with covariates; the surface is then given their mean.</summary>
    public Coefficients? Coefficients { get; init; }

    /// <summary>With the variance of an error added, if there is one.</summary>
    public Posterior Widened(Surface? error) => error is null ? this : this with { Surface = Surface.Widened(error) };

    /// <summary>The weights need not sum to one.</summary>
    public static Posterior Mixture(IReadOnlyList<(double Weight, Posterior Posterior)> parts)
    {
        var total = parts.Sum(part => part.Weight);
        return new(
            MixedSurface.Of([.. parts.Select(part => (part.Weight / total, part.Posterior.Surface))]),
            parts.Sum(part => part.Weight * part.Posterior.EffectiveDf) / total
        )
        {
            Coefficients = parts[0].Posterior.Coefficients is null
                ? null
                : Coefficients.Mixture([.. parts.Select(part => (part.Weight / total, part.Posterior.Coefficients!))]),
        };
    }
}

/// <summary>One prior's fit, with its amplitude integrated out.</summary>
/// <param name="Prior">Its name in the evidence table.</param>
/// <param name="Scale">The degree at which its variance begins to fall.</param>
/// <param name="LogEvidence">The log marginal likelihood; minus infinity if it could not be computed.</param>
/// <param name="LogPrior">The log of its share of its hypothesis' prior probability.</param>
/// <param name="Posterior">Costs far more than the evidence, and so is computed only for those that count.</param>
internal record Candidate(string Prior, double Scale, double LogEvidence, double LogPrior, Func<Posterior> Posterior)
{
    public double LogJoint => LogEvidence + LogPrior;

    /// <summary>So many draws from the posterior.</summary>
    public Func<int, SplitMix, FunctionDraws>? Draws { get; init; }

    /// <summary>What the log evidence would gain if the prior's amplitudes were multiplied by a factor.</summary>
    public Func<double, double> AmplitudeGain { get; init; } = _ => 0;

    /// <summary>The squared error that its prior does not admit, as the variance of a surface; null if none is added.</summary>
    public Func<Surface?> Remainder { get; init; } = () => null;
}

/// <summary>A symmetry, or the general model, with its fits. A pose that was left to the data is the likeliest one.</summary>
internal sealed record Hypothesis(Symmetry Symmetry, ImmutableArray<Candidate> Candidates)
{
    /// <summary>The posterior of the pose, if it was left to the data.</summary>
    public PosePosterior? Poses { get; init; }

    /// <summary>Where the series ends, if the data asked for a longer one.</summary>
    public int? UnresolvedDegree { get; init; }

    /// <summary>The log of the evidence averaged over all poses, less that in the best one.</summary>
    public double LogPoseFactor => Poses?.LogMeanRatio ?? 0;

    public double LogEvidence => Spans.LogSumExp(Candidates.Select(candidate => candidate.LogJoint)) + LogPoseFactor;

    public Candidate Best => Candidates.MaxBy(candidate => candidate.LogJoint)!;

    public double[] Weights => Spans.Softmax(Candidates.Select(candidate => candidate.LogJoint));

    /// <summary>The heaviest posteriors, with weights that sum to one. The others weigh at most so much together.</summary>
    public (double Weight, Posterior Posterior)[] Parts(double dropAtMost)
    {
        var ranked = Candidates
            .Zip(Weights, (fit, weight) => (Fit: fit, Weight: weight))
            .OrderByDescending(each => each.Weight)
            .ToArray();
        var (count, kept) = (1, ranked[0].Weight);
        for (; count < ranked.Length && 1 - kept > dropAtMost; count++)
        {
            kept += ranked[count].Weight;
        }
        // The likeliest fit's remainder serves them all.
        var remainder = Best.Remainder();
        var parts = Workers.Map(
            ranked[..count],
            each => (Weight: each.Weight / kept, Posterior: each.Fit.Posterior().Widened(remainder))
        );
        if (Poses is null || !parts.All(part => part.Posterior.Surface is SeriesSurface))
        {
            return parts;
        }
        var mixed = Posterior.Mixture(parts);
        return [(1, mixed with { Surface = Poses.Averaged((SeriesSurface)mixed.Surface, ((SpectrumFit)Best).InPose) })];
    }
}
