namespace Zonal.Data;

/// <summary>The files of an archive as named shapes.</summary>
internal static class ShapeFiles
{
    public static bool IsTable(InputFile file) => MeshFiles.ExtensionOf(file.Name) is ".csv" or ".tsv" or ".txt" or ".parquet";

    public static bool Opens(InputFile file) =>
        Disk.Guard(
            file.Name,
            () =>
            {
                file.Open(buffered: false).Dispose();
                return Outcomes.Done;
            }
        ).IsSucc;

    /// <summary>Files that would share a name, such as a.obj and a.stl, keep their extensions.</summary>
    public static ImmutableArray<ShapeItem> Items(string pattern, ImmutableArray<InputFile> files)
    {
        string Below(InputFile file) =>
            file.Name == pattern
                ? Path.GetFileName(pattern)
                : file.Name[
                    (pattern.Contains('*') ? InputFile.FixedFolder(pattern).Length : pattern.TrimEnd('/', '\\').Length + 1)..
                ];
        var paths = files.Select(Below).ToArray();
        var stems = Array.ConvertAll(paths, path => Path.ChangeExtension(MeshFiles.Unzipped(path), null));
        var uses = stems.Concat(paths).CountBy(name => name).ToDictionary();
        return
        [
            .. files.Select(
                (file, i) => new ShapeItem(uses[stems[i]] > 1 ? paths[i] : stems[i], file.Name, () => Load(file)) { File = file }
            ),
        ];
    }

    // OBJ has no header, so one that is cut short among its vertices looks like a cloud.
    private static Fin<Shape> Load(InputFile file) =>
        from shape in MeshFiles.Read(file).Bind(Shape.Of)
        select shape.Mesh.TriangleCount == 0 && MeshFiles.ExtensionOf(file.Name) == ".obj"
            ? shape with
            {
                Warnings = shape.Warnings.Add(
                    "an OBJ file without faces was read as a point cloud; if it should have faces, it is cut short"
                ),
            }
            : shape;
}
