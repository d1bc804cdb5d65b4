namespace Zonal.Pipelines;

/// <summary>A file that was added (no <paramref name="Old"/>), removed (no <paramref name="New"/>) or changed.</summary>
internal sealed record FileChange(RecordedFile? Old, RecordedFile? New)
{
    private const int HashDigits = 12;

    public string Path => (New ?? Old)!.Path;

    public override string ToString() =>
        Wording.Printable(Path)
        + (
            Old is null ? $" was added ({Content(New!)})"
            : New is null ? $" was removed ({Content(Old)})"
            : $" changed from {Content(Old)} to {Content(New)}"
        );

    private static string Content(RecordedFile file) => $"{file.Sha256[..HashDigits]}, {Wording.Counted(file.Bytes, "byte")}";
}

internal static class FileChanges
{
    /// <summary>Files are matched by path and compared by hash. The changes are in order of path.</summary>
    public static ImmutableArray<FileChange> Between(IEnumerable<RecordedFile> old, IEnumerable<RecordedFile> @new)
    {
        var (before, after) = (old.ToDictionary(file => file.Path), @new.ToDictionary(file => file.Path));
        return
        [
            .. before
                .Keys.Union(after.Keys)
                .Order(StringComparer.Ordinal)
                .Select(path => new FileChange(before.GetValueOrDefault(path), after.GetValueOrDefault(path)))
                .Where(change => (change.Old?.Sha256, change.Old?.Bytes) != (change.New?.Sha256, change.New?.Bytes)),
        ];
    }
}
