using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 30)]
internal static class PcaStage
{
    public static readonly Parameter<int> Count = Parameter
        .Integer("components", 1, PrincipalAxes.MaxRank, "The most to keep; by default enough for 99% of the variance, and at least 3.")
        .Optional();

    public static readonly Parameter<string> Label = Parameter
        .Column("label", "Colours the score plot; by default the first label with a few classes.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("pca", "Finds the main ways in which shapes vary.")
        .Explained(
            "The features are centred and not rescaled, so a component of coefficients is a displacement of the surface. Each component's largest loading is positive.",
            "readShapes \"scans/*.ply\" |> align |> harmonics degree=12 |> pca components=5"
        )
        .With(Count, Label, FeatureParameters.Features, FeatureParameters.Size)
        .Taking(Kinds.Components, (Descriptors descriptors, Call call) => Components.Of(descriptors, FeatureParameters.From(call), call.Maybe(Count), call.Maybe(Label)));
}

public static partial class Pipeline
{
    public static IPipeline<Components> Pca(this IPipeline<Descriptors> descriptors, int? components = null, string? label = null, FeatureOptions? options = null) =>
        descriptors.Then<Components>(PcaStage.Declaration, [PcaStage.Count.Maybe(components), PcaStage.Label.Maybe(label), .. FeatureParameters.Of(options)]);
}
