using Zonal.Numerics;

namespace Zonal;

/// <summary>The hierarchical Bayes estimator of Angers and Kim (2005), §4 and §6, averaged over the truncation level.</summary>
internal static class Histospline
{
    private const int HighestTruncation = 10;

    // The F prior of the noise ratio: b = 4 and a = 8(b + 2)/(b - 2), from §4.4.
    private const double PriorA = 24,
        PriorB = 4;

    public static Fin<Fit> Of(Sample sample, Symmetry? symmetry, BayesOptions options) =>
        from prepared in DensityModel.Of(
            sample,
            symmetry,
            options.Degree,
            Math.Max(options.Truncation ?? 0, HighestTruncation),
            options.Noise
        )
        from model in GaussianModel.Of(prepared.Data, flatDegree: 0)
        from _ in Outcomes.Require(
            (options.Truncation ?? 1) <= model.Data.Degree,
            $"`truncation` must not exceed the series' degree, {model.Data.Degree}"
        )
        let spaces = symmetry?.Spaces(model.Data.Degree) ?? InvariantSpaces.Everything(model.Data.Degree)
        let levels = Enumerable.Range(1, Math.Min(model.Data.Degree, Math.Max(options.Truncation ?? 0, HighestTruncation)))
        let models = Workers.Map(
            (
                from symmetric in symmetry is null ? [false] : ImmutableArray.Create(true, false)
                from level in levels
                select (symmetric, level)
            ).ToArray(),
            choice => Weigh(model, spaces, symmetry is null ? 0 : options.PriorSymmetric, choice.symmetric, choice.level)
        )
        select Average(sample, prepared.Census, symmetry, options, model, spaces, models);

    internal static SeriesPrior Prior(InvariantSpaces spaces, int degree, double belief, bool symmetric, int truncation) =>
        new(
            spaces,
            Spans.Generate(degree + 1, k => k <= truncation ? 1 / (4 * Math.PI) : TailKernel.Variance(k)),
            Spans.Generate(
                degree + 1,
                k =>
                    k > truncation ? (1 - belief) * TailKernel.Variance(k)
                    : symmetric ? 0
                    : 1 / (4 * Math.PI)
            )
        )
        {
            Beyond = (1 - belief) * TailKernel.Above(degree, 1),
        };

    private static Model Weigh(GaussianModel model, InvariantSpaces spaces, double belief, bool symmetric, int truncation)
    {
        var prior = Prior(spaces, model.Data.Degree, belief, symmetric, truncation);
        var profile = model.Profile(prior);
        return new(
            symmetric,
            truncation,
            Math.Log(symmetric ? belief : 1 - belief),
            prior,
            profile,
            profile.Posterior(PriorA, PriorB)
        );
    }

    private static Fit Average(
        Sample sample,
        Census census,
        Symmetry? symmetry,
        BayesOptions options,
        GaussianModel model,
        InvariantSpaces spaces,
        Model[] models
    )
    {
        bool Used(Model candidate) => candidate.Truncation == (options.Truncation ?? candidate.Truncation);
        var probabilities = Spans.Softmax(
            models.Select(candidate => Used(candidate) ? candidate.LogJoint : double.NegativeInfinity)
        );
        var mixture = models
            .Zip(
                probabilities,
                (candidate, probability) =>
                    new GaussianComponent(
                        candidate.Prior,
                        candidate.Profile,
                        Array.ConvertAll(candidate.Ratio.Nodes, Math.Exp),
                        Array.ConvertAll(candidate.Ratio.Probabilities, share => share * probability),
                        options.KeepTail ? model.Data.Degree : candidate.Truncation
                    )
            )
            .ToArray();
        var surface = GaussianPosterior.Of(model, mixture, isDensity: true);

        double LogEvidence(bool symmetric) =>
            Spans.LogSumExp(
                models
                    .Where(candidate => Used(candidate) && candidate.Symmetric == symmetric)
                    .Select(candidate => candidate.Ratio.LogIntegral)
            );
        double Probability(Func<Model, bool> among) => Math.Min(1, probabilities.Where((_, i) => among(models[i])).Sum());
        var best = models.Max(candidate => candidate.Ratio.LogIntegral);
        var levels = Levels(
            model.Data,
            symmetry is null ? null : spaces,
            models,
            level => Probability(candidate => candidate.Truncation == level)
        );
        var freedom =
            1
            + mixture.Sum(component =>
                component.Ratios.Zip(component.Weights, (ratio, weight) => weight * component.Profile.FittedFreedom(ratio)).Sum()
            );
        return new Fit("bayes", sample, census, surface)
        {
            Verdict = symmetry is null
                ? null
                : new(
                    symmetry,
                    options.PriorSymmetric,
                    Probability(candidate => candidate.Symmetric),
                    LogEvidence(true) - LogEvidence(false)
                ),
            Evidence =
            [
                .. models.Zip(
                    probabilities,
                    (candidate, probability) =>
                        new ModelEvidence(
                            candidate.Symmetric ? symmetry!.Name : ModelEvidence.General,
                            candidate.Truncation,
                            candidate.Ratio.LogIntegral - best,
                            probability
                        )
                ),
            ],
            Truncations = levels,
            Diagnostics = [new("effective_df", freedom), new("truncation", levels.MaxBy(level => level.Probability)!.Truncation)],
            Warnings = DensityModel.Warnings(surface, freedom, model.Data),
        };
    }

    private static ImmutableArray<TruncationLevel> Levels(
        LinearData data,
        InvariantSpaces? spaces,
        Model[] models,
        Func<int, double> probability
    )
    {
        var highest = models.Max(candidate => candidate.Truncation);
        double LogEvidence(int level) =>
            Spans.LogSumExp(models.Where(candidate => candidate.Truncation == level).Select(candidate => candidate.LogJoint));
        var general = Schwarz.ByDegree(data, InvariantSpaces.Everything(highest), highest);
        var symmetric = spaces is null ? null : Schwarz.ByDegree(data, spaces, highest);
        return
        [
            .. Enumerable
                .Range(1, highest)
                .Select(level => new TruncationLevel(
                    level,
                    LogEvidence(level) - LogEvidence(highest),
                    probability(level),
                    general[level],
                    symmetric?[level] ?? double.NaN
                )),
        ];
    }

    private sealed record Model(
        bool Symmetric,
        int Truncation,
        double LogPrior,
        SeriesPrior Prior,
        NoiseProfile Profile,
        PeakQuadrature Ratio
    )
    {
        public double LogJoint => LogPrior + Ratio.LogIntegral;
    }
}
