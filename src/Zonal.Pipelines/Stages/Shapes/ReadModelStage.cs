using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 80)]
internal static class ReadModelStage
{
    public static readonly Parameter<string> Path = Parameter.Text("path", "The folder that `save` wrote, or its model.parquet.");

    public static readonly Stage Declaration = Stage
        .Named("readModel", "Loads a saved alignment, principal components or classifier of shapes.")
        .Explained(
            "`predict` applies it to new shapes, and `align to=` brings shapes to its pose. The shapes that it was made from are not needed.",
            "readModel \"models/species\" |> predict at=(readShapes \"incoming/*.ply\")"
        )
        .With(Path)
        .Whole(null, Kinds.ShapeModel, Read) with
    {
        ReadsFiles = true,
    };

    private static Fin<Grouped> Read(Call call) =>
        from file in ShapeModels
            .Open(call.Get(Path), call.Folder)
            .Reworded(error => new MentionError(call.Get(Path), error.Message))
        let _ = call.Context.Reading(call.Step, [new(file.File, file.Detected)])
        from groups in ShapeModels.Groups(file)
        select new Grouped([.. groups.Select(each => (each.Key, (object)each.Model))]);
}

public static partial class Pipeline
{
    public static IPipeline<TrainedShapeModel> ReadModel(string path) =>
        Start<TrainedShapeModel>(ReadModelStage.Declaration, ReadModelStage.Path.Is(path));
}
