using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 10)]
internal static class ReadShapesStage
{
    public static readonly Parameter<string> Path = Parameter
        .Text("path", "A file, a folder, or a glob such as \"scans/**/*.ply\". Leave it out to pipe in a table of radii.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("readShapes", "Reads an archive of meshes, masks, point clouds or measured radii.")
        .Explained(
            "Meshes are OBJ, PLY, STL, OFF, VTK, VTP or GLB, and clouds also XYZ, gzipped or not. Each mesh is welded and turned outward, and small holes are bridged. "
                + "Masks and label volumes are TIFF stacks, NIfTI or NRRD, and become smooth closed surfaces with the volume of their voxels. "
                + "A file that cannot be used goes to `rejected` with its reason; the rest are finished, and the exit code is 3. "
                + "Radii come from CSV, Parquet or a table piped in, with a shape, a direction and a radius in each row.",
            "let fruit = readShapes \"scans/*.ply\" |> join (read \"labels.csv\")"
        )
        .With([Path, .. ShapeFileParameters.All, .. RadiusParameters.All])
        .Requiring(arguments =>
            Outcomes.Require(
                arguments.Has(Path) == (arguments.Step.Input is null),
                "`readShapes` takes either a path, as in `readShapes \"scans/*.ply\"`, or a table of radii piped in"
            )
        )
        .Requiring(ShapeFileParameters.Check)
        .Requiring(RadiusParameters.Check)
        .Making(Kinds.Shapes, Read)
        .Taking<Table, Shapes>(Kinds.Shapes, Radii) with
    {
        IsLazy = true,
    };

    private static Fin<Shapes> Read(Call call) =>
        from files in InputFile
            .Matching(call.Get(Path), call.Folder, FileShapes.Extensions)
            .Reworded(error => new MentionError(call.Get(Path), error.Message))
        from shapes in files.All(ShapeFiles.IsTable)
            ? from tables in TableFiles.Open(call.Get(Path), call.Folder, new())
              let _ = call.Context.Reading(call.Step, tables.Select(table => new OpenedFile(table.File, table.Detected)))
              from radii in TableFiles.Stacked(tables).Bind(table => Radii(table, call))
              select radii
            : Meshes(files, call)
        select shapes;

    // A file that cannot be opened has no hash, and is set aside when its turn comes.
    private static Fin<Shapes> Meshes(ImmutableArray<InputFile> files, Call call) =>
        from _ in Outcomes.Require(
            RadiusParameters.All.FirstOrDefault(call.Has) is null,
            "columns are named only for a table of radii, and these files are meshes; give the path alone"
        )
        from __ in Outcomes.Require(
            !ShapeFileParameters.OfVolumes.Any(call.Has) || files.Any(VolumeFiles.IsVolume),
            "`voxel=`, `labels=` and `threshold=` are for masks and label volumes, and none of these files is one; to give shapes labels, `join` a table"
        )
        let ___ = call.Context.ReadingArchive(call.Step, files)
        select call.Context.HeadersOnly
            ? new Shapes(ShapeFiles.Items(call.Get(Path), files, new()))
            : new Shapes(ShapeFiles.Items(call.Get(Path), files, ShapeFileParameters.Options(call)))
            {
                Warnings = ShapeFiles.Copies(call.Context.DigestsOf(call.Step)),
            };

    private static Fin<Shapes> Radii(Table table, Call call)
    {
        if (ShapeFileParameters.All.FirstOrDefault(call.Has) is { } misplaced)
        {
            return Error.New($"`{misplaced.Name}=` is for meshes and volumes, and this is a table of radii; leave it out");
        }
        var watcher = new Watcher(call.Step, _ => { });
        return RadiusParameters
            .Columns(table, call)
            .Bind(columns =>
                call.Context.HeadersOnly
                    ? new Shapes([])
                    : from radii in RadiusTables.Of(table, call.Maybe(RadiusParameters.Shape) ?? "shape", columns)
                      from items in (radii with { Rows = watcher.Watch(radii.Rows) }).Items()
                      select new Shapes(items)
                      {
                          Warnings = [.. Watcher.Warnings([watcher], isSaved: true)],
                          LeftOut = [.. watcher.LeftOut.Select(lost => (lost.File, lost.Reason, lost.Lines))],
                      }
            );
    }
}

public static partial class Pipeline
{
    public static IPipeline<Shapes> ReadShapes(string path) =>
        Start<Shapes>(ReadShapesStage.Declaration, ReadShapesStage.Path.Is(path));

    public static IPipeline<Shapes> ReadShapes(string path, ShapeOptions options) =>
        Start<Shapes>(ReadShapesStage.Declaration, [ReadShapesStage.Path.Is(path), .. ShapeFileParameters.Of(options)]);

    /// <summary>Shapes from measured radii. A column that is not named is looked for under its usual name.</summary>
    public static IPipeline<Shapes> ReadShapes(
        this IPipeline<Table> radii,
        DirectionColumns? directions = null,
        string? shape = null,
        string? radius = null
    ) =>
        radii.Then<Shapes>(
            ReadShapesStage.Declaration,
            [
                RadiusParameters.Shape.Maybe(shape),
                RadiusParameters.Radius.Maybe(radius),
                .. directions is null ? [] : RadiusParameters.Of(directions),
            ]
        );
}
