using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    private const string ShapeModelHelp = "All that `readModel` needs to apply it to new shapes.";
    private const string AlignmentHelp = "After `align`: the alignment, for `readModel`.";

    public static Kind<TrainedShapeModel> ShapeModel { get; } =
        Kind.Of<TrainedShapeModel>("a shape model")
            .WithTable(
                "summary",
                "One row: the `n` shapes that it was made from, how they were aligned and described, its `components` or `label`, and the mean `limit` of `novelty`.",
                ShapePredictionTables.Summary
            )
            .WithTable("model", ShapeModelHelp, StoredShapeModel.Table)
            .Shown(model =>
                TableSection
                    .Figures("How it was made.", ShapePredictionTables.Summary(model))
                    .Map(listing => new Section("Shape model", $"The model is {model.Description}.", []) { Listings = [listing] })
            )
            .Counted(model => model.Count);

    public static Kind<ShapePredictions> ShapePredictions { get; } =
        Kind.Of<ShapePredictions>("predictions for shapes")
            .WithTable(
                "predictions",
                "Each `shape` with any `predicted` class and its `probability`, any scores `pc1`, `pc2` and so on, whether it is `unusual`, its `novelty`, the `nearest` shape that the model has seen and its `distance`, its pose, and its labels.",
                ShapePredictionTables.Predictions
            )
            .WithTable("probabilities", "From a classifier: the `probability` of each `shape` and `class`.", ShapePredictionTables.Probabilities)
            .WithTable("shapes", "As for descriptors.", result => ShapeTables.Shapes(result.Described))
            .WithTable("rejected", RejectedHelp, result => ShapeTables.Rejected(result.Described.Rejected))
            .WithWarnings(result => result.AllWarnings)
            .Shown(ShapePredictionSection.Of)
            .Counted(result => result.Novelty.Length);
}
