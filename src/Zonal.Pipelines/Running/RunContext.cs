using System.Collections.Concurrent;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The effects that stages share within one run.</summary>
/// <param name="folder">Where relative paths start.</param>
/// <param name="headersOnly">Whether this is a check, which reads no rows.</param>
internal sealed class RunContext(string folder, bool headersOnly) : IDisposable
{
    private readonly ConcurrentDictionary<string, Input> inputs = new();
    private readonly ConcurrentDictionary<Step, ImmutableArray<InputFile>> readBy = new();
    private readonly ConcurrentDictionary<Step, ImmutableArray<string>> unopened = new();
    private readonly ConcurrentDictionary<string, bool> settled = new();

    public string Folder => folder;

    public bool HeadersOnly => headersOnly;

    /// <summary>Hashes that the run which sent this one has just taken.</summary>
    public IReadOnlyDictionary<string, KnownInput> Known { get; init; } = ImmutableDictionary<string, KnownInput>.Empty;

    public Spill Spill { get; } = new();

    public IEnumerable<InputFile> Inputs =>
        inputs.Values.Select(input => input.File).OrderBy(file => file.Name, StringComparer.Ordinal);

    /// <summary>The text columns whose types have been settled so far, with those types.</summary>
    public string SettledTypes => string.Join('\n', settled.Keys.Order(StringComparer.Ordinal));

    /// <summary>Notes files as inputs of a step, with what was detected about each.</summary>
    public Unit Reading(Step step, IEnumerable<(InputFile File, ImmutableArray<KeyValuePair<string, string>> Detected)> files)
    {
        readBy[step] =
        [
            .. files.Select(each =>
                inputs
                    .GetOrAdd(each.File.Name, _ => new(each.File, each.Detected, Stamp(each.File), new(() => Digest(each.File))))
                    .File
            ),
        ];
        return Unit.Default;
    }

    public ImmutableArray<InputFile> FilesOf(Step step) => readBy.GetValueOrDefault(step, []);

    /// <summary>Notes files that have no hash. A step's result still names them, and says what is wrong with each.</summary>
    public Unit CannotOpen(Step step, IEnumerable<InputFile> files)
    {
        unopened[step] = [.. files.Select(file => $"{file.Name} unopened {Stamp(file).Item1}")];
        return Unit.Default;
    }

    public ImmutableArray<string> UnopenedBy(Step step) => unopened.GetValueOrDefault(step, []);

    /// <summary>The same table, noting each type that is settled from all its files.</summary>
    public Table Settling(Table table) =>
        new(
            table.Fields.Select(column =>
                column with
                {
                    Settle = () => column.Settle().Do(type => settled.TryAdd($"{column.Name} {type}", true)),
                }
            ),
            table.Read
        );

    public bool IsUnchanged(InputFile file) => Stamp(file) == inputs[file.Name].Stamp;

    /// <summary>The inputs' hashes, each taken once. A file that changed since it was opened fails the run: its hash would not be that of what was read.</summary>
    public Fin<ImmutableArray<RecordedFile>> RecordInputs() =>
        Numerics
            .Workers.Map(
                Inputs.ToArray(),
                file =>
                    from digest in inputs[file.Name].Digest.Value
                    from _ in Outcomes.Require(
                        IsUnchanged(file),
                        () => $"{file.Name} changed while it was read; run again when it is complete"
                    )
                    select new RecordedFile(file.Name, digest.Bytes, digest.Sha256) { Detected = inputs[file.Name].Detected }
            )
            .Each(outcome => outcome);

    /// <summary>For the tasks that this run sends out.</summary>
    public Fin<KnownInput[]> Hashed() =>
        RecordInputs()
            .Map(files =>
                files
                    .Select(file => new KnownInput(file.Path, file.Bytes, inputs[file.Path].Stamp.Item2.Ticks, file.Sha256))
                    .ToArray()
            );

    public void Dispose() => Spill.Dispose();

    // A link's own length and time say nothing of its target.
    private static (long, DateTime) Stamp(InputFile file) =>
        Disk.Guard<(long, DateTime)>(
                file.Name,
                () =>
                {
                    var own = new FileInfo(file.FullPath);
                    var info = own.Attributes.HasFlag(FileAttributes.ReparsePoint)
                        ? own.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? own
                        : own;
                    return (info.Length, info.LastWriteTimeUtc);
                }
            )
            .IfFail((-1L, default(DateTime)));

    private Fin<(long Bytes, string Sha256)> Digest(InputFile file) =>
        !Known.TryGetValue(file.Name, out var known) ? file.Digest()
        : inputs[file.Name].Stamp == (known.Bytes, new DateTime(known.Ticks, DateTimeKind.Utc)) ? (known.Bytes, known.Sha256)
        : Error.New($"{file.Name} changed after the job was submitted; run again when it is complete");

    private sealed record Input(
        InputFile File,
        ImmutableArray<KeyValuePair<string, string>> Detected,
        (long, DateTime) Stamp,
        Lazy<Fin<(long Bytes, string Sha256)>> Digest
    );
}
