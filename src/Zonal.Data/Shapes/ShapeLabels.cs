namespace Zonal.Data;

/// <summary>The joined columns, with a row for each described shape.</summary>
internal sealed record ShapeLabels(ImmutableArray<Column> Columns)
{
    public static Fin<ShapeLabels> Of(Descriptors descriptors) =>
        descriptors.Source.Labels is not { } labels
            ? new ShapeLabels([])
            : from names in labels.Texts("shape")
              from columns in labels.Collect()
              let rowsOf = Enumerable.Range(0, names.Length).ToLookup(row => names[row])
              let rows = descriptors.Items.Select(item => rowsOf[item.Name].FirstOrDefault(-1)).ToArray()
              select new ShapeLabels([
                  .. columns
                    .Where(column => column.Name != "shape")
                    .Select(column => new Column(column.Name, column.Values.Take(rows))),
            ]);

    public Fin<Categories> Find(string name) =>
        Columns.IsEmpty
            ? new MentionError(
                name,
                $"the shapes have no labels; `join` a table with the columns `shape` and {Wording.Quoted(name)}"
            )
            : Table.Of(Columns).Find(name).Map(field => Categories.Of(Columns.First(column => column.Name == field.Name)));

    /// <summary>A result's own columns, then the labels. A label whose name is taken gains a prefix.</summary>
    public Table After(params IEnumerable<Column> own)
    {
        List<Column> all = [.. own];
        foreach (var label in Columns)
        {
            var name = label.Name;
            while (all.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                name = $"label_{name}";
            }
            all.Add(new(name, label.Values));
        }
        return Table.Of(all);
    }
}

/// <summary>A label as classes in ordinal order, and each shape's class: -1 where it has none.</summary>
internal sealed record Categories(string Name, string[] Classes, int[] Members)
{
    public static Categories Of(Column column)
    {
        string?[] texts = [.. Enumerable.Range(0, column.Values.Count).Select(column.Values.Text)];
        string[] classes = [.. texts.OfType<string>().Where(text => text != "").Distinct().Order(StringComparer.Ordinal)];
        return new(
            column.Name,
            classes,
            Array.ConvertAll(texts, text => Math.Max(-1, Array.BinarySearch(classes, text, StringComparer.Ordinal)))
        );
    }

    /// <summary>The shapes that have a class.</summary>
    public IEnumerable<int> Known => Enumerable.Range(0, Members.Length).Where(row => Members[row] >= 0);

    public string? this[int index] => index < 0 ? null : Classes[index];
}
