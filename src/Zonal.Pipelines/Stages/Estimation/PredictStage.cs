using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A fit's values at some points.</summary>
public sealed class Predictions
{
    internal Predictions(Table rows) => Rows = rows;

    public Table Rows { get; }
}

[Listed(Topic.Estimates, 40)]
internal static class PredictStage
{
    public static readonly Parameter<IPipeline<object>> At = Parameter.Of(
        "at",
        ArgumentTypes
            .Result<object>("points or shapes")
            .Where(at => at.Step.Kind.IsA(typeof(Points)) || at.Step.Kind == Kinds.Shapes, "points or shapes"),
        "Where to evaluate a fit, or the shapes to apply a shape model to, as `readShapes` gives them."
    );

    public static readonly Parameter<Expr> Reflect = Parameter
        .Of(
            "reflect",
            AlignStage.Reflect.Type,
            "For shapes, as in `align`. By default it is `true` if the model's own shapes were brought to one hand."
        )
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("predict", "Evaluates a fit, with its band, at any points; or applies a shape model to new shapes.")
        .Explained(
            "The predictions are in the order of the rows. Their `row` is the row in the points' file, as `row()` gives it, for a `join`. A fit with covariates needs points with the same `covariates=`. "
                + "A shape model aligns and describes new shapes as its own were, and marks those unlike any that it has seen as `unusual`.",
            "fit |> predict at=normals\nreadModel \"models/species\" |> predict at=(readShapes \"incoming/*.ply\")"
        )
        .With(At, Reflect)
        .Requiring(Suits)
        .Taking(
            Kinds.Predictions,
            (Fit fit, Call call) =>
                fit.Matching((Points)call.Result(At)).Map(at => new Predictions(FitTables.Predictions(fit, at)))
        )
        .Taking(
            Kinds.Predictions,
            (LocalFit fit, Call call) => LocalTables.Predictions(fit, (Points)call.Result(At)).Map(rows => new Predictions(rows))
        )
        .Taking(Kinds.ShapePredictions, (TrainedShapeModel model, Call call) => Applied(model, call))
        .Taking(Kinds.ShapePredictions, (Components components, Call call) => Applied(TrainedShapeModel.Of(components), call))
        .Taking(Kinds.ShapePredictions, (Classification classes, Call call) => Applied(TrainedShapeModel.Of(classes), call));

    public static IPipeline<ShapePredictions> OfShapes(IPipeline<object> model, IPipeline<Shapes> at, Expr? reflect) =>
        model.Then<ShapePredictions>(Declaration, At.Is(at), Reflect.Maybe(reflect));

    private static Fin<Unit> Suits(Arguments arguments)
    {
        var (isForShapes, given) = (arguments.Step.Kind == Kinds.ShapePredictions, arguments.Get(At).Step.Kind);
        return isForShapes != (given == Kinds.Shapes)
            ? Error.New(
                $"for {arguments.Step.Input!.Kind.Noun} `at` must be {(isForShapes ? "shapes" : "points")}, not {given.Noun}"
            )
            : Outcomes.Require(isForShapes || !arguments.Has(Reflect), "`reflect` is for shapes; leave it out");
    }

    // A shape's key covers the model's alignment and harmonics alone, so a model that is trained again with the same ones reuses it.
    private static Fin<ShapePredictions> Applied(TrainedShapeModel model, Call call) =>
        ShapePredictions.Of(
            model,
            (Shapes)call.Result(At),
            call.Has(Reflect) ? call.Get(Reflect) : null,
            (items, describe) =>
                call.Cache?.Derived(
                    call,
                    call.Get(At).Step,
                    $"described {model.Recipe?.Method} {model.Recipe?.Degree} {model.Recipe?.Shells}",
                    items,
                    describe,
                    StoredItems.Codec
                ) ?? Numerics.Workers.Map(items, describe)
        );
}

public static partial class Pipeline
{
    public static IPipeline<Predictions> Predict(this IPipeline<Fit> fit, IPipeline<Points> at) =>
        fit.Then<Predictions>(PredictStage.Declaration, PredictStage.At.Is(at));

    public static IPipeline<ShapePredictions> Predict(
        this IPipeline<TrainedShapeModel> model,
        IPipeline<Shapes> at,
        Expr? reflect = null
    ) => PredictStage.OfShapes(model, at, reflect);

    public static IPipeline<ShapePredictions> Predict(
        this IPipeline<Components> components,
        IPipeline<Shapes> at,
        Expr? reflect = null
    ) => PredictStage.OfShapes(components, at, reflect);

    public static IPipeline<ShapePredictions> Predict(
        this IPipeline<Classification> classes,
        IPipeline<Shapes> at,
        Expr? reflect = null
    ) => PredictStage.OfShapes(classes, at, reflect);
}
