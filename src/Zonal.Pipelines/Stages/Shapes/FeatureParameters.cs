using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What the stages that compare shapes have in common.</summary>
internal static class FeatureParameters
{
    public static readonly Parameter<FeatureKind> Features = Parameter
        .Choice<FeatureKind>(
            "features",
            "By default the amplitudes, which rotation does not change; after `align`, `pca` and `compare` take the coefficients, and `classify` whichever predicts better."
        )
        .Optional();

    public static readonly Parameter<bool> Size = Parameter
        .Flag("size", "Whether size counts; if not, it is divided out.")
        .Default(false);

    public static FeatureOptions From(Arguments arguments) =>
        new() { Features = arguments.Maybe(Features), Size = arguments.Get(Size) };

    public static Argument?[] Of(FeatureOptions? options) => [Features.Maybe(options?.Features), Size.Maybe(options?.Size)];

    /// <summary>Lets a stage take descriptors, or the scores that `pca` made of them.</summary>
    public static Stage Comparing<T>(
        this Stage stage,
        Kind<T> gives,
        Func<ShapeFeatures, Call, Fin<T>> function,
        bool prefersCoefficients = false
    )
        where T : class =>
        stage
            .With(Features, Size)
            .Requiring(arguments =>
                Outcomes.Require(
                    arguments.Step.Input?.Kind.IsA(typeof(Components)) != true || From(arguments) == new FeatureOptions(),
                    "after `pca` the features are its scores; give `features` and `size` to `pca`"
                )
            )
            .Taking(
                gives,
                (Descriptors descriptors, Call call) =>
                    ShapeAnalysis
                        .Features(descriptors, From(call), prefersCoefficients)
                        .Bind(features => function(features, call))
            )
            .Taking(gives, (Components components, Call call) => function(components.Scores, call));
}
