namespace Zonal.Data;

/// <summary>Measured radii: a row for each shape and direction, in any order.</summary>
/// <param name="Names">In the order first met.</param>
/// <param name="Rows">The directions, with the radius as their value and the shape's number as their weight.</param>
internal sealed record RadiusTables(ImmutableArray<string> Names, Flow<PointBatch> Rows)
{
    public const int MostRows = 50_000_000;

    public static Fin<RadiusTables> Of(Table table, string shape, DirectionColumns columns) =>
        from key in table.Find(shape)
        from fields in columns.Columns.Add(columns.Value!).Each(table.Find)
        from _ in Outcomes.Require(
            !fields.Contains(key),
            $"{Wording.Quoted(key.Name)} cannot both name the shapes and measure them"
        )
        from batches in table
            .ReadAs([(key.Name, ColumnType.Text)])
            .Select(batch => (batch.Count, Names: batch.Columns[0].As<string?>().OfType<string>().Distinct().ToArray()))
            .Collect()
        from __ in Outcomes.Require(
            batches.Sum(batch => (long)batch.Count) <= MostRows,
            $"the table is past the limit of {Wording.Grouped(MostRows)} radii; split it with `filter`"
        )
        let names = batches.SelectMany(batch => batch.Names).Distinct().ToImmutableArray()
        from ___ in Outcomes.Require(!names.IsEmpty, $"the table has no row with a {Wording.Quoted(key.Name)}")
        from points in Numbered(table, key.Name, names, [.. fields.Select(field => field.Name).Distinct()])
            .Directions(columns with { Weight = key.Name, Axial = false })
        select new RadiusTables(names, points.Batches);

    /// <summary>Each shape is a cloud about the origin. All are held in memory.</summary>
    public Fin<ImmutableArray<ShapeItem>> Items()
    {
        var clouds = Numerics.Spans.Generate(Names.Length, _ => new List<double>());
        var (faults, sources) = (new string?[Names.Length], new string?[Names.Length]);
        void Gather(PointBatch batch)
        {
            for (var row = 0; row < batch.Count; row++)
            {
                var (shape, radius) = ((int)batch.Weights![row], batch.Values![row]);
                clouds[shape].AddRange([radius * batch.X[row], radius * batch.Y[row], radius * batch.Z[row]]);
                sources[shape] ??= batch.Origin.Source;
                faults[shape] ??=
                    radius > 0
                        ? null
                        : $"{batch.Origin.Place(row)}: the radius {Wording.Exact(radius)} is not positive; correct the cell, or leave it empty";
            }
        }
        ShapeItem Item(string name, int shape)
        {
            Fin<Shape> cloud =
                faults[shape] is { } fault ? Error.New(fault)
                : clouds[shape].Count == 0 ? Error.New("every row of it has a missing cell")
                : Solids.Cloud(new([.. clouds[shape]], []), default);
            clouds[shape] = [];
            return new(name, sources[shape] is [_, ..] source ? $"{source}#{name}" : name, () => cloud);
        }
        return Rows.ForEach(Gather).Map(_ => Names.Select(Item).ToImmutableArray());
    }

    private static Table Numbered(Table table, string key, ImmutableArray<string> names, string[] others)
    {
        var numbers = names.Select((name, i) => (name, (double)i)).ToDictionary();
        Values Number(Values texts) =>
            new Values<double>(
                Array.ConvertAll(
                    texts.As<string?>(),
                    name => name is null ? double.NaN : numbers.GetValueOrDefault(name, double.NaN)
                )
            );
        return Table.Computed(
            [.. others.Prepend(key).Select(name => new Field(name, ColumnType.Number))],
            table
                .ReadAs([(key, ColumnType.Text), .. others.Select(name => (name, ColumnType.Number))])
                .Select(batch => batch.WithColumns(batch.Columns.SetItem(0, Number(batch.Columns[0]))))
        );
    }
}
