namespace Zonal.Data;

/// <summary>The files that were last read. An archive is taken in order, so the shapes of one file share one reading of it.</summary>
internal sealed class RecentFiles(ShapeOptions options)
{
    private readonly List<(InputFile File, Lazy<Fin<ImmutableArray<FileShape>>> Shapes)> recent = [];

    public Fin<ImmutableArray<FileShape>> ShapesOf(InputFile file) => Entry(file).Value;

    private Lazy<Fin<ImmutableArray<FileShape>>> Entry(InputFile file)
    {
        lock (recent)
        {
            var shapes = recent.Find(entry => entry.File == file).Shapes ?? new(() => FileShapes.Of(file, options));
            recent.RemoveAll(entry => entry.File == file);
            recent.Add((file, shapes));
            recent.RemoveRange(0, Math.Max(0, recent.Count - Environment.ProcessorCount));
            return shapes;
        }
    }
}
