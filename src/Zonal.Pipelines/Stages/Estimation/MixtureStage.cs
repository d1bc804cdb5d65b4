namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 38)]
internal static class MixtureStage
{
    public static readonly Parameter<MixtureFamily> Family = Parameter
        .Choice<MixtureFamily>(
            "family",
            "The law of each set. By default the BIC decides between `fisher` and `kent`, or for axes between `watson` and `bingham`."
        )
        .Optional();

    public static readonly Parameter<int> Count = Parameter
        .Integer(
            "components",
            1,
            MixtureOptions.MostComponents,
            $"How many sets; by default the number up to {MixtureChoice.MostTried} with the lowest BIC."
        )
        .Optional();

    public static readonly Parameter<bool> Background = Parameter
        .Flag("background", "Whether rows may belong to a uniform background, which is kept if it lowers the BIC.")
        .Default(new MixtureOptions().Background);

    public static readonly Stage Declaration = Stage
        .Named("mixture", "Separates points into sets, each with a parametric law and a confidence ellipse.")
        .Explained(
            "The result is a density, with the tables `sets` and `members`. A circle takes `fisher`, a higher sphere `fisher` or `watson`, and rotations `watson`. Weights and blocks are allowed for, and an exposure is refused.",
            "normals |> mixture family=kent components=2"
        )
        .With(Family, Count, Background, SimulateStage.Seed)
        .Separating(call =>
            new()
            {
                Family = call.Maybe(Family),
                Components = call.Maybe(Count),
                Background = call.Get(Background),
                Seed = call.Get(SimulateStage.Seed),
            }
        );

    /// <summary>Lets a stage fit a mixture to points. The cache keeps no rows, so each fit gets its points back afterwards.</summary>
    public static Stage Separating(this Stage stage, Func<Call, MixtureOptions> options)
    {
        static Points Input(Call group) => (Points)group.Whole(group.Step.Input!).Groups[0].Value;
        Fin<Grouped> Fitted(Call group) =>
            Estimate.Mixture(Input(group), options(group)).Checked(Input(group), group).Map(Grouped.One);
        return stage.Whole(
            typeof(Points),
            Kinds.Fit,
            call =>
                Grouped
                    .Each(call, Fitted)
                    .Map(fits => fits.Revalued((key, fit) => (Fit)fit with { Members = Input(call.Within(key)) }))
        );
    }
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Mixture(this IPipeline<Points> points, MixtureOptions? options = null) =>
        points.Then<Fit>(
            MixtureStage.Declaration,
            MixtureStage.Family.Maybe(options?.Family),
            MixtureStage.Count.Maybe(options?.Components),
            MixtureStage.Background.Maybe(options?.Background),
            SimulateStage.Seed.Maybe(options?.Seed)
        );
}
