namespace Zonal.Pipelines;

[Listed(Topic.Statistics, 50)]
internal static class ScoreStage
{
    public static readonly Parameter<int> Folds = Parameter
        .Integer("folds", 2, ScoreOptions.MaxFolds, "Into how many parts the rows are dealt.")
        .Default(new ScoreOptions().Folds);

    public static readonly Parameter<ImmutableArray<IPipeline<Fit>>> Against = Parameter
        .Of(
            "against",
            ArgumentTypes.Result<Fit>("a fit").List("[fits]"),
            "Other fits of the same points, to compare on the same folds."
        )
        .Default([]);

    public static readonly Parameter<int> Seed = Parameter
        .Integer("seed", 0, int.MaxValue, "Deals the rows at random; by default the fold is the row's number modulo `folds`.")
        .Optional();

    public static readonly Parameter<int> Areas = Parameter
        .Integer("areas", 2, ScoreOptions.MaxAreas, "Cuts the data into so many compact areas, and holds out whole areas.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("score", "Cross-validates the estimator that made a fit, and compares it with others.")
        .Explained(
            "Every step from the points to the fit runs again without each fold. A density scores its mean log on the held-out points (0 = uniform, higher is better), and values score their root mean square error. The rows of a `block` stay together.",
            "fit |> score folds=5"
        )
        .With(Folds, Against, Seed, Areas)
        .Requiring(Comparable)
        .Taking(Kinds.Scores, (Fit _, Call call) => Run(call, Refits(call)));

    private static Refit[] Refits(Arguments arguments) => [.. arguments.Step.Dependencies.Distinct().Select(Refit.Of)];

    private static Fin<Unit> Comparable(Arguments arguments) =>
        from points in Outcomes.Ok(Array.ConvertAll(Refits(arguments), refit => refit.Points))
        from _ in Outcomes.Require(
            points.All(step => step is not null),
            "`score` refits an estimator to its points, and this fit was not made from points in this pipeline"
        )
        from __ in Outcomes.Require(
            points.All(step => step == points[0]),
            "the fits in `against` must come from the same points; name the points with `let`, and make each fit from them"
        )
        select Unit.Default;

    private static Fin<Scores> Run(Call call, Refit[] refits) =>
        Scores.Of(
            (Points)call.Whole(refits[0].Points!).Groups[0].Value,
            Refit
                .Names(refits)
                .Zip(refits, (name, refit) => (name, (Func<Points, Fin<Fit>>)(training => refit.On(training, call)))),
            new() { Folds = call.Get(Folds), Seed = call.Maybe(Seed), Areas = call.Maybe(Areas) }
        );
}

public static partial class Pipeline
{
    public static IPipeline<Scores> Score(
        this IPipeline<Fit> fit,
        IEnumerable<IPipeline<Fit>>? against = null,
        ScoreOptions? options = null
    ) =>
        fit.Then<Scores>(
            ScoreStage.Declaration,
            ScoreStage.Folds.Maybe(options?.Folds),
            ScoreStage.Against.Unless(against),
            ScoreStage.Seed.Maybe(options?.Seed),
            ScoreStage.Areas.Maybe(options?.Areas)
        );
}
