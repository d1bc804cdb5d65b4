using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>The cache, as the steps of one run use it: for each group, for each shape, and for each file of a pass.</summary>
internal sealed record StepCache(Memo Memo, StepKeys Keys)
{
    public static CacheKey OfGroup(CacheKey key, GroupKey group) => key.With($"group {group.Identity}");

    /// <summary>A step's value for each group, if its kind can be kept.</summary>
    public Fin<Fin<Grouped>[]> Groups(Step step, GroupKey[] groups, Func<int, Fin<Grouped>> compute) =>
        step.Kind.Codec is { } codec && !step.Stage.ReadsFiles && Keys.Of(step) is { } key
            ? Memo.Map(
                step,
                Array.ConvertAll(groups, group => OfGroup(key, group)),
                compute,
                new((fields, result) => codec.Put(fields, result.Groups[0].Value), fields => codec.Get(fields).Map(Grouped.One))
            )
            : Workers.Map(groups.Length, compute);

    /// <summary>Each shape's descriptor, or why it has none. What its loading noted is kept with it, and noted again on reuse.</summary>
    public Fin<Fin<Descriptor>[]> Items(
        Step step,
        ImmutableArray<ShapeItem> items,
        string group,
        Func<ShapeItem, Fin<Descriptor>> describe
    ) => Items(step, items, item => KeyOf(step, item, group), describe, StoredItems.Codec);

    /// <summary>Anything else of each shape, which <paramref name="part"/> names in full. It is keyed by the step that gave the shapes.</summary>
    public Fin<Fin<T>[]> Derived<T>(
        Call call,
        Step source,
        string part,
        ImmutableArray<ShapeItem> items,
        Func<ShapeItem, Fin<T>> derive,
        Codec<DescribedItem<T>> codec
    ) => Items(call.Step, items, item => KeyOf(source, item, call.Group.Identity).With(part), derive, codec);

    private Fin<Fin<T>[]> Items<T>(
        Step step,
        ImmutableArray<ShapeItem> items,
        Func<ShapeItem, CacheKey> key,
        Func<ShapeItem, Fin<T>> describe,
        Codec<DescribedItem<T>> codec
    ) =>
        Keys.Of(step) is null
            ? Workers.Map(items, describe)
            : Memo.Map(
                    step,
                    Workers.Map(items, key),
                    i => Outcomes.Ok(new DescribedItem<T>(describe(items[i]), items[i].Loads.Read())),
                    codec
                )
                .Map(described =>
                    Spans.Generate(
                        items.Length,
                        i =>
                            described[i]
                                .Bind(item =>
                                {
                                    items[i].Loads.Replay(item.Loads);
                                    return item.Outcome;
                                })
                    )
                );

    /// <summary>Points whose passes are kept for each file, with the rows and remarks that the watchers upstream saw of it.</summary>
    public Points ByFile(Step step, Points points, Watcher[] upstream) =>
        Keys.OfParts(step) is { } keys && keys.Length == points.Batches.Parts.Length
            ? points with
            {
                Batches = points.Batches with { PartSums = new FileSums(Memo, step, keys, upstream) },
            }
            : points;

    private CacheKey KeyOf(Step step, ShapeItem item, string group) =>
        item.File is null ? Keys.OfItem(step, item)!.With(group) : Keys.OfItem(step, item)!;

    private sealed class FileSums(Memo memo, Step step, CacheKey[] keys, Watcher[] upstream) : IPartSums
    {
        private static readonly Codec<Part> Codec = new(
            (fields, part) =>
            {
                fields.Put("sums", part.Total.Sums);
                part.Total.Census.Put(fields["census"]);
                fields.Put("seen", part.Seen);
            },
            fields => new Part((fields.Numbers("sums"), StoredCensus.Get(fields["census"])), fields.Texts("seen"))
        );

        public Fin<(double[] Sums, Census Census)> Total(
            string label,
            Func<int, Fin<(double[] Sums, Census Census)>> part,
            Func<(double[], Census), (double[], Census), (double[], Census)> merge
        ) =>
            memo.InTurn(
                    step,
                    Array.ConvertAll(keys, key => key.With(label)),
                    i => part(i).Map(total => new Part(total, Array.ConvertAll(upstream, watcher => watcher.Export(i)))),
                    Codec
                )
                .Bind(parts => Merged(parts, merge));

        // It stops at the first failure, so that no later file is read.
        private Fin<(double[] Sums, Census Census)> Merged(
            IEnumerable<Fin<Part>> parts,
            Func<(double[], Census), (double[], Census), (double[], Census)> merge
        )
        {
            (double[] Sums, Census Census) total = ([], Census.Empty);
            foreach (var (index, outcome) in parts.Index())
            {
                if (outcome.Fails(out var part, out var error))
                {
                    return error;
                }
                for (var i = 0; i < upstream.Length; i++)
                {
                    upstream[i].Import(index, part.Seen[i]);
                }
                total = index == 0 ? part.Total : merge(total, part.Total);
            }
            return total;
        }

        private sealed record Part((double[] Sums, Census Census) Total, string[] Seen);
    }
}
