using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>An input, with what was detected about its layout.</summary>
internal sealed record OpenedFile(InputFile File, ImmutableArray<KeyValuePair<string, string>> Detected);

/// <summary>The effects that stages share within one run.</summary>
/// <param name="folder">Where relative paths start.</param>
/// <param name="headersOnly">Whether this is a check, which reads no rows.</param>
internal sealed class RunContext(string folder, bool headersOnly) : IDisposable
{
    private readonly ConcurrentDictionary<string, Input> inputs = new();
    private readonly ConcurrentDictionary<Step, InputFile[]> readBy = new();
    private readonly ConcurrentDictionary<Step, string[]> unopened = new();
    private readonly ConcurrentDictionary<string, bool> settled = new();
    private readonly ConcurrentDictionary<string, DigestIndex> indices = new();

    public string Folder => folder;

    public bool HeadersOnly => headersOnly;

    /// <summary>Hashes that the run which sent this one has just taken.</summary>
    public IReadOnlyDictionary<string, KnownInput> Known { get; init; } = new Dictionary<string, KnownInput>();

    /// <summary>Where the indices of large inputs' hashes are kept. With one, every input is hashed before any work.</summary>
    public CacheStore? Store { get; set; }

    public Spill Spill { get; } = new();

    public int InputCount => inputs.Count;

    /// <summary>The text columns whose types have been settled so far, with those types.</summary>
    public string SettledTypes => string.Join('\n', settled.Keys.Order(StringComparer.Ordinal));

    /// <summary>Notes files as inputs of a step, with what was detected about each.</summary>
    public Unit Reading(Step step, IEnumerable<OpenedFile> files)
    {
        var all = files.ToArray();
        var stamps = Numerics.Workers.Map(all.Length, i => Stamp(all[i].File));
        var index = IndexFor(step, stamps);
        readBy[step] =
        [
            .. all.Select(
                (each, i) => inputs.GetOrAdd(each.File.Name, NewInput(each.File, each.Detected, stamps[i], index)).File
            ),
        ];
        return Unit.Default;
    }

    /// <summary>
    /// The same for an archive, whose files need not all open. Those that do not have no hash; the step's result still names
    /// them, and says what is wrong with each.
    /// </summary>
    public Unit ReadingArchive(Step step, ImmutableArray<InputFile> files)
    {
        var stamps = Numerics.Workers.Map(files, Stamp);
        var index = IndexFor(step, stamps);
        var opens = Numerics.Workers.Map(
            files.Length,
            i =>
            {
                var input = inputs.GetValueOrDefault(files[i].Name) ?? NewInput(files[i], [], stamps[i], index);
                var isOpen = stamps[i].Bytes > 0 && ((Store is not null && input.Digest.IsSucc) || ShapeFiles.Opens(files[i]));
                if (isOpen)
                {
                    inputs[files[i].Name] = input;
                }
                return isOpen;
            }
        );
        readBy[step] = [.. files.Where((_, i) => opens[i])];
        unopened[step] =
        [
            .. Enumerable.Range(0, files.Length).Where(i => !opens[i]).Select(i => $"{files[i].Name} unopened {stamps[i].Bytes}"),
        ];
        return Unit.Default;
    }

    public ImmutableArray<InputFile> FilesOf(Step step) => [.. readBy.GetValueOrDefault(step, [])];

    /// <summary>The hashes of those of a step's files that can be read.</summary>
    public IEnumerable<(string Name, FileDigest Digest)> DigestsOf(Step step) =>
        Numerics
            .Workers.Map(FilesOf(step), file => (file.Name, inputs[file.Name].Digest))
            .Where(file => file.Digest.IsSucc)
            .Select(file => (file.Name, file.Digest.ThrowIfFail()));

    public string[] UnopenedBy(Step step) => unopened.GetValueOrDefault(step, []);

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

    /// <summary>The inputs' hashes, each taken once.</summary>
    public Fin<ImmutableArray<RecordedFile>> HashInputs()
    {
        var names = inputs.Keys.ToArray();
        Array.Sort(names, StringComparer.Ordinal);
        Numerics.Workers.For(names.Length, i => _ = inputs[names[i]].Digest);
        return names.Each(name =>
            inputs[name]
                .Digest.Map(digest => new RecordedFile(name, digest.Bytes, digest.Sha256) { Detected = inputs[name].Detected })
        );
    }

    public void KeepIndices()
    {
        foreach (var (key, index) in indices)
        {
            if (index.Changed() is { } bytes)
            {
                Store?.Write(key, bytes);
            }
        }
    }

    /// <summary>The hashes, but a file that changed since it was opened fails the run: its hash would not be that of what was read.</summary>
    public Fin<ImmutableArray<RecordedFile>> RecordInputs() =>
        from files in HashInputs()
        let changed = Array.IndexOf(Numerics.Workers.Map(files, file => IsUnchanged(inputs[file.Path].File)), false)
        from _ in Outcomes.Require(
            changed < 0,
            () => $"{files[changed].Path} changed while it was read; run again when it is complete"
        )
        select files;

    /// <summary>For the tasks that this run sends out.</summary>
    public Fin<KnownInput[]> Hashed() =>
        RecordInputs()
            .Map(files =>
                files
                    .Select(file => new KnownInput(file.Path, file.Bytes, inputs[file.Path].Stamp.Written.Ticks, file.Sha256))
                    .ToArray()
            );

    public void Dispose() => Spill.Dispose();

    private static FileStamp Stamp(InputFile file) =>
        Disk.Guard<FileStamp>(file.Name, () => file.Stamp()).Fails(out var stamp, out _) ? new(-1, default) : stamp;

    private DigestIndex? IndexFor(Step step, FileStamp[] stamps) =>
        Store is null || Known.Count > 0 || stamps.Sum(stamp => stamp.Bytes) < DigestIndex.LeastBytes
            ? null
            : indices.GetOrAdd(Step.Sha256($"digests {StepKeys.Build} {step.Hash}"), key => new(Store.Read(key)));

    private Input NewInput(
        InputFile file,
        ImmutableArray<KeyValuePair<string, string>> detected,
        FileStamp stamp,
        DigestIndex? index
    ) => new(file, detected, stamp, () => Digest(file, stamp, index));

    private Fin<FileDigest> Digest(InputFile file, FileStamp stamp, DigestIndex? index) =>
        !Known.TryGetValue(file.Name, out var known) ? index?.Digest(file, stamp.Written) ?? file.Digest()
        : stamp == new FileStamp(known.Bytes, new(known.Ticks, DateTimeKind.Utc)) ? new FileDigest(known.Bytes, known.Sha256)
        : Error.New($"{file.Name} changed after the job was submitted; run again when it is complete");

    private sealed record Input(
        InputFile File,
        ImmutableArray<KeyValuePair<string, string>> Detected,
        FileStamp Stamp,
        Func<Fin<FileDigest>> Hash
    )
    {
        private readonly Lazy<StrongBox<Fin<FileDigest>>> digest = new(() => new(Hash()));

        /// <summary>Taken once. It is boxed so that no code has to be compiled for a Lazy of a struct.</summary>
        public Fin<FileDigest> Digest => digest.Value.Value;
    }
}
