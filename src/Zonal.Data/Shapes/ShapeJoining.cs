namespace Zonal.Data;

/// <summary>Labels for shapes, from a table with a row for each.</summary>
internal static class ShapeJoining
{
    private const string Key = "shape";
    private const int MostNamed = 3;

    /// <summary>The key is a column of shapes' or files' names, or columns that were joined earlier.</summary>
    public static Fin<Shapes> Join(Shapes shapes, Table table, ImmutableArray<string>? on, JoinKind kind) =>
        from keys in Keys(shapes, table, @on)
        let own = shapes.Labels ?? Table.Of(Column.Of(Key, shapes.Items.Select(item => item.Name)))
        let byName = keys is [var only] && (only == Key || own.Find(only).IsFail)
        from keyed in byName ? ByName(shapes, table, keys[0]) : table.Collect().Map(columns => new Keyed(columns, []))
        let named = keyed.Columns
        // A name that no user's column has; its cells are missing where no row matched.
        let marked = Table.Of([.. named, Column.Of("\0", Enumerable.Range(0, named[0].Values.Count))])
        from joined in own.Join(marked, byName ? [Key] : keys, JoinKind.Left).Bind(both => both.Collect())
        let names = joined[0].Values.As<string>()
        let repeated = names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).ToArray()
        from _ in Outcomes.Require(
            repeated.Length == 0,
            () =>
                $"the joined table has several rows for {Wording.Listed(repeated, most: MostNamed)}; leave one for each shape, as `distinct` does"
        )
        let unmatched = names
            .Where((_, row) => joined[^1].Values.IsMissing(row))
            .Intersect(shapes.Items.Select(item => item.Name))
            .ToHashSet()
        from __ in Outcomes.Require(
            unmatched.Count < shapes.Items.Length,
            () =>
                $"no row of the joined table matches a shape by {Wording.Listed(keys)}; the shapes are {Wording.Listed(names, most: MostNamed)}"
        )
        select shapes with
        {
            Items = kind == JoinKind.Left ? shapes.Items : shapes.Items.RemoveAll(item => unmatched.Contains(item.Name)),
            Labels = Table.Of(joined[..^1]),
            Warnings =
            [
                .. shapes.Warnings,
                .. unmatched.Count == 0
                    ? []
                    : new[] { $"{Wording.Counted(unmatched.Count, "shape")} {(kind == JoinKind.Left ? "kept, but" : "left out")}: the joined table has no row for {Wording.Listed(names.Where(unmatched.Contains), most: MostNamed)}" },
                .. Unused([.. keyed.Strays.Except(names)]),
            ],
        };

    public static Fin<Descriptors> Join(Descriptors descriptors, Table table, ImmutableArray<string>? on, JoinKind kind) =>
        from source in Join(descriptors.Source, table, @on, kind)
        let kept = source.Items.Select(item => item.Name).ToHashSet()
        let items = descriptors.Items.RemoveAll(item => !kept.Contains(item.Name))
        from _ in Outcomes.Require(!items.IsEmpty, "the joined table has rows only for shapes that were set aside")
        select descriptors with
        {
            Source = source,
            Items = items,
        };

    private static Fin<ImmutableArray<string>> Keys(Shapes shapes, Table table, ImmutableArray<string>? on) =>
        (
            on
            ?? (
                table.Find(Key).IsSucc ? [Key]
                : (shapes.Labels?.Names ?? []).Intersect(table.Names).ToImmutableArray() is { IsEmpty: false } shared ? shared
                : [table.Find("file").IsSucc ? "file" : Key]
            )
        )
            is { IsEmpty: false } keys
            ? keys.Each(table.Find)
                .Map(_ => keys)
                .Reworded(error =>
                    Error.New(
                        $"name the column of shapes' or files' names with `on=`; in the joined table there is {error.Message}"
                    )
                )
            : Error.New("`on=` names no column");

    private static IEnumerable<string> Unused(string[] strays) =>
        strays.Length == 0
            ? []
            : [$"{Wording.Counted(strays.Length, "row")} of the joined table unused: there is no shape for {Wording.Listed(strays, most: MostNamed)}"];

    // A shape answers to its name, and to any spelling of its file that no other file shares. A file's row serves all its shapes.
    private static Fin<Keyed> ByName(Shapes shapes, Table table, string key)
    {
        var names = shapes.Items.ToDictionary(item => item.Name, item => new[] { item.Name });
        foreach (
            var alias in shapes
                .Items.SelectMany(item => Spellings(item).Distinct(), (item, text) => (Item: item, Text: text))
                .GroupBy(alias => alias.Text, alias => alias.Item)
                .Where(same => same.DistinctBy(FileOf).Count() == 1)
        )
        {
            names.TryAdd(alias.Key, [.. alias.Select(item => item.Name)]);
        }
        string[] Named(string? text) => names.GetValueOrDefault(text?.Replace('\\', '/') ?? "", []);
        return from field in table.Find(key)
               from texts in table.Texts(key)
               from columns in table.Collect()
               let matches = texts.SelectMany((text, row) => Named(text).Select(name => (Name: name, Row: row))).ToArray()
               let rows = Array.ConvertAll(matches, match => match.Row)
               select new Keyed(
                   [
                       Column.Of(Key, matches.Select(match => match.Name)),
                       .. columns
                           .Where(column => column.Name != field.Name)
                           .Select(column => new Column(column.Name == Key ? Key + "_right" : column.Name, column.Values.Take(rows))),
                   ],
                   [.. texts.Where(text => Named(text).Length == 0).Select(text => text ?? "")]
               );
    }

    private static string FileOf(ShapeItem item) => item.File?.Name ?? item.Path;

    private static IEnumerable<string> Spellings(ShapeItem item) =>
        from path in new[] { item.Path, FileOf(item), MeshFiles.Unzipped(FileOf(item)), ShapeFiles.Stem(FileOf(item)) }
        let parts = path.Split('/', '\\')
        from skipped in Enumerable.Range(0, parts.Length)
        select string.Join('/', parts[skipped..]);

    /// <summary>A table's columns under the shapes' names, and the keys of its rows that name no shape.</summary>
    private sealed record Keyed(ImmutableArray<Column> Columns, string[] Strays);
}
