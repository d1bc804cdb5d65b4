using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 32)]
internal static class ClassifyStage
{
    public static readonly Parameter<string> Label = Parameter.Column("label", "The joined column to predict.");

    public static readonly Parameter<int> Folds = Parameter
        .Integer("folds", 2, Classification.MaxFolds, "Into how many parts each class is dealt; with as many as the shapes, each is left out alone.")
        .Default(Classification.DefaultFolds);

    public static readonly Parameter<double> Shrinkage = Parameter
        .Number(
            "shrinkage",
            "Near 0 is plain discriminant analysis, and 1 is the nearest class mean; by default it is estimated in each fold."
        )
        .Where(value => value is >= Discriminant.LeastShrinkage and <= 1, "a number from 1e-8 to 1")
        .Optional();

    public static readonly Parameter<string> Block = Parameter
        .Column("block", "A joined column, such as the specimen. Shapes that share a value are held out together.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("classify", "Predicts a label from shape, and measures how well.")
        .Explained(
            "The method is regularised linear discriminant analysis. A shape with a label is predicted by a model that was fitted and tuned without it; a shape with none, by the model of all the others.",
            "readShapes \"scans/*.ply\" |> join (read \"labels.csv\") |> harmonics degree=12 |> classify label=species"
        )
        .With(Label, Folds, Shrinkage)
        .Comparing(
            Kinds.Classification,
            (features, call) =>
                Classification.Of(
                    features,
                    call.Get(Label),
                    call.Get(Folds),
                    call.Maybe(Shrinkage),
                    call.Maybe(Block),
                    choosesKind: !call.Has(FeatureParameters.Features)
                )
        )
        .With(Block);
}

public static partial class Pipeline
{
    public static IPipeline<Classification> Classify(
        this IPipeline<IComparedShapes> shapes,
        string label,
        int? folds = null,
        double? shrinkage = null,
        FeatureOptions? options = null
    ) => Classifying(shapes, label, null, folds, shrinkage, options);

    /// <summary>Classifies with the shapes that share a value of <paramref name="block"/> held out together.</summary>
    public static IPipeline<Classification> Classify(
        this IPipeline<IComparedShapes> shapes,
        string label,
        string block,
        int? folds = null,
        double? shrinkage = null,
        FeatureOptions? options = null
    ) => Classifying(shapes, label, block, folds, shrinkage, options);

    private static IPipeline<Classification> Classifying(
        IPipeline<IComparedShapes> shapes,
        string label,
        string? block,
        int? folds,
        double? shrinkage,
        FeatureOptions? options
    ) =>
        shapes.Then<Classification>(
            ClassifyStage.Declaration,
            [
                ClassifyStage.Label.Is(label),
                ClassifyStage.Block.Maybe(block),
                ClassifyStage.Folds.Maybe(folds),
                ClassifyStage.Shrinkage.Maybe(shrinkage),
                .. FeatureParameters.Of(options),
            ]
        );
}
