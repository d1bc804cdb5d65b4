using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 31)]
internal static class ClusterStage
{
    public static readonly Parameter<int> Count = Parameter
        .Integer(
            "clusters",
            2,
            Partition.MaxClusters,
            $"How many; by default the number from 2 to {Partition.MostTried} with the highest mean silhouette, or for points the lowest BIC."
        )
        .Optional();

    public static readonly Parameter<string> Label = Parameter
        .Column("label", "For shapes, a label to compare the clusters with.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("cluster", "Groups shapes that are alike, or separates points into sets.")
        .Explained(
            "On points it is `mixture` with its defaults. For shapes the method is k-means from several seeded starts. A silhouette near 1 puts a shape firmly in its cluster, and one near 0 between two.",
            "readShapes \"scans/*.ply\" |> harmonics degree=12 |> cluster clusters=3"
        )
        .With(Count, Label, SimulateStage.Seed)
        .Comparing(
            Kinds.Clusters,
            (features, call) => Clusters.Of(features, call.Maybe(Count), call.Maybe(Label), call.Get(SimulateStage.Seed))
        )
        .Separating(call => new() { Components = call.Maybe(Count), Seed = call.Get(SimulateStage.Seed) })
        .Requiring(arguments =>
            Outcomes.Require(
                arguments.Step.Kind != Kinds.Fit
                    || !(arguments.Has(Label) || FeatureParameters.From(arguments) != new FeatureOptions()),
                "`label`, `features` and `size` are for shapes; leave them out, and see `mixture` for the options on points"
            )
        );
}

public static partial class Pipeline
{
    public static IPipeline<Fit> Cluster(this IPipeline<Points> points, int? clusters = null, int? seed = null) =>
        points.Then<Fit>(ClusterStage.Declaration, ClusterStage.Count.Maybe(clusters), SimulateStage.Seed.Maybe(seed));

    public static IPipeline<Clusters> Cluster(
        this IPipeline<IComparedShapes> shapes,
        int? clusters = null,
        string? label = null,
        int? seed = null,
        FeatureOptions? options = null
    ) =>
        shapes.Then<Clusters>(
            ClusterStage.Declaration,
            [
                ClusterStage.Count.Maybe(clusters),
                ClusterStage.Label.Maybe(label),
                SimulateStage.Seed.Maybe(seed),
                .. FeatureParameters.Of(options),
            ]
        );
}
