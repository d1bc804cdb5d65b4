using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Batches that can be read any number of times, in parts (one for each file). A part yields jobs in order; the jobs
/// run on any thread. Results merge in batch order within a part and then in part order, whoever did the work.
/// </summary>
internal sealed record Flow<T>(ImmutableArray<IEnumerable<Func<Fin<T>>>> Parts)
{
    /// <summary>Set for a flow whose parts' sums can be kept or computed elsewhere. Any flow made from it has none.</summary>
    public IPartSums? PartSums { get; init; }

    public Flow<TResult> Select<TResult>(Func<T, TResult> function) => Map(outcome => outcome.Map(function));

    public Flow<TResult> Bind<TResult>(Func<T, Fin<TResult>> function) => Map(outcome => outcome.Bind(function));

    public Flow<TResult> Map<TResult>(Func<Fin<T>, Fin<TResult>> function) => Map((outcome, _) => function(outcome));

    /// <summary>The function also gets the batch's position, which is the same in every pass.</summary>
    public Flow<TResult> Map<TResult>(Func<Fin<T>, (int Part, int Batch), Fin<TResult>> function) =>
        new([
            .. Parts.Select(
                (jobs, part) => jobs.Select((job, batch) => (Func<Fin<TResult>>)(() => function(job(), (part, batch))))
            ),
        ]);

    /// <summary>The batches in order. A failure is the last element.</summary>
    public IEnumerable<Fin<T>> Read()
    {
        foreach (var outcome in Workers.InOrder(Parts.SelectMany(part => part)))
        {
            yield return outcome;
            if (outcome.IsFail)
            {
                yield break;
            }
        }
    }

    public Fin<ImmutableArray<T>> Collect() => Read().Each(outcome => outcome);

    public Fin<Unit> ForEach(Action<T> action)
    {
        foreach (var outcome in Read())
        {
            if (outcome.Fails(out var batch, out var error))
            {
                return error;
            }
            action(batch);
        }
        return Outcomes.Done;
    }

    public Fin<TSum> Fold<TSum>(TSum empty, Func<T, TSum> summarise, Func<TSum, TSum, TSum> merge)
    {
        var numbered = Map((outcome, position) => outcome.Map(batch => (position.Part, Sum: summarise(batch))));
        var (total, partSum, current) = (empty, empty, 0);
        return numbered
            .ForEach(next =>
            {
                if (next.Part != current)
                {
                    (total, partSum, current) = (merge(total, partSum), empty, next.Part);
                }
                partSum = merge(partSum, next.Sum);
            })
            .Map(_ => merge(total, partSum));
    }
}

internal static class Flow
{
    /// <summary>Rows in a batch. Sums are rounded batch by batch, so a change here changes the last bits of results.</summary>
    public const int BatchRows = 32_768;

    public static Flow<T> Of<T>(IEnumerable<T> batches) => Of(batches.Select(Outcomes.Ok));

    public static Flow<T> Of<T>(IEnumerable<Fin<T>> outcomes) => new([outcomes.Select(outcome => (Func<Fin<T>>)(() => outcome))]);

    public static Flow<T> Failed<T>(Error error) => Of([Fin<T>.Fail(error)]);

    /// <summary>A flow that is set up only when it is read, for work that needs a pass of its own first.</summary>
    public static Flow<T> Deferred<T>(Func<Fin<Flow<T>>> open) => new([Jobs(open)]);

    public static IEnumerable<Range> Batches(int rows) =>
        Enumerable
            .Range(0, (rows + BatchRows - 1) / BatchRows)
            .Select(i => (i * BatchRows)..(int)Math.Min(rows, (i + 1L) * BatchRows));

    private static IEnumerable<Func<Fin<T>>> Jobs<T>(Func<Fin<Flow<T>>> open)
    {
        foreach (var job in open().IfFail(Failed<T>).Parts.SelectMany(part => part))
        {
            yield return job;
        }
    }
}
