using System.Collections.Concurrent;

namespace Zonal.Pipelines;

/// <summary>
/// Counts the rows and gathers the remarks that stream out of one step, for one group. Each batch is noted under its
/// position, so reading the stream twice counts it once.
/// </summary>
internal sealed class Watcher(Step step, Action<long> progress)
{
    private readonly ConcurrentDictionary<(int Part, int Batch), (int Rows, ImmutableArray<Noted> Remarks)> batches = new();
    private long rows;

    public long Rows => Interlocked.Read(ref rows);

    public static IEnumerable<string> Warnings(IEnumerable<Watcher> watchers)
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
                yield return $"{Wording.Counted(count, "row")} {effect}: {reason} ({(count == 1 ? "" : "the first is ")}{same.First().FirstPlace})";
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

    public Flow<T> Watch<T>(Flow<T> flow)
        where T : IBatch<T> =>
        flow.Map(
            (outcome, position) =>
                outcome
                    .Reworded(error => StepError.At(step, error))
                    .Map(batch =>
                    {
                        if (batches.TryAdd(position, (batch.Origin.Count, [.. batch.Remarks.Select(Note)])))
                        {
                            progress(Interlocked.Add(ref rows, batch.Origin.Count));
                        }
                        return batch.WithoutRemarks();
                    })
        );

    private static Noted Note(Remark remark) =>
        remark switch
        {
            Remark.LeftOut lost => new("left out", lost.Reason, lost.Rows.Count, lost.Rows.Place(0)),
            Remark.Flagged kept => new("kept, but", kept.Reason, kept.Rows.Count, kept.Rows.Place(0)),
            _ => new(null, ((Remark.Suspicion)remark).Warning, 0, ""),
        };

    private sealed record Noted(string? Effect, string Reason, int Rows, string FirstPlace);
}
