using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Zonal.Pipelines;

/// <summary>
/// Counts the rows and gathers the remarks that stream out of one step, for one group. Each batch is noted under its
/// position, so reading the stream twice counts it once. Outside a run there is no step.
/// </summary>
internal sealed class Watcher(Step? step, Action<long> progress)
{
    private readonly ConcurrentDictionary<(int Part, int Batch), Seen> batches = new();
    private long rows;

    // Most runs have none, and are spared 20 ms of loading the code that sums them up.
    private bool hasRemarks;

    public long Rows => Interlocked.Read(ref rows);

    public static IEnumerable<string> Warnings(IEnumerable<Watcher> watchers, bool isSaved = false) =>
        watchers.Any(watcher => watcher.hasRemarks) ? Summary(watchers, isSaved) : [];

    private static IEnumerable<string> Summary(IEnumerable<Watcher> watchers, bool isSaved)
    {
        var all = watchers
            .SelectMany(watcher => watcher.batches.OrderBy(batch => batch.Key).Select(batch => batch.Value))
            .ToArray();
        foreach (var same in all.SelectMany(batch => batch.Remarks).GroupBy(remark => (remark.Effect, remark.Reason)))
        {
            var (effect, reason) = same.Key;
            var count = same.Sum(remark => (long)remark.Rows);
            if (effect is not null)
            {
                yield return $"{Wording.Counted(count, "row")} {effect}: {reason} ({(count == 1 ? "" : "the first is ")}{same.First().FirstPlace})"
                    + (isSaved && same.First().Lost.Length > 0 ? $"; see {OutputFolder.LeftOutName}" : "");
            }
            else if (
                all.Any(batch => batch.Rows > 0)
                && all.All(batch => batch.Rows == 0 || batch.Remarks.Any(remark => remark.Reason == reason))
            )
            {
                yield return reason;
            }
        }
    }

    public IEnumerable<LostRows> LeftOut => hasRemarks ? Lost() : [];

    public bool HasSeenAny => !batches.IsEmpty;

    /// <summary>What was seen of one part, as text.</summary>
    public string Export(int part) =>
        new JsonArray([
            .. batches
                .Where(batch => batch.Key.Part == part)
                .OrderBy(batch => batch.Key)
                .Select(batch => new JsonArray([
                    batch.Value.Rows,
                    .. batch.Value.Remarks.Select(remark => new JsonArray(
                        remark.Effect,
                        remark.Reason,
                        remark.Rows,
                        remark.FirstPlace,
                        new JsonArray([.. remark.Lost.SelectMany(lost => lost.Pack()).Select(text => (JsonNode?)text)])
                    )),
                ])),
        ]).ToJsonString();

    /// <summary>Notes a part as if it had streamed by.</summary>
    public void Import(int part, string exported)
    {
        foreach (var (batch, seen) in JsonNode.Parse(exported)!.AsArray().Select(batch => batch!.AsArray()).Index())
        {
            Note(
                (part, batch),
                (int)seen[0]!,
                [
                    .. seen.Skip(1)
                        .Select(remark => new Noted(
                            (string?)remark![0],
                            (string)remark[1]!,
                            (int)remark[2]!,
                            (string)remark[3]!,
                            LostRows.Unpack(remark[4]!.AsArray().Select(text => (string)text!))
                        )),
                ]
            );
        }
    }

    public Flow<T> Watch<T>(Flow<T> flow)
        where T : IBatch<T> =>
        flow.Map(
            (outcome, position) =>
                outcome
                    .Reworded(error => step is null ? error : StepError.At(step, error))
                    .Map(batch =>
                    {
                        Note(position, batch.Origin.Count, [.. batch.Remarks.Select(Note)]);
                        return batch.WithoutRemarks();
                    })
        );

    private IEnumerable<LostRows> Lost() =>
        batches.OrderBy(batch => batch.Key).SelectMany(batch => batch.Value.Remarks).SelectMany(remark => remark.Lost);

    private void Note((int, int) position, int count, ImmutableArray<Noted> remarks)
    {
        if (!remarks.IsEmpty)
        {
            hasRemarks = true;
        }
        if (batches.TryAdd(position, new(count, remarks)))
        {
            progress(Interlocked.Add(ref rows, count));
        }
    }

    private static Noted Note(Remark remark) =>
        remark switch
        {
            Remark.LeftOut lost => new("left out", lost.Reason, lost.Rows.Count, lost.Rows.Place(0), [LostRows.Of(lost)]),
            Remark.Flagged kept => new("kept, but", kept.Reason, kept.Rows.Count, kept.Rows.Place(0), []),
            _ => new(null, ((Remark.Suspicion)remark).Warning, 0, "", []),
        };

    private sealed record Seen(int Rows, ImmutableArray<Noted> Remarks);

    private sealed record Noted(string? Effect, string Reason, int Rows, string FirstPlace, ImmutableArray<LostRows> Lost);
}
