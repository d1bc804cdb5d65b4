namespace Zonal.Pipelines;

/// <summary>
/// Replaces one set of files by another, so that at every moment the folder reads as the whole old set or the whole new one.
/// Each file first becomes a link through `current` to its old content. One rename then turns `current` to the new files, and
/// the links become plain files again. Other files in the folder are not touched.
/// </summary>
/// <param name="folder">The output folder.</param>
/// <param name="work">Zonal's private folder within it.</param>
internal sealed class Changeover(string folder, string work)
{
    private const string OldName = "old";
    private const string NewName = "staging";

    public string Staging => Path.Combine(work, NewName);

    private string Current => Path.Combine(work, "current");

    private string Journal => Path.Combine(work, "moving");

    private string Spare => Path.Combine(work, "link");

    /// <summary>The moves, each of which is atomic. A run may be killed between any two.</summary>
    /// <param name="names">The old files and the new, relative to the folder.</param>
    public IEnumerable<Action> Moves(string[] names)
    {
        yield return () => File.WriteAllLines(Journal + ".draft", names);
        Directory.CreateDirectory(Path.Combine(work, OldName));
        var hasLinks = TryLink(Current, OldName);
        yield return () => File.Move(Journal + ".draft", Journal, overwrite: true);
        if (hasLinks)
        {
            foreach (var name in names)
            {
                yield return () => Divert(name);
            }
            yield return Turn;
        }
        foreach (var move in Settling())
        {
            yield return move;
        }
    }

    /// <summary>Finishes what a killed run left, on whichever set `current` shows, and empties the private folders.</summary>
    public void Recover()
    {
        foreach (var move in Settling())
        {
            move();
        }
    }

    private static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    private static bool TryLink(string path, string target)
    {
        try
        {
            // Windows cannot rename over a link to a folder.
            return !OperatingSystem.IsWindows() && Directory.CreateSymbolicLink(path, target) is not null;
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string WithFolder(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private static void Clear(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
    }

    // .NET's File.Move refuses a link to a folder, but Replace is a plain rename.
    private void Turn()
    {
        Directory.CreateSymbolicLink(Spare, NewName);
        File.Replace(Spare, Current, null);
    }

    private void Divert(string name)
    {
        var path = WithFolder(Path.Combine(folder, name));
        var target = Path.GetRelativePath(Path.GetDirectoryName(path)!, Path.Combine(Current, name));
        if (!File.Exists(path))
        {
            File.CreateSymbolicLink(path, target);
        }
        else if (!IsLink(path))
        {
            File.CreateSymbolicLink(Spare, target);
            File.Replace(Spare, path, WithFolder(Path.Combine(work, OldName, name)));
        }
    }

    // Without links there is a journal but no `current`, and the only way is forward: each staged file is moved in.
    private IEnumerable<Action> Settling()
    {
        var side = new FileInfo(Current).LinkTarget;
        foreach (var name in File.Exists(Journal) ? File.ReadAllLines(Journal).Where(OutputFolder.IsWithin) : [])
        {
            yield return () => Settle(name, side);
        }
        yield return () => File.Delete(Journal);
        yield return () =>
        {
            File.Delete(Current);
            File.Delete(Spare);
            Clear(Path.Combine(work, OldName));
            Clear(Staging);
        };
    }

    private void Settle(string name, string? side)
    {
        var (path, source) = (Path.Combine(folder, name), Path.Combine(work, side == OldName ? OldName : NewName, name));
        if (side is not null && !IsLink(path))
        {
            return;
        }
        if (File.Exists(source))
        {
            File.Move(source, WithFolder(path), overwrite: true);
        }
        else if (side is not null || !Lists(name))
        {
            File.Delete(path);
            for (
                var parent = Path.GetDirectoryName(name);
                parent is { Length: > 0 } && IsEmpty(parent);
                parent = Path.GetDirectoryName(parent)
            )
            {
                Directory.Delete(Path.Combine(folder, parent));
            }
        }
    }

    private bool IsEmpty(string name) =>
        Path.Combine(folder, name) is var path && Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any();

    // Whether the new manifest, wherever it now is, has the file.
    private bool Lists(string name) =>
        name == OutputFolder.ManifestName
        || (
            new[] { Staging, folder }.Select(place => Path.Combine(place, OutputFolder.ManifestName)).FirstOrDefault(File.Exists)
                is { } manifest
            && ManifestJson.OutputPaths(File.ReadAllText(manifest))?.Contains(name) == true
        );
}
