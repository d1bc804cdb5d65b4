using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A private folder where a run writes, out of sight, until everything has succeeded.</summary>
internal sealed record Staging(string Folder)
{
    /// <summary><paramref name="write"/> gets the file's full path, and gives its number of rows if it is a table.</summary>
    public Fin<RecordedFile> Write<T>(string name, Func<string, Fin<T>> write) =>
        Disk.Guard(
            name,
            () =>
            {
                var path = Path.Combine(Folder, name);
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                return from rows in write(path)
                       from digest in new InputFile(name, path).Digest()
                       select new RecordedFile(name, digest.Bytes, digest.Sha256) { Rows = rows as long? };
            }
        );
}

/// <summary>Replaces a folder's outputs. It touches only files that an earlier run wrote.</summary>
internal static class OutputFolder
{
    public const string ManifestName = "manifest.json";
    public const string ReportName = "report.html";
    public const string LeftOutName = "left_out.parquet";
    public const string PrivateName = ".zonal";

    private static readonly string[] PrivateFiles = ["", "lock", "history", "history.jsonl", "history.lock"];

    public static Error? Refusal(string folder) =>
        folder.Length == 0 || folder.Contains('\0') || File.Exists(folder)
            ? Error.New($"{Wording.Quoted(folder)} is not a folder; choose another with --out")
        : Disk.Guard(folder, () => Outcomes.Ok(PrivatePaths(folder).Where(Changeover.IsLink).ToArray())).IfFail([])
            is [var link, ..]
            ? LeadsOut(link)
        : null;

    public static Fin<Manifest> Replace(string folder, Func<Staging, Fin<Manifest>> write) =>
        Refusal(folder) is { } refusal
            ? refusal
            : Disk.Guard(
                folder,
                () =>
                {
                    var work = Directory.CreateDirectory(Path.Combine(folder, PrivateName)).FullName;
                    using var claim = Claim(Path.Combine(work, "lock"));
                    if (claim is null)
                    {
                        return Error.New($"another run is writing to {folder}; wait for it, or choose another folder with --out");
                    }
                    var changeover = new Changeover(Path.GetFullPath(folder), work);
                    changeover.Recover();
                    try
                    {
                        return write(new(Directory.CreateDirectory(changeover.Staging).FullName))
                            .Bind(manifest => Publish(manifest, folder, changeover));
                    }
                    finally
                    {
                        // A failure here must not hide the run's own. The next run recovers first, and reports it.
                        _ = Disk.Guard(
                            folder,
                            () =>
                            {
                                changeover.Recover();
                                return Outcomes.Done;
                            }
                        );
                    }
                }
            );

    public static FileStream? Claim(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
        catch (IOException refusal) when (refusal.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            return null;
        }
    }

    private static Error LeadsOut(string link) =>
        Error.New(
            $"{link} is a symbolic link, and Zonal writes only within the output folder; remove it, or choose another folder with --out"
        );

    private static IEnumerable<string> PrivatePaths(string folder) =>
        PrivateFiles.Select(name => Path.Combine(folder, PrivateName, name));

    private static Fin<Manifest> Publish(Manifest manifest, string folder, Changeover changeover)
    {
        string At(string name) => Path.Combine(folder, name);
        if (Earlier(At(ManifestName)).Fails(out var earlier, out var unreadable))
        {
            return unreadable;
        }
        var owned = earlier.Select(file => file.Path).Append(ManifestName).ToHashSet();
        string[] names = [.. manifest.Outputs.Select(output => output.Path), ManifestName];
        if (Obstacle(manifest, folder, names, owned) is { } obstacle)
        {
            return obstacle;
        }

        var taken = names.Concat(owned).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var edited = Numerics
            .Workers.Map(earlier, file => (file.Path, IsEdited: IsEdited(file, At(file.Path))))
            .Where(file => file.IsEdited)
            .Select(file =>
                (Name: file.Path, Kept: EditedNames(file.Path).First(name => !Path.Exists(At(name)) && taken.Add(name)))
            )
            .ToArray();
        var published = manifest with
        {
            Warnings =
            [
                .. edited.Select(file => $"{file.Name} was changed after Zonal wrote it, so it is kept as {file.Kept}"),
                .. manifest.Warnings,
            ],
        };
        File.WriteAllText(Path.Combine(changeover.Staging, ManifestName), ManifestJson.Write(published));
        Array.ForEach(edited, file => File.Move(At(file.Name), At(file.Kept), overwrite: false));
        foreach (var move in changeover.Moves(names, [.. owned.Except(names).Where(name => File.Exists(At(name)))]))
        {
            move();
        }
        return published;
    }

