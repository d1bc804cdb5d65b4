using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Components> Components { get; } =
        Kind.Of<Components>("principal components")
            .WithTable("variance", "Every `component`, from 1, with its `variance`, its share `explained`, and the `cumulative` share.", ComponentTables.Variance)
            .WithTable("scores", "Each `shape` with `pc1`, `pc2` and so on, and its labels.", ComponentTables.Scores)
            .WithTable("loadings", "Each `component` as a unit vector: a `value` for each `degree`, and `order`, `axis` or `shell`.", ComponentTables.Loadings)
            .WithTable("mean", "The mean shape: a `value` for each `degree`, and `order`, `axis` or `shell`.", ComponentTables.Mean)
            .WithTable("modes", "As `loadings`, scaled to one standard deviation: add a multiple to `mean`.", ComponentTables.Modes)
            .WithTable("model", ShapeModelHelp, result => StoredShapeModel.Table(TrainedShapeModel.Of(result)))
            .WithWarnings(result => result.Warnings)
            .Shown(ComponentsSection.Of)
            .Counted(result => result.Scores.Names.Length);

    public static Kind<Clusters> Clusters { get; } =
        Kind.Of<Clusters>("clusters")
            .WithTable("summary", "One row: `n`, `clusters`, the mean `silhouette`, and `adjusted_rand` against the label.", GroupingTables.Summary)
            .WithTable("clusters", "Each `shape` with its `cluster` (1 is the largest), `silhouette`, `distance` from the cluster's mean, and labels.", GroupingTables.Members)
            .WithTable("sizes", "Each `cluster` with its `count`, mean `silhouette`, and the `typical` shape, nearest its mean.", GroupingTables.Sizes)
            .WithTable("candidates", "Each number of `clusters` tried, with its `silhouette` and `within_squares`.", GroupingTables.Candidates)
            .WithTable("agreement", "With a label: the `count` of each `cluster` and `label` that occur together.", GroupingTables.Agreement)
            .WithWarnings(result => result.Features.Warnings)
            .Shown(GroupingSections.Of)
            .Counted(result => result.Features.Names.Length);

    public static Kind<Classification> Classification { get; } =
        Kind.Of<Classification>("a classification")
            .WithTable("summary", "One row: the cross-validated `accuracy` with its 95% `lower` and `upper`, the largest class's share as `baseline`, `balanced_accuracy`, the number of `blocks`, and the final model's `features`, `degree`, `transform` and `shrinkage`.", GroupingTables.Summary)
            .WithTable("confusion", "The `count` of each `actual` and `predicted` class that occur together.", GroupingTables.Confusion)
            .WithTable("predictions", "Each `shape` with its `actual` and `predicted` class, the `probability` of that, and the `fold` in which it was held out.", GroupingTables.Predictions)
            .WithTable("model", ShapeModelHelp, result => StoredShapeModel.Table(TrainedShapeModel.Of(result)))
            .WithWarnings(result => result.Warnings)
            .Shown(GroupingSections.Of)
            .Counted(result => result.Features.Names.Length);

    public static Kind<LookAlikes> LookAlikes { get; } =
        Kind.Of<LookAlikes>("nearest shapes")
            .WithTable("neighbours", "For each `shape` and `rank` from 1, the `neighbour` and its `distance`.", GroupingTables.Neighbours)
            .WithWarnings(result => result.Warnings)
            .Shown(GroupingSections.Of)
            .Counted(result => result.Found.Sum(found => (long)found.Length));
}
