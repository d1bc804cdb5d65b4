using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 10)]
internal static class ReadShapesStage
{
    public static readonly Parameter<string> Path = Parameter.Text(
        "path",
        "A file, a folder, or a glob such as \"scans/**/*.ply\"."
    );

    public static readonly Stage Declaration = Stage
        .Named("readShapes", "Reads an archive of meshes or point clouds.")
        .With(Path)
        .Making(Kinds.Shapes, Read) with
    {
        IsLazy = true,
    };

    private static Fin<Shapes> Read(Call call) =>
        from files in InputFile
            .Matching(call.Get(Path), call.Folder, MeshFiles.Extensions)
            .Reworded(error => new MentionError(call.Get(Path), error.Message))
        let _ = call.Context.Reading(files.Select(file => (file, ImmutableArray<KeyValuePair<string, string>>.Empty)))
        select new Shapes(ShapeFiles.Items(call.Get(Path), files));
}

public static partial class Pipeline
{
    public static IPipeline<Shapes> ReadShapes(string path) =>
        Start<Shapes>(ReadShapesStage.Declaration, ReadShapesStage.Path.Is(path));
}
