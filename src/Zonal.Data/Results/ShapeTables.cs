using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Data;

/// <summary>Shapes and their descriptors as flat tables.</summary>
internal static class ShapeTables
{
    public static Table Shapes(Shapes shapes) => Facts(ShapeSurvey.Of(shapes).Rows, shapes.Labels);

    public static Table Shapes(Descriptors descriptors) =>
        Facts([.. descriptors.Items.Select(item => (item.Name, item.Facts))], descriptors.Source.Labels);

    public static Table Rejected(ImmutableArray<Rejection> rejected) =>
        Table.Of(
            Column.Of("path", rejected.Select(item => item.Path)),
            Column.Of("reason", rejected.Select(item => item.Reason))
        );

    /// <summary>Null for shells, which have none.</summary>
    public static Table? Coefficients(Descriptors descriptors) =>
        descriptors.Items.Any(item => item.Radius is null)
            ? null
            : Streamed(
                descriptors,
                "value",
                item => item.Radius!.Values,
                [("degree", (_, i) => HarmonicIndex.Degree(i)), ("order", (_, i) => HarmonicIndex.Order(i))]
            );

    public static Table Spectrum(Descriptors descriptors)
    {
        (string, Func<Descriptor, int, int>) shell = ("shell", (item, i) => i / item.Amplitudes[0].Length),
            degree = ("degree", (item, i) => i % item.Amplitudes[0].Length);
        return Streamed(
            descriptors,
            "amplitude",
            item => [.. item.Amplitudes.SelectMany(row => row)],
            descriptors.Items.Any(item => item.Radius is null) ? [shell, degree] : [degree]
        );
    }

    /// <summary>A row for each shape. A fact that only some shapes have is missing for the others.</summary>
    public static Table Facts(ImmutableArray<(string Name, ImmutableArray<ShapeFact> Facts)> rows, Table? labels)
    {
        Column Gathered(ShapeFact fact)
        {
            var values = rows.Select(row => row.Facts.FirstOrDefault(own => own.Name == fact.Name, new("", double.NaN)).Value);
            return fact.IsFlag ? Column.Of(fact.Name, values.Select(value => double.IsNaN(value) ? (bool?)null : value != 0))
                : fact.IsCount ? Column.Of(fact.Name, values.Select(value => double.IsNaN(value) ? (long?)null : (long)value))
                : Column.Of(fact.Name, values);
        }
        return Labels(labels, rows.Select(row => row.Name))
            .After([
                Column.Of("shape", rows.Select(row => row.Name)),
                .. rows.SelectMany(row => row.Facts).DistinctBy(fact => fact.Name).Select(Gathered),
            ]);
    }

    // Labels are in memory, so reading them cannot fail; their first column is the shape.
    private static ShapeLabels Labels(Table? labels, IEnumerable<string> names)
    {
        if (labels?.Collect().ThrowIfFail() is not { } columns)
        {
            return new([]);
        }
        var places = columns[0].Values.As<string>().Select((name, row) => (name, row)).ToDictionary();
        int[] rows = [.. names.Select(name => places[name])];
        return new([.. columns.Skip(1).Select(column => new Column(column.Name, column.Values.Take(rows)))]);
    }

    // A row takes several times the room of its one number, so rows are made a batch at a time.
    private static Table Streamed(
        Descriptors descriptors,
        string name,
        Func<Descriptor, double[]> numbers,
        (string Name, Func<Descriptor, int, int> Of)[] indices
    )
    {
        var items = descriptors.Items;
        var each = items.IsEmpty ? 1 : numbers(items[0]).Length;
        var shapesInBatch = Math.Max(1, Flow.BatchRows / each);
        Batch Rows(Descriptor[] some, int batch) =>
            new(
                new("", 0, (long)batch * shapesInBatch * each, some.Length * each),
                [
                    new Values<string?>(Spans.Generate(some.Length * each, row => (string?)some[row / each].Name)),
                    .. indices.Select(index => new Values<long?>(
                        Spans.Generate(some.Length * each, row => (long?)index.Of(some[row / each], row % each))
                    )),
                    new Values<double>([.. some.SelectMany(numbers)]),
                ]
            );
        return Table.Computed(
            [
                new("shape", ColumnType.Text),
                .. indices.Select(index => new Field(index.Name, ColumnType.Integer)),
                new(name, ColumnType.Number),
            ],
            Flow.Of(items.Chunk(shapesInBatch).Select(Rows))
        );
    }
}
