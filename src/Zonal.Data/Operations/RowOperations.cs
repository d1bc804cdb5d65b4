namespace Zonal.Data;

/// <summary>Operations that make a table from a table. Each streams, and reads only the columns that are needed.</summary>
public static class RowOperations
{
    /// <summary>The rows where the condition is true. Where it is missing, a row is left out and reported.</summary>
    public static Fin<Table> Filter(this Table table, Expr condition) =>
        Formula
            .Of(condition, table, ColumnType.Boolean)
            .Map(formula => new Table(
                table.Fields,
                names =>
                    table
                        .Read([.. formula.Columns, .. names])
                        .Sifted(
                            table.Skips(formula.Columns),
                            batch =>
                                formula
                                    .Evaluate(batch)
                                    .Map(values => values.As<bool?>())
                                    .Map(truths =>
                                        batch
                                            .WithColumns(batch.Columns.Skip(formula.Columns.Length))
                                            .Remarking(
                                                row => truths[row] is null,
                                                rows => new Remark.LeftOut("a value that the condition needs is missing", rows)
                                            )
                                            .Where(row => truths[row] == true)
                                    )
                        )
            ));

    /// <summary>Adds a column at the end, or replaces the one of that name where it stands.</summary>
    public static Fin<Table> Derive(this Table table, string name, Expr expression) =>
        Formula
            .Of(expression, table)
            .Map(formula =>
            {
                // Rows that are skipped must be the same whichever columns are read.
                var skips = table.Skips(formula.Columns);
                var field = formula.Result with { Name = name, SkipsInvalid = skips };
                return new Table(
                    table.Names.Contains(name)
                        ? table.Fields.Select(old => old.Name == name ? field : old)
                        : [.. table.Fields, field],
                    names =>
                    {
                        ImmutableArray<string> read = [.. formula.Columns, .. names.Where(other => other != name)];
                        return !skips && !names.Contains(name)
                            ? table.Read(names)
                            : table
                                .Read(read)
                                .Sifted(
                                    skips,
                                    batch =>
                                        formula
                                            .Evaluate(batch)
                                            .Map(values =>
                                                batch.WithColumns(
                                                    names.Select(other =>
                                                        other == name ? values : batch.Columns[read.IndexOf(other)]
                                                    )
                                                )
                                            )
                                );
                    }
                );
            });

    /// <summary>Only these columns, in this order.</summary>
    public static Fin<Table> Select(this Table table, params IEnumerable<string> columns) =>
        columns.Each(table.Find).Map(fields => new Table(fields.DistinctBy(field => field.Name), table.Read));

    /// <summary>The first of the rows that agree in the given columns, or in all. Memory grows with the rows kept.</summary>
    public static Fin<Table> Distinct(this Table table, params IEnumerable<string> columns) =>
        (columns.Any() ? columns : table.Names)
            .Each(table.Find)
            .Map(keys => new Table(
                table.Fields,
                names => Flow.Deferred(() => table.ReadKeyed(keys, names).Map(keyed => Flow.Of(FirstOfEach(keyed))))
            ));

    /// <summary>Batches of the named columns, each with its rows' keys; the key columns come first, with settled types.</summary>
    internal static Fin<Flow<(Batch Batch, ImmutableArray<Values> KeyColumns, string[] Keys)>> ReadKeyed(
        this Table table,
        ImmutableArray<Field> keys,
        ImmutableArray<string> names,
        ImmutableArray<ColumnType>? keyTypes = null
    ) =>
        from types in keyTypes is { } given ? given : keys.Each(key => key.Settle())
        select table
            .Read([.. keys.Select(key => key.Name), .. names])
            .Bind(batch =>
                from columns in Outcomes.Each(
                    keys.Length,
                    i => Coercion.To(types[i], batch.Columns[i], keys[i].Name, batch.Origin)
                )
                select (batch.WithColumns(batch.Columns.Skip(keys.Length)), columns, RowKeys.OfEach(columns, batch.Count))
            );

    private static IEnumerable<Fin<Batch>> FirstOfEach(
        Flow<(Batch Batch, ImmutableArray<Values> KeyColumns, string[] Keys)> keyed
    )
    {
        var seen = new System.Collections.Generic.HashSet<string>();
        foreach (var outcome in keyed.Read())
        {
            yield return outcome.Map(next => next.Batch.Where(row => seen.Add(next.Keys[row])));
        }
    }
}
