using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 33)]
internal static class NearestStage
{
    public static readonly Parameter<int> Count = Parameter
        .Integer("count", 1, LookAlikes.MaxCount, "The most neighbours for each shape.")
        .Default(LookAlikes.DefaultCount);

    public static readonly Parameter<IPipeline<Descriptors>> In = Parameter
        .Result("in", Kinds.Descriptors, "Another archive to search; by default, the other shapes of this one.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("nearest", "Finds each shape's look-alikes.")
        .Explained(
            "The search is exact, by Euclidean distance between the features. Equal distances are ranked by name.",
            "readShapes \"scans/*.ply\" |> harmonics degree=12 |> nearest count=3"
        )
        .With(Count, In)
        .Comparing(
            Kinds.LookAlikes,
            (features, call) => LookAlikes.Of(features, call.Get(Count), call.Has(In) ? call.Result(In) : null)
        );
}

public static partial class Pipeline
{
    public static IPipeline<LookAlikes> Nearest(
        this IPipeline<IComparedShapes> shapes,
        int? count = null,
        IPipeline<Descriptors>? archive = null,
        FeatureOptions? options = null
    ) =>
        shapes.Then<LookAlikes>(
            NearestStage.Declaration,
            [NearestStage.Count.Maybe(count), NearestStage.In.Maybe(archive), .. FeatureParameters.Of(options)]
        );
}
