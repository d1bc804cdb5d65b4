namespace Zonal.Data;

/// <summary>The files of an archive as named shapes.</summary>
internal static class ShapeFiles
{
    private const int MostNamed = 3;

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

    /// <summary>
    /// Files that would share a name, such as a.obj and a.stl, keep their extensions. Where the options split files, each is read
    /// now to learn its shapes; one that cannot be read stays one item, and fails when it is loaded.
    /// </summary>
    public static ImmutableArray<ShapeItem> Items(string pattern, ImmutableArray<InputFile> files, ShapeOptions options)
    {
        string Below(InputFile file) =>
            file.Name == pattern
                ? Path.GetFileName(pattern)
                : file.Name[
                    (pattern.Contains('*') ? InputFile.FixedFolder(pattern).Length : pattern.TrimEnd('/', '\\').Length + 1)..
                ];
        var paths = files.Select(Below).ToArray();
        var stems = Array.ConvertAll(paths, Stem);
        var uses = stems.Concat(paths).CountBy(name => name).ToDictionary();
        var recent = new RecentFiles(options);
        ShapeItem Item(int file, string suffix, Func<InputFile, Fin<ImmutableArray<FileShape>>> read) =>
            new(
                (uses[stems[file]] > 1 ? paths[file] : stems[file]) + suffix,
                files[file].Name + suffix,
                () => read(files[file]).Bind(shapes => Load(shapes, suffix))
            )
            {
                File = files[file],
            };
        if (!options.Splits)
        {
            return [.. files.Select((_, i) => Item(i, "", file => FileShapes.Of(file, options)))];
        }
        var suffixes = Numerics.Workers.Map(
            files,
            file => FileShapes.Of(file, options).Fails(out var shapes, out _) ? [""] : shapes.Select(shape => shape.Suffix).ToArray()
        );
        return [.. suffixes.SelectMany((own, i) => own.Select(suffix => Item(i, suffix, recent.ShapesOf)))];
    }

    /// <summary>Without the extension, of which .gz and the .ome of .ome.tif are part.</summary>
    public static string Stem(string path)
    {
        var stem = Path.ChangeExtension(MeshFiles.Unzipped(path), null);
        return MeshFiles.ExtensionOf(path) is ".tif" or ".tiff" && stem.EndsWith(".ome", StringComparison.OrdinalIgnoreCase) ? stem[..^4] : stem;
    }

    /// <summary>A warning, if some files have the same bytes. Copies weigh twice in a mean, and flatter a classifier.</summary>
    public static ImmutableArray<string> Copies(IEnumerable<(string Name, FileDigest Digest)> files) =>
        files.GroupBy(file => file.Digest, file => file.Name).Where(same => same.Count() > 1).ToArray() is [_, ..] sets
            ?
            [
                $"{Wording.Counted(sets.Sum(same => same.Count() - 1), "file")} identical to another, and all were kept: "
                    + string.Join("; ", sets.Take(MostNamed).Select(same => Wording.Listed(same, most: MostNamed))),
            ]
            : [];

    private static Fin<Shape> Load(ImmutableArray<FileShape> shapes, string suffix) =>
        shapes.FirstOrDefault(shape => shape.Suffix == suffix)?.Make()
        ?? Error.New("the file changed while it was read; run again when it is complete");
}
