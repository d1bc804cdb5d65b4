using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>A trained classifier. It holds no shapes, and can be applied to any that were described as its own were.</summary>
/// <param name="Label">The name of what it predicts.</param>
/// <param name="Classes">In the order of the rule's.</param>
/// <param name="Kind">The features that it chose, or was given.</param>
/// <param name="HasSize">Whether those include size.</param>
/// <param name="Method">Of the descriptors.</param>
/// <param name="Degree">Of the descriptors. The rule may read fewer degrees.</param>
/// <param name="FeatureCount">Before any projection.</param>
/// <param name="Axes">Set if the rule reads scores on these axes.</param>
/// <param name="Rule">From the features, or their scores, to the classes.</param>
internal sealed record ShapeClassifier(
    string Label,
    string[] Classes,
    FeatureKind Kind,
    bool HasSize,
    ShapeMethod Method,
    int Degree,
    int FeatureCount,
    PrincipalAxes? Axes,
    ClassRule Rule
)
{
    public static ShapeClassifier Of(ShapeFeatures features, Categories label, ClassRule rule) =>
        new(
            label.Name,
            label.Classes,
            features.Kind,
            features.HasSize,
            features.Method,
            features.Degree,
            features.Axes?.Mean.Length ?? features.Rows.Columns,
            features.Axes,
            rule
        );

    /// <summary>What the rule reads of each shape.</summary>
    public Fin<Matrix> Rows(Descriptors shapes) =>
        from features in ShapeFeatures.Of(shapes, new() { Features = Kind, Size = HasSize })
        from _ in Outcomes.Require(
            features.Method == Method && features.Degree == Degree && features.Rows.Columns == FeatureCount,
            $"the classifier was trained on {Told(Method, FeatureCount, Degree)}, but these shapes have {Told(features.Method, features.Rows.Columns, features.Degree)}; give `harmonics` the same arguments for both"
        )
        select Axes?.Scores(features.Rows) ?? features.Rows;

    public Fin<Guess[]> Predict(Descriptors shapes) =>
        Rows(shapes).Map(rows => Array.ConvertAll(Rule.Probabilities(rows), chances => Guess.Of(chances)));

    private static string Told(ShapeMethod method, int count, int degree) =>
        $"{Wording.Counted(count, "feature")} to degree {degree} by `method={method.ToString().ToLowerInvariant()}`";
}
