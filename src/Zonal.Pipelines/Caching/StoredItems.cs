using System.Collections.Concurrent;
using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>What was computed from a shape or the reason that it failed, and how each stage that loaded it fared.</summary>
internal sealed record DescribedItem<T>(Fin<T> Outcome, ImmutableArray<Fin<ImmutableArray<string>>> Loads);

internal static class StoredItems
{
    // The shapes of an archive have the same few lists of facts, and share their names.
    private static readonly ConcurrentDictionary<string, string[]> FactNames = new();

    public static Codec<DescribedItem<Descriptor>> Codec { get; } = new(Put, fields => Get(fields));

    public static Codec<DescribedItem<PoseSignature>> Signatures { get; } =
        new(
            (fields, item) =>
            {
                PutLoads(fields, item.Loads);
                Put(fields, item.Outcome, StoredAlignment.Put);
            },
            fields => new DescribedItem<PoseSignature>(Get(fields, StoredAlignment.Signature), Loads(fields))
        );

    private static void PutLoads(ModelFields fields, ImmutableArray<Fin<ImmutableArray<string>>> loads)
    {
        fields.Put("loads", loads.Length);
        for (var i = 0; i < loads.Length; i++)
        {
            Put(fields[$"load {i}"], loads[i], (into, warnings) => into.Put("warnings", warnings));
        }
    }

    private static ImmutableArray<Fin<ImmutableArray<string>>> Loads(ModelFields fields) =>
        [
            .. Enumerable
                .Range(0, (int)fields.Number("loads"))
                .Select(i => Get(fields[$"load {i}"], from => from.Texts("warnings").ToImmutableArray())),
        ];

    private static void Put(ModelFields fields, DescribedItem<Descriptor> item)
    {
        PutLoads(fields, item.Loads);
        Put(
            fields,
            item.Outcome,
            (into, descriptor) =>
            {
                into.Put("name", descriptor.Name);
                into.Put("facts", string.Join(' ', descriptor.Facts.Select(fact => fact.Name)));
                into.Put("values", descriptor.Facts.Select(fact => fact.Value));
                into.Put(
                    "flags",
                    descriptor.Facts.Select(fact =>
                        fact.IsFlag ? 1.0
                        : fact.IsCount ? 2
                        : 0
                    )
                );
                into.Put("radius", descriptor.Radius?.Values ?? []);
                into.Put("coordinates", descriptor.Coordinates?.SelectMany(axis => axis.Values) ?? []);
                into.Put("degrees", descriptor.Amplitudes[0].Length);
                into.Put("amplitudes", descriptor.Amplitudes.SelectMany(row => row));
                into.Put("centre", descriptor.Centre.X, descriptor.Centre.Y, descriptor.Centre.Z);
                into.Put("errors", descriptor.Errors);
                into.Put("warnings", descriptor.Warnings);
            }
        );
    }

    private static DescribedItem<Descriptor> Get(ModelFields fields) =>
        new(
            Get(
                fields,
                from =>
                {
                    var (centre, amplitudes, degrees) = (
                        from.Numbers("centre"),
                        from.Numbers("amplitudes"),
                        (int)from.Number("degrees")
                    );
                    return new Descriptor(
                        from.Text("name"),
                        Facts(from.Text("facts"), from.Numbers("values"), from.Numbers("flags")),
                        from.Numbers("radius") is { Length: > 0 } radius ? new(radius) : null,
                        [
                            .. Spans.Generate(
                                amplitudes.Length / degrees,
                                row => amplitudes[(row * degrees)..((row + 1) * degrees)]
                            ),
                        ]
                    )
                    {
                        Centre = (centre[0], centre[1], centre[2]),
                        Coordinates = from.Numbers("coordinates") is { Length: > 0 } row ? ShapeSurface.OfRow(row, 3).Series : null,
                        Errors = from.Numbers("errors"),
                        Warnings = [.. from.Texts("warnings")],
                    };
                }
            ),
            Loads(fields)
        );

    private static ImmutableArray<ShapeFact> Facts(string joinedNames, double[] values, double[] flags)
    {
        var (names, facts) = (FactNames.GetOrAdd(joinedNames, joined => joined.Split(' ')), new ShapeFact[values.Length]);
        for (var i = 0; i < facts.Length; i++)
        {
            facts[i] = new(names[i], values[i], flags[i] == 1) { IsCount = flags[i] == 2 };
        }
        return ImmutableArray.Create(facts);
    }

    private static void Put<T>(ModelFields fields, Fin<T> outcome, Action<ModelFields, T> put) =>
        outcome.Match(value => put(fields, value), error => fields.Put("failure", error.Message));

    private static Fin<T> Get<T>(ModelFields fields, Func<ModelFields, T> get) =>
        fields.Texts("failure") is [var reason] ? Error.New(reason) : get(fields);
}
