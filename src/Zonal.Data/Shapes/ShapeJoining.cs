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
        from named in byName ? ByName(shapes, table, keys[0]) : table.Collect()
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
                unmatched.Count == 0
                    ? shapes.Warnings
                    : shapes.Warnings.Add(
                        $"{Wording.Counted(unmatched.Count, "shape")} {(kind == JoinKind.Left ? "kept, but" : "left out")}: the joined table has no row for {Wording.Listed(names.Where(unmatched.Contains), most: MostNamed)}"
                    ),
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

    // A shape answers to its name, and to any spelling of its file that no other shape shares.
    private static Fin<ImmutableArray<Column>> ByName(Shapes shapes, Table table, string key)
    {
        var names = shapes.Items.ToDictionary(item => item.Name, item => item.Name);
        foreach (
            var alias in shapes
                .Items.SelectMany(item => Spellings(item).Distinct(), (item, text) => (item.Name, Text: text))
                .GroupBy(alias => alias.Text)
                .Where(same => same.Count() == 1)
        )
        {
            names.TryAdd(alias.Key, alias.First().Name);
        }
        return from field in table.Find(key)
               from texts in table.Texts(key)
               from columns in table.Collect()
               select (ImmutableArray<Column>)
                   [
                       Column.Of(Key, texts.Select(text => names.GetValueOrDefault(text?.Replace('\\', '/') ?? ""))),
                    .. columns
                        .Where(column => column.Name != field.Name)
                        .Select(column => column.Name == Key ? new(Key + "_right", column.Values) : column),
                ];
    }

    private static IEnumerable<string> Spellings(ShapeItem item) =>
        from path in new[] { item.Path, MeshFiles.Unzipped(item.Path), Path.ChangeExtension(MeshFiles.Unzipped(item.Path), null) }
        let parts = path.Split('/', '\\')
        from skipped in Enumerable.Range(0, parts.Length)
        select string.Join('/', parts[skipped..]);
}
