namespace Zonal.Data;

/// <summary>What becomes of a row that has no match.</summary>
public enum JoinKind
{
    /// <summary>It is left out, and reported.</summary>
    Inner,

    /// <summary>It is kept, with the other table's columns missing.</summary>
    Left,
}

public static class Joining
{
    /// <summary>
    /// Adds the columns of <paramref name="right"/> to the rows that agree with it in the key columns: by default, those
    /// that the two share. The left table streams; the right one is held in memory. A missing key matches nothing.
    /// </summary>
    public static Fin<Table> Join(this Table left, Table right, IEnumerable<string>? on = null, JoinKind kind = JoinKind.Inner) =>
        from keys in Outcomes.Ok((@on ?? left.Names.Intersect(right.Names)).ToImmutableArray())
        from _ in Outcomes.Require(
            !keys.IsEmpty,
            "the two tables share no column; give them one with `derive`, and name it with `on=`"
        )
        from leftKeys in keys.Each(left.Find)
        from rightKeys in keys.Each(right.Find).Reworded(error => Error.New($"in the joined table there is {error.Message}"))
        select Joined(left, leftKeys, right, rightKeys, kind);

    private static Table Joined(
        Table left,
        ImmutableArray<Field> leftKeys,
        Table right,
        ImmutableArray<Field> rightKeys,
        JoinKind kind
    )
    {
        var taken = left.Names.ToHashSet();
        string Free(string name) => taken.Add(name) ? name : Free(name + "_right");
        var added = right
            .Fields.Except(rightKeys)
            .Select(field => (Source: field.Name, Field: field with { Name = Free(field.Name) }))
            .ToArray();

        Fin<Flow<Batch>> Open(ImmutableArray<string> names) =>
            from types in Outcomes.Each(
                leftKeys.Length,
                i => leftKeys[i].Settle().Bind(a => rightKeys[i].Settle().Map(b => Field.Widest(a, b)))
            )
            let wanted = added.Where(column => names.Contains(column.Field.Name)).ToArray()
            from extra in right.Select(wanted.Select(column => column.Source)).Bind(chosen => chosen.Collect())
            from rightRows in right.ReadKeyed(rightKeys, [], types).Bind(flow => flow.Collect())
            let matches = rightRows
                .SelectMany(batch =>
                    batch.Keys.Select((key, row) => batch.KeyColumns.Any(column => column.IsMissing(row)) ? null : key)
                )
                .Select((key, row) => (key, row))
                .ToLookup(entry => entry.key, entry => entry.row)
            let own = names.Where(left.Names.Contains).ToImmutableArray()
            let order = own.AddRange(wanted.Select(column => column.Field.Name))
            from leftRows in left.ReadKeyed(leftKeys, own, types)
            select leftRows
                .Select(keyed => Match(keyed.Batch, Array.ConvertAll(keyed.Keys, key => matches[key].ToArray()), extra, kind))
                .Select(batch => batch.WithColumns(names.Select(name => batch.Columns[order.IndexOf(name)])));

        return new([.. left.Fields, .. added.Select(column => column.Field)], names => Flow.Deferred(() => Open(names)));
    }

    private static Batch Match(Batch batch, int[][] matches, ImmutableArray<Column> extra, JoinKind kind)
    {
        const string Unmatched = "the joined table has no row with the same key";
        var pairs = matches
            .SelectMany(
                (found, row) =>
                    (found.Length == 0 && kind == JoinKind.Left ? [-1] : found).Select(match => (Row: row, Match: match))
            )
            .ToArray();
        var rows = Array.ConvertAll(pairs, pair => pair.Match);
        var joined = batch
            .Remarking(
                row => matches[row].Length == 0,
                lost => kind == JoinKind.Inner ? new Remark.LeftOut(Unmatched, lost) : new Remark.Flagged(Unmatched, lost)
            )
            .Remarking(
                row => matches[row].Length > 1,
                repeated => new Remark.Flagged(
                    "the joined table has several rows with the same key, so the row is repeated",
                    repeated
                )
            )
            .Take(Array.ConvertAll(pairs, pair => pair.Row));
        return joined.WithColumns([.. joined.Columns, .. extra.Select(column => column.Values.Take(rows))]);
    }
}
