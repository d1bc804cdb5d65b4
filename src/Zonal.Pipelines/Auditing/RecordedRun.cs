using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A manifest, and the output folder that it speaks of.</summary>
internal sealed record RecordedRun(Manifest Manifest, string Folder)
{
    /// <summary>The outputs that hold results. The report shows them again, with the time of the run.</summary>
    public IEnumerable<RecordedFile> Results => Manifest.Outputs.Where(file => file.Path != OutputFolder.ReportName);

    /// <summary>From an output folder, its manifest, or a manifest in its history.</summary>
    public static Fin<RecordedRun> Open(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, OutputFolder.ManifestName) : path;
        return File.Exists(file)
            ? ManifestJson.Load(file).Map(manifest => new RecordedRun(manifest, History.OutputFolderOf(Path.GetFullPath(file))))
            : Error.New(
                $"no manifest at {Wording.Printable(file)}; give the output folder of a run that succeeded, such as out/NAME"
            );
    }

    /// <summary>Why the file at a path is not the recorded one, or null if it is.</summary>
    public static string? Fault(RecordedFile file, string path) =>
        Disk.Guard<string>(file.Path, () => Outcomes.Ok(Compare(file, path)))
            .Match(fault => fault, error => $"cannot be read ({Wording.Printable(error.Message)})")
            is { Length: > 0 } found
            ? found
            : null;

    public string PathOf(RecordedFile output) => Path.Combine(Folder, output.Path);

    public string? FaultOf(RecordedFile output) =>
        OutputFolder.IsWithin(output.Path) ? Fault(output, PathOf(output)) : "lies outside the output folder, and was not read";

    // The size is looked at first, so that a pipe or a device, which has none, is never opened.
    private static string Compare(RecordedFile file, string path)
    {
        if (
            !File.Exists(path)
            || (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                is not FileInfo { Exists: true } found
        )
        {
            return "is missing";
        }
        if (found.Length != file.Bytes)
        {
            return $"has changed: it has {Wording.Counted(found.Length, "byte")}, and had {Wording.Grouped(file.Bytes)}";
        }
        Fin<string> hash =
            found.Length == 0
                ? Outcomes.Ok(Step.Sha256(""))
                : new InputFile(file.Path, path).Digest().Map(digest => digest.Sha256);
        return hash.Match(
            now => now == file.Sha256 ? "" : $"has changed: its SHA-256 is {now}, and was {file.Sha256}",
            error => $"cannot be read ({Wording.Printable(error.Message)})"
        );
    }
}
