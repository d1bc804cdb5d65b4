using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>Names a result by all that it depends on. The files are those whose content the hash stands for.</summary>
internal sealed record CacheKey(string Hash, ImmutableArray<InputFile> Files)
{
    public CacheKey With(string detail) => this with { Hash = Step.Sha256($"{Hash} {detail}") };
}

/// <summary>How a result is kept. Reading gives back a value that behaves the same to the last bit.</summary>
internal sealed record Codec<T>(Action<ModelFields, T> Put, Func<ModelFields, Fin<T>> Get);

/// <summary>An archive's item, a group, or one file's share of a pass. Running it computes the result and stores it.</summary>
internal sealed record WorkUnit(string Key, Func<Fin<Unit>> Run);

/// <summary>Gets units computed elsewhere. Whatever is then still not in the cache is computed here.</summary>
internal interface IExecutor
{
    Fin<Unit> Share(Step step, IReadOnlyList<WorkUnit> missing);
}

/// <summary>Computes units of work, unless the cache has them.</summary>
internal sealed class Memo(CacheStore store, RunContext context)
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<Step, (long Reused, long Computed)> counts = new();

    // What an executor computed comes back through the cache, but was not reused.
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> sent = new();

    public CacheStore Store => store;

    public IExecutor? Executor { get; set; }

    public (long Reused, long Computed) Counts(Step step) => counts.GetValueOrDefault(step);

    public void Count(Step step, bool isReused) =>
        counts.AddOrUpdate(
            step,
            _ => isReused ? (1, 0) : (0, 1),
            (_, count) => isReused ? (count.Reused + 1, count.Computed) : (count.Reused, count.Computed + 1)
        );

    /// <summary>The units' results in order, side by side on the threads.</summary>
    public Fin<Fin<T>[]> Map<T>(Step step, IReadOnlyList<CacheKey> keys, Func<int, Fin<T>> compute, Codec<T> codec) =>
        Share(step, keys, compute, codec).Map(_ => Workers.Map(keys.Count, i => Get(step, keys[i], () => compute(i), codec)));

    /// <summary>The same one at a time, as they are asked for: for units that use all the threads or whose results are large.</summary>
    public Fin<IEnumerable<Fin<T>>> InTurn<T>(
        Step step,
        IReadOnlyList<CacheKey> keys,
        Func<int, Fin<T>> compute,
        Codec<T> codec
    ) => Share(step, keys, compute, codec).Map(_ => keys.Select((key, i) => Get(step, key, () => compute(i), codec)));

    /// <summary>One element, or none if the cache has no good entry.</summary>
    public T[] Find<T>(CacheKey key, Codec<T> codec) =>
        store.Read(key.Hash) is { } bytes && !codec.Get(ModelFields.FromBytes(bytes)).Fails(out var value, out _) ? [value] : [];

    /// <summary>A result from a file that has changed since it was hashed is not what its key says, and is not kept.</summary>
    public void Keep<T>(CacheKey key, T value, Codec<T> codec)
    {
        if (Workers.Map(key.Files, context.IsUnchanged).All(same => same))
        {
            var fields = new ModelFields();
            codec.Put(fields, value);
            store.Write(key.Hash, fields.ToBytes());
        }
    }

    private Fin<Unit> Share<T>(Step step, IReadOnlyList<CacheKey> keys, Func<int, Fin<T>> compute, Codec<T> codec) =>
        Executor is { } executor
        && keys.Count > 1
        && Enumerable
            .Range(0, keys.Count)
            .Where(i => !store.Has(keys[i].Hash))
            .Select(i => new WorkUnit(keys[i].Hash, () => Get(step, keys[i], () => compute(i), codec).Map(_ => Unit.Default)))
            .ToArray()
            is { Length: > 0 } missing
            ? Send(executor, step, missing)
            : Outcomes.Done;

    private Fin<Unit> Send(IExecutor executor, Step step, WorkUnit[] missing)
    {
        Array.ForEach(missing, unit => sent[unit.Key] = true);
        return executor.Share(step, missing);
    }

    private Fin<T> Get<T>(Step step, CacheKey key, Func<Fin<T>> compute, Codec<T> codec)
    {
        var found = Find(key, codec);
        Count(step, found.Length == 1 && !sent.ContainsKey(key.Hash));
        return found is [var value]
            ? value
            : compute()
                .Map(result =>
                {
                    Keep(key, result, codec);
                    return result;
                });
    }
}
