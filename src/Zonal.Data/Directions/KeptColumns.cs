namespace Zonal.Data;

/// <summary>The columns of `keep=`. Their cells are passed on unread, so none of them can cost a point its row.</summary>
internal static class KeptColumns
{
    public static Fin<ImmutableArray<Field>> Of(Table table, PointColumns columns, ImmutableArray<string> placing) =>
        (columns.KeepAll ? table.Names.Except(placing) : columns.Keep)
            .Each(table.Find)
            .Map(fields => fields.DistinctBy(field => field.Name).ToImmutableArray());

    /// <summary>The same points with one more kept column, which says something of each row.</summary>
    public static Points Marked(this Points points, string name, Func<PointBatch, int, bool> mark)
    {
        Values<bool?> Marks(PointBatch batch) => new(Numerics.Spans.Generate(batch.Count, row => (bool?)mark(batch, row)));
        return points with
        {
            Kept = points.Kept.Add(new Field(name, ColumnType.Boolean)),
            Batches = points.Batches.Select(batch => batch with { Kept = batch.Kept.Add(Marks(batch)) }),
        };
    }

    /// <summary>A table's own columns, and then the kept ones. One whose name is taken gets the prefix `kept_`.</summary>
    public static ImmutableArray<Field> After(ImmutableArray<Field> fields, Points points)
    {
        foreach (var kept in points.Kept.Cast<Field>())
        {
            var name = kept.Name;
            while (fields.Any(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                name = $"kept_{name}";
            }
            fields = fields.Add(kept with { Name = name });
        }
        return fields;
    }
}
