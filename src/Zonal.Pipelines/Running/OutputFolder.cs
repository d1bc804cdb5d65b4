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
    public const string PrivateName = ".zonal";

    public static Error? Refusal(string folder) =>
        folder.Length == 0 || folder.Contains('\0') || File.Exists(folder)
            ? Error.New($"{Wording.Quoted(folder)} is not a folder; choose another with --out")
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
                        changeover.Recover();
                    }
                }
            );

    public static FileStream? Claim(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static Fin<Manifest> Publish(Manifest manifest, string folder, Changeover changeover)
    {
        string At(string name) => Path.Combine(folder, name);
        var listed = File.Exists(At(ManifestName))
            ? ManifestJson.OutputPaths(File.ReadAllText(At(ManifestName)))?.Add(ManifestName)
            : null;
        var owned = (listed ?? []).Where(IsWithin).ToHashSet();
        string[] names = [.. manifest.Outputs.Select(output => output.Path), ManifestName];
        var inTheWay =
            names.FirstOrDefault(name => owned.Contains(name) ? Directory.Exists(At(name)) : Path.Exists(At(name)))
            ?? names
                .Select(name => Path.GetDirectoryName(name))
                .FirstOrDefault(parent => parent is { Length: > 0 } && File.Exists(At(parent)));
        if (inTheWay is not null)
        {
            return Error.New(
                $"{At(inTheWay)} was not written by Zonal, so it will not be replaced; move it, or choose another folder with --out"
            );
        }

        var read = manifest
            .Inputs.Select(input => Path.GetFullPath(Path.Combine(folder, manifest.Folder, input.Path)))
            .ToHashSet();
        if (owned.FirstOrDefault(name => read.Contains(Path.GetFullPath(At(name)))) is { } input)
        {
            return Error.New(
                $"{At(input)} is an input of this run, and writing to {folder} would remove it; choose another folder with --out"
            );
        }

        File.WriteAllText(Path.Combine(changeover.Staging, ManifestName), ManifestJson.Write(manifest));
        foreach (var move in changeover.Moves([.. owned.Except(names).Where(name => File.Exists(At(name))), .. names]))
        {
            move();
        }
        return manifest;
    }

    // A manifest is a file that anyone can edit, so a path in it is not trusted to stay inside the folder.
    public static bool IsWithin(string name) =>
        !Path.IsPathRooted(name) && !name.Contains('\0') && name.Split('/', '\\').All(part => part is not ("" or "." or ".."));
}
