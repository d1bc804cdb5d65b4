using Zonal.Numerics;

namespace Zonal;

/// <summary>The hierarchical Bayes estimator of Angers and Kim (2005), §4 and §6, averaged over the truncation level.</summary>
internal static class Histospline
{
    private const int HighestTruncation = 10;

    // The F prior of the noise ratio: b = 4 and a = 8(b + 2)/(b - 2), from §4.4.
    private const double PriorA = 24,
        PriorB = 4;

    // Beyond this degree the whole tail has under a hundredth of the variance of one flat coefficient, so draws end here.
    private const int DrawnDegree = 16;

    // These posteriors are cheap, so the average leaves out only what the printed digits could not show.
    private const double Trimmed = 1e-9;

    public static Fin<Fit> Fit(Sample sample, ImmutableArray<Symmetry> symmetries, BayesOptions options) =>
        from _ in Outcomes.Require(
            !symmetries.Any(symmetry => symmetry.IsFree),
            "`axis=auto` needs the default prior; name the axis, or leave out `link=identity` and `prior=truncated`"
        )
        let highest = Math.Max(options.Truncation ?? 0, HighestTruncation)
        let valueDegree = options.Degree ?? Math.Max(HarmonicData.PointDegree, highest)
        from data in sample.HasValues
            ? LinearSample.Of(sample).Bind(values => HarmonicData.OfValues(values, valueDegree))
            : HarmonicData.OfDensity(sample, symmetries, options.Degree, highest, options.Noise)
        from __ in Outcomes.Require(
            (options.Truncation ?? 1) <= data.Data.Degree,
            $"`truncation` must not exceed the series' degree, {data.Data.Degree}"
        )
        from model in GaussianModel.Of(data.Data, flatDegree: 0)
        select Average(sample, data, Hypotheses(model, symmetries, options, Math.Min(highest, data.Data.Degree)), options);

    // As in the paper, the general model shares the tail of the symmetric one; beside none or several, its tail is isotropic.
    private static ImmutableArray<Hypothesis> Hypotheses(
        GaussianModel model,
        ImmutableArray<Symmetry> symmetries,
        BayesOptions options,
        int highest
    )
    {
        Hypothesis Under(Symmetry symmetry, Symmetry ofTail)
        {
            var spaces = ofTail.Spaces(model.Data.Degree);
            var belief = ofTail == Symmetry.None ? 0 : options.PriorSymmetric;
            SeriesPrior Prior(int level) => TruncatedPrior.Of(model.Data, spaces, belief, symmetry != Symmetry.None, level);
            return new(symmetry, [.. Workers.Map(highest, i => Weigh(model, Prior(i + 1), i + 1, options))]);
        }
        var generalTail = symmetries is [var only] ? only : Symmetry.None;
        return [.. symmetries.Select(symmetry => Under(symmetry, symmetry)), Under(Symmetry.None, generalTail)];
    }

    private static Level Weigh(GaussianModel model, SeriesPrior prior, int level, BayesOptions options)
    {
        var profile = model.Profile(prior);
        var (ratios, logEvidence) = profile.Posterior(PriorA, PriorB);
        var reported = options.KeepTail ? model.Data.Subspace : HarmonicSubspace.All(level);
        var logPrior = level == (options.Truncation ?? level) ? 0 : double.NegativeInfinity;
        var component = new GaussianComponent(prior, profile, ratios, reported);
        FunctionDraws Draws(int count, SplitMix random)
        {
            var shorter = HarmonicSubspace.All(Math.Min(reported.Degree, Math.Max(level, DrawnDegree)));
            return GaussianDraws.Of(model, component with { Reported = shorter with { Frame = reported.Frame } }, count, random);
        }
        return new Level(model, component, level, logEvidence, logPrior)
        {
            Draws = Draws,
            AmplitudeGain = factor => profile.Amplified(factor).Posterior(PriorA, PriorB).LogEvidence - logEvidence,
        };
    }

    private static Fit Average(Sample sample, HarmonicData data, ImmutableArray<Hypothesis> hypotheses, BayesOptions options)
    {
        var average = new ModelAverage(hypotheses, options.PriorSymmetric);
        var (posterior, levels) = (Mixture(average), Levels(data.Data, average));
        var fit = average.Fit(sample, data.Census, posterior, levels.MaxBy(level => level.Probability)!.Truncation);
        return fit with { Truncations = levels, Warnings = data.Warnings(fit) };
    }

    // Every level belongs to one model, so their posterior is gathered at once.
    private static Posterior Mixture(ModelAverage average)
    {
        var weighted = average
            .Hypotheses.Zip(
                average.Probabilities,
                (hypothesis, probability) =>
                    hypothesis.Weights.Zip(
                        hypothesis.Candidates,
                        (weight, level) => (Weight: probability * weight, Level: (Level)level)
                    )
            )
            .SelectMany(levels => levels);
        return Mixture(
            [.. weighted.Where(each => each.Weight > Trimmed).Select(each => (each.Weight, each.Level.Component))],
            ((Level)average.Leader.Best).Model
        );
    }

    private static Posterior Mixture((double Weight, GaussianComponent Component)[] parts, GaussianModel model)
    {
        static double EffectiveDf(GaussianComponent component) =>
            Spans.Dot(component.Ratios.Probabilities, Array.ConvertAll(component.Ratios.Values, component.Profile.EffectiveDf));
        return new(GaussianPosterior.Of(model, parts), 1 + parts.Sum(part => part.Weight * EffectiveDf(part.Component)));
    }

    private static ImmutableArray<TruncationLevel> Levels(LinearData data, ModelAverage average)
    {
        var (hypotheses, first) = (average.Hypotheses, average.Hypotheses[0].Symmetry);
        var highest = hypotheses[0].Candidates.Length;
        double LogEvidence(int level) =>
            Spans.LogSumExp(
                hypotheses.Zip(average.Priors, (each, prior) => Math.Log(prior) + each.Candidates[level - 1].LogEvidence)
            );
        double Probability(int level) =>
            hypotheses.Zip(average.Probabilities, (each, share) => share * each.Weights[level - 1]).Sum();
        var general = Schwarz.ByDegree(data, InvariantSpaces.Everything(highest), highest);
        var symmetric = first == Symmetry.None ? null : Schwarz.ByDegree(data, first.Spaces(highest), highest);
        TruncationLevel Row(int level) =>
            new(
                level,
                LogEvidence(level) - LogEvidence(highest),
                Probability(level),
                general[level],
                symmetric?[level] ?? double.NaN
            );
        return [.. Enumerable.Range(1, highest).Select(Row)];
    }

    private sealed record Level(
        GaussianModel Model,
        GaussianComponent Component,
        int Truncation,
        double LogEvidence,
        double LogPrior
    ) : Candidate(TruncatedPrior.Name, Truncation, LogEvidence, LogPrior, () => Mixture([(1, Component)], Model));
}
