using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Estimates, 80)]
internal static class ReadFitStage
{
    public static readonly Parameter<string> Path = Parameter.Text("path", "The folder that `save` wrote, or its model.parquet.");

    public static readonly Stage Declaration = Stage
        .Named("readFit", "Loads a saved fit.")
        .Explained(
            "It has the predictions, bands, verdicts and convention of the fit that was saved, and the same groups. The data are not needed.",
            "readFit \"out/comets/fit\" |> predict at=normals"
        )
        .With(Path)
        .Whole(null, Kinds.Fit, Read) with
    {
        ReadsFiles = true,
    };

    private static Fin<Grouped> Read(Call call) =>
        from file in FitFiles.Open(call.Get(Path), call.Folder).Reworded(error => new MentionError(call.Get(Path), error.Message))
        let _ = call.Context.Reading(call.Step, [new(file.File, file.Detected)])
        from groups in FitFiles.Groups(file)
        select new Grouped([.. groups.Select(each => (each.Key, (object)each.Fit))]);
}

public static partial class Pipeline
{
    public static IPipeline<Fit> ReadFit(string path) => Start<Fit>(ReadFitStage.Declaration, ReadFitStage.Path.Is(path));
}
