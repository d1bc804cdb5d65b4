using System.Collections.Concurrent;

namespace Zonal.Data;

/// <summary>The cells that a group's rows share, as columns of one row.</summary>
internal sealed record GroupKey(ImmutableArray<Column> Cells)
{
    public static GroupKey None { get; } = new([]);

    public string Identity => RowKeys.Of([.. Cells.Select(cell => cell.Values)], 0);

    public override string ToString() =>
        string.Join(", ", Cells.Select(cell => $"{cell.Name} = {cell.Values.Text(0) ?? "(missing)"}"));

    /// <summary>By value, column by column, with missing last.</summary>
    public static int Compare(GroupKey a, GroupKey b) =>
        a
            .Cells.Zip(
                b.Cells,
                (x, y) =>
                    (x.Values, y.Values) switch
                    {
                        var (left, right) when left.IsMissing(0) || right.IsMissing(0) => left.IsMissing(0)
                            .CompareTo(right.IsMissing(0)),
                        (Values<double> left, Values<double> right) => left.Data[0].CompareTo(right.Data[0]),
                        (Values<long?> left, Values<long?> right) => Nullable.Compare(left.Data[0], right.Data[0]),
                        (Values<DateTime?> left, Values<DateTime?> right) => Nullable.Compare(left.Data[0], right.Data[0]),
                        var (left, right) => string.CompareOrdinal(left.Text(0), right.Text(0)),
                    }
            )
            .FirstOrDefault(order => order != 0);
}

internal static class Grouping
{
    public const int MaxGroups = 100_000;

    /// <summary>
    /// A table for each key, in the keys' order. The source is read once for the keys, and once more for each set of
    /// columns that is asked for, whatever the number of groups.
    /// </summary>
    public static Fin<ImmutableArray<(GroupKey Key, Table Rows)>> Split(Table table, IEnumerable<string> columns, Spill spill) =>
        from fields in columns.Each(table.Find)
        from keys in Keys(table, fields)
        let parted = new ConcurrentDictionary<string, Lazy<Fin<Dictionary<string, List<Func<Fin<Batch>>>>>>>()
        select keys.Select(key =>
                (
                    key,
                    new Table(
                        table.Fields,
                        names =>
                            Flow.Deferred(() =>
                                parted
                                    .GetOrAdd(string.Join('\0', names), _ => new(() => Part(table, fields, names, spill)))
                                    .Value.Map(pieces => new Flow<Batch>([pieces.GetValueOrDefault(key.Identity) ?? []]))
                            )
                    )
                )
            )
            .ToImmutableArray();

    /// <summary>The groups' tables one after another, with the key columns in front.</summary>
    public static Table Stack(ImmutableArray<(GroupKey Key, Table Rows)> groups)
    {
        // A result's own column keeps its name; a key of the same name, unless it is that very column, gets a prefix.
        var own = groups.SelectMany(group => group.Rows.Fields).ToLookup(field => field.Name);
        var keys = groups[0]
            .Key.Cells.Select((cell, position) => (cell.Name, cell.Values.Type, Position: position))
            .Where(key => !(own.Contains(key.Name) && groups.All(group => group.Rows.Holds(group.Key.Cells[key.Position]))))
            .ToDictionary(key => own.Contains(key.Name) ? "group_" + key.Name : key.Name);
        var fields = own.Select(same =>
            same.First() with
            {
                Declared = same.All(field => field.Declared == same.First().Declared) ? same.First().Declared : null,
                Settle = () => same.Each(field => field.Settle()).Map(types => types.Aggregate(Field.Widest)),
            }
        );
        return new(
            [.. keys.Select(key => new Field(key.Key, key.Value.Type!.Value)), .. fields],
            names =>
                new([
                    .. groups.SelectMany(group =>
                    {
                        var present = names
                            .Where(name => !keys.ContainsKey(name) && group.Rows.Names.Contains(name))
                            .ToImmutableArray();
                        return group
                            .Rows.Read(present)
                            .Select(batch =>
                                batch.WithColumns(
                                    names.Select(name =>
                                        keys.TryGetValue(name, out var key)
                                            ? group.Key.Cells[key.Position].Values.Take(new int[batch.Count])
                                        : present.Contains(name) ? batch.Columns[present.IndexOf(name)]
                                        : Values.Missing(own[name].First().Declared ?? ColumnType.Text, batch.Count)
                                    )
                                )
                            )
                            .Parts;
                    }),
                ])
        );
    }

    private static bool Holds(this Table table, Column key) =>
        table.Names.Contains(key.Name)
        && table
            .ReadAs([(key.Name, key.Values.Type!.Value)])
            .Fold(
                true,
                batch => Enumerable.Range(0, batch.Count).All(row => batch.Columns[0].Text(row) == key.Values.Text(0)),
                (a, b) => a && b
            )
            .IfFail(false);

    private static Fin<ImmutableArray<GroupKey>> Keys(Table table, ImmutableArray<Field> fields) =>
        table
            .ReadKeyed(fields, [])
            .Bind(flow =>
            {
                var keys = new Dictionary<string, GroupKey>();
                return flow.Read()
                    .Each(outcome =>
                        outcome.Bind(next =>
                        {
                            foreach (
                                var row in Enumerable.Range(0, next.Keys.Length).Where(row => !keys.ContainsKey(next.Keys[row]))
                            )
                            {
                                keys[next.Keys[row]] = new([
                                    .. fields.Select((field, i) => new Column(field.Name, next.KeyColumns[i].Take([row]))),
                                ]);
                            }
                            return Outcomes.Require(
                                keys.Count <= MaxGroups,
                                $"there are more than the limit of {Wording.Grouped(MaxGroups)} groups; group by a coarser column"
                            );
                        })
                    )
                    .Map(_ => keys.Values.Order(Comparer<GroupKey>.Create(GroupKey.Compare)).ToImmutableArray());
            });

    private static Fin<Dictionary<string, List<Func<Fin<Batch>>>>> Part(
        Table table,
        ImmutableArray<Field> fields,
        ImmutableArray<string> names,
        Spill spill
    ) =>
        table
            .ReadKeyed(fields, names)
            .Bind(flow =>
                Disk.Guard(
                    "the temporary folder",
                    () =>
                    {
                        var pieces = new Dictionary<string, List<Func<Fin<Batch>>>>();
                        return flow.ForEach(next =>
                            {
                                foreach (var rows in Enumerable.Range(0, next.Keys.Length).GroupBy(row => next.Keys[row]))
                                {
                                    pieces.TryAdd(rows.Key, []);
                                    pieces[rows.Key].Add(spill.Keep(next.Batch.Take([.. rows])));
                                }
                            })
                            .Map(_ => pieces);
                    }
                )
            );
}
