using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A shape's descriptor or the reason that it has none, and how each stage that loaded it fared.</summary>
internal sealed record DescribedItem(Fin<Descriptor> Outcome, ImmutableArray<Fin<ImmutableArray<string>>> Loads);

internal static class StoredItems
{
    public static Codec<DescribedItem> Codec { get; } = new(Put, fields => Get(fields));

    private static void Put(ModelFields fields, DescribedItem item)
    {
        fields.Put("loads", item.Loads.Length);
        for (var i = 0; i < item.Loads.Length; i++)
        {
            Put(fields[$"load {i}"], item.Loads[i], (into, warnings) => into.Put("warnings", warnings));
        }
        Put(
            fields,
            item.Outcome,
            (into, descriptor) =>
            {
                into.Put("name", descriptor.Name);
                into.Put("facts", descriptor.Facts.Select(fact => fact.Name));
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
                into.Put("degrees", descriptor.Amplitudes[0].Length);
                into.Put("amplitudes", descriptor.Amplitudes.SelectMany(row => row));
                into.Put("centre", descriptor.Centre.X, descriptor.Centre.Y, descriptor.Centre.Z);
                into.Put("errors", descriptor.Errors);
                into.Put("warnings", descriptor.Warnings);
            }
        );
    }

    private static DescribedItem Get(ModelFields fields) =>
        new(
            Get(
                fields,
                from =>
                {
                    double[] values = from.Numbers("values"),
                        flags = from.Numbers("flags"),
                        centre = from.Numbers("centre");
                    return new Descriptor(
                        from.Text("name"),
                        [
                            .. from.Texts("facts")
                                .Select((name, i) => new ShapeFact(name, values[i], flags[i] == 1) { IsCount = flags[i] == 2 }),
                        ],
                        from.Numbers("radius") is { Length: > 0 } radius ? new(radius) : null,
                        [.. from.Numbers("amplitudes").Chunk((int)from.Number("degrees"))]
                    )
                    {
                        Centre = (centre[0], centre[1], centre[2]),
                        Errors = from.Numbers("errors"),
                        Warnings = [.. from.Texts("warnings")],
                    };
                }
            ),
            [
                .. Enumerable
                    .Range(0, (int)fields.Number("loads"))
                    .Select(i => Get(fields[$"load {i}"], from => from.Texts("warnings").ToImmutableArray())),
            ]
        );

    private static void Put<T>(ModelFields fields, Fin<T> outcome, Action<ModelFields, T> put) =>
        outcome.Match(value => put(fields, value), error => fields.Put("failure", error.Message));

    private static Fin<T> Get<T>(ModelFields fields, Func<ModelFields, T> get) =>
        fields.Texts("failure") is [var reason] ? Error.New(reason) : get(fields);
}