    private static Fin<RecordedFile[]> Earlier(string path) =>
        Changeover.IsLink(path) ? LeadsOut(path)
        : !File.Exists(path) ? Array.Empty<RecordedFile>()
        : ManifestJson
            .Read(File.ReadAllText(path))
            .Map(old =>
                old.Outputs.Where(file => IsWithin(file.Path) && file.Path != ManifestName)
                    .DistinctBy(file => file.Path)
                    .ToArray()
            )
            .Reworded(_ =>
                Error.New(
                    $"{path} was not written by Zonal, or is damaged or from a later version, so nothing is replaced; move the earlier outputs, or choose another folder with --out"
                )
            );

    private static Error? Obstacle(
        Manifest manifest,
        string folder,
        string[] names,
        System.Collections.Generic.HashSet<string> owned
    )
    {
        string At(string name) => Path.Combine(folder, name);
        if (names.FirstOrDefault(name => !IsWithin(name)) is { } outside)
        {
            return Error.New($"{Wording.Quoted(outside)} is not a name within the output folder; save under another name");
        }
        if (
            names.Concat(owned).SelectMany(Changeover.Parents).Distinct().Select(At).FirstOrDefault(Changeover.IsLink) is { } link
        )
        {
            return LeadsOut(link);
        }
        var inTheWay =
            names.FirstOrDefault(name => owned.Contains(name) ? Directory.Exists(At(name)) : Path.Exists(At(name)))
            ?? names.SelectMany(Changeover.Parents).Distinct().FirstOrDefault(parent => File.Exists(At(parent)));
        if (inTheWay is not null)
        {
            var isOurs = File.Exists(At(inTheWay))
                ? owned.Contains(inTheWay)
                : owned.SelectMany(Changeover.Parents).Contains(inTheWay);
            return Error.New(
                isOurs
                    ? $"{At(inTheWay)} is from an earlier run, and a file and a folder cannot replace each other; move it, or save under another name"
                    : $"{At(inTheWay)} was not written by Zonal, so it will not be replaced; move it, or choose another folder with --out"
            );
        }
        var read = manifest
            .Inputs.Select(input => Path.GetFullPath(Path.Combine(folder, manifest.Folder, input.Path)))
            .ToHashSet();
        return owned.FirstOrDefault(name => read.Contains(Path.GetFullPath(At(name)))) is { } input
            ? Error.New(
                $"{At(input)} is an input of this run, and writing to {folder} would remove it; choose another folder with --out"
            )
            : null;
    }

    // A file that cannot be read cannot be shown to be Zonal's, so it is kept too.
    private static bool IsEdited(RecordedFile file, string path) =>
        File.Exists(path)
        && (
            Changeover.IsLink(path)
            || new InputFile(file.Path, path).Digest().Match(digest => digest.Sha256 != file.Sha256, _ => true)
        );

    private static IEnumerable<string> EditedNames(string name) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(count =>
                $"{Path.ChangeExtension(name, null)}.edited{(count == 1 ? "" : $"-{count}")}{Path.GetExtension(name)}"
            );

    // A manifest is a file that anyone can edit, so a path in it is not trusted to stay inside the folder.
    public static bool IsWithin(string name) =>
        !Path.IsPathRooted(name)
        && !name.Contains('\0')
        && name.Split('/', '\\') is var parts
        && parts.All(part => part is not ("" or "." or ".."))
        && !parts[0].Equals(PrivateName, StringComparison.OrdinalIgnoreCase);
}
