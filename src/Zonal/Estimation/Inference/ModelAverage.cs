using Zonal.Numerics;

namespace Zonal;

/// <summary>Bayes' rule over some symmetries, which share a prior probability equally, and the general model, which comes last.</summary>
internal sealed class ModelAverage
{
    // A whole hypothesis is left out of the estimate only if it weighs this share of what may be trimmed from each.
    private const double NegligibleShare = 0.02;

    private readonly double[] logBayesFactors;

    public ModelAverage(ImmutableArray<Hypothesis> hypotheses, double priorSymmetric)
    {
        double[] logEvidence = [.. hypotheses.Select(each => each.LogEvidence)];
        logBayesFactors = Array.ConvertAll(logEvidence, log => log - logEvidence[^1]);
        Hypotheses = hypotheses;
        Priors = [.. hypotheses.SkipLast(1).Select(_ => priorSymmetric / (hypotheses.Length - 1)), 1 - priorSymmetric];
        Probabilities = [.. Spans.Softmax(logBayesFactors.Zip(Priors, (factor, prior) => factor + Math.Log(prior)))];
        Leader = hypotheses[Probabilities.IndexOf(Probabilities.Max())];
    }

    public ImmutableArray<Hypothesis> Hypotheses { get; }

    public ImmutableArray<double> Priors { get; }

    public ImmutableArray<double> Probabilities { get; }

    /// <summary>The most probable hypothesis.</summary>
    public Hypothesis Leader { get; }

    /// <summary>The mixture of the models' posteriors. The lightest of each hypothesis, up to so much weight, are left out.</summary>
    public Posterior Posterior(double trimmed)
    {
        var parts =
            from each in Hypotheses.Zip(
                Probabilities,
                (hypothesis, probability) => (Hypothesis: hypothesis, Probability: probability)
            )
            where each.Probability > NegligibleShare * trimmed
            from part in each.Hypothesis.Parts(trimmed / each.Probability)
            select (each.Probability * part.Weight, part.Posterior);
        return Zonal.Posterior.Mixture([.. parts]);
    }

    /// <summary>A fit with the verdicts and the evidence, and with the degree at which its likeliest prior begins to fall.</summary>
    public Fit Fit(Sample sample, Census census, Posterior posterior, double scale)
    {
        var best = Hypotheses.Max(each => each.Candidates.Max(candidate => candidate.LogEvidence) + each.LogPoseFactor);
        Verdict Verdict(Hypothesis hypothesis, int i) =>
            new(hypothesis.Symmetry, Priors[i], Probabilities[i], logBayesFactors[i])
            {
                AxisRadius = hypothesis.Poses?.Radius,
            };
        IEnumerable<ModelEvidence> Evidence(Hypothesis hypothesis, int i) =>
            from each in hypothesis.Candidates.Zip(
                hypothesis.Weights,
                (candidate, weight) => (Candidate: candidate, Weight: weight)
            )
            let logEvidence = each.Candidate.LogEvidence + hypothesis.LogPoseFactor - best
            where double.IsFinite(logEvidence)
            select new ModelEvidence(hypothesis.Symmetry.Name, each.Candidate.Scale, logEvidence, Probabilities[i] * each.Weight)
            {
                Spectrum = each.Candidate.Prior,
            };
        return new("bayes", sample, census, posterior.Surface)
        {
            Verdicts = [.. Hypotheses.SkipLast(1).Select(Verdict)],
            Evidence = [.. Hypotheses.SelectMany(Evidence)],
            Diagnostics = [new("effective_df", posterior.EffectiveDf), new("truncation", scale)],
            Source = Hypotheses.Length > 1 ? new(this) : null,
        };
    }
}
