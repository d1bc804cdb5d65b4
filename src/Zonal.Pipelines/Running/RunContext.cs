using System.Collections.Concurrent;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The effects that stages share within one run.</summary>
/// <param name="folder">Where relative paths start.</param>
/// <param name="headersOnly">Whether this is a check, which reads no rows.</param>
internal sealed class RunContext(string folder, bool headersOnly) : IDisposable
{
    private readonly ConcurrentDictionary<
        string,
        (InputFile File, ImmutableArray<KeyValuePair<string, string>> Detected, (long, DateTime) Stamp)
    > inputs = new();

    public string Folder => folder;

    public bool HeadersOnly => headersOnly;

    public Spill Spill { get; } = new();

    public IEnumerable<InputFile> Inputs =>
        inputs.Values.Select(input => input.File).OrderBy(file => file.Name, StringComparer.Ordinal);

    /// <summary>Notes files as inputs of the run, with what was detected about each.</summary>
    public Unit Reading(IEnumerable<(InputFile File, ImmutableArray<KeyValuePair<string, string>> Detected)> files)
    {
        foreach (var (file, detected) in files)
        {
            inputs.TryAdd(file.Name, (file, detected, Stamp(file)));
        }
        return Unit.Default;
    }

    /// <summary>The inputs' hashes. A file that changed since it was opened fails the run: its hash would not be that of what was read.</summary>
    public Fin<ImmutableArray<RecordedFile>> RecordInputs() =>
        Numerics
            .Workers.Map(
                Inputs.ToArray(),
                file =>
                    from digest in file.Digest()
                    from _ in Outcomes.Require(
                        Stamp(file) == inputs[file.Name].Stamp,
                        $"{file.Name} changed while it was read; run again when it is complete"
                    )
                    select new RecordedFile(file.Name, digest.Bytes, digest.Sha256) { Detected = inputs[file.Name].Detected }
            )
            .Each(outcome => outcome);

    public void Dispose() => Spill.Dispose();

    private static (long, DateTime) Stamp(InputFile file) =>
        new FileInfo(file.FullPath) is { Exists: true } info ? (info.Length, info.LastWriteTimeUtc) : default;
}
