using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 31)]
internal static class ClusterStage
{
    public static readonly Parameter<int> Count = Parameter
        .Integer("clusters", 2, Partition.MaxClusters, $"How many; by default the number from 2 to {Partition.MostTried} with the highest mean silhouette.")
        .Optional();

    public static readonly Parameter<string> Label = Parameter.Column("label", "A label to compare the clusters with.").Optional();

    public static readonly Stage Declaration = Stage
        .Named("cluster", "Groups shapes that are alike.")
        .Explained(
            "The method is k-means from several seeded starts. A silhouette near 1 puts a shape firmly in its cluster, and one near 0 between two.",
            "readShapes \"scans/*.ply\" |> harmonics degree=12 |> cluster clusters=3"
        )
        .With(Count, Label, SimulateStage.Seed)
        .Comparing(Kinds.Clusters, (features, call) => Clusters.Of(features, call.Maybe(Count), call.Maybe(Label), call.Get(SimulateStage.Seed)));
}

public static partial class Pipeline
{
    public static IPipeline<Clusters> Cluster(this IPipeline<IComparedShapes> shapes, int? clusters = null, string? label = null, int? seed = null, FeatureOptions? options = null) =>
        shapes.Then<Clusters>(
            ClusterStage.Declaration,
            [ClusterStage.Count.Maybe(clusters), ClusterStage.Label.Maybe(label), SimulateStage.Seed.Maybe(seed), .. FeatureParameters.Of(options)]
        );
}
