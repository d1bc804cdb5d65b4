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
    public static Table? Coefficients(Descriptors descriptors)
    {
        if (descriptors.Items.Any(item => item.Method == ShapeMethod.Shells))
        {
            return null;
        }
        var count = descriptors.Items.IsEmpty ? 1 : HarmonicIndex.Count(descriptors.Items[0].Surface!.Degree);
        Func<int, Column>[] indices =
        [
            rows => Column.Of("axis", Spans.Generate(rows, i => ShapeFeatures.AxisNames[i / count])),
            rows => Column.Of("degree", Spans.Generate(rows, i => HarmonicIndex.Degree(i % count))),
            rows => Column.Of("order", Spans.Generate(rows, i => HarmonicIndex.Order(i % count))),
        ];
        return Streamed(
            descriptors,
            "value",
            item => item.Surface!.Row(),
            descriptors.Items.Any(item => item.Method == ShapeMethod.Surface) ? indices : indices[1..]
        );
    }

    public static Table Spectrum(Descriptors descriptors)
    {
        var count = descriptors.Items.IsEmpty ? 1 : descriptors.Items[0].Amplitudes[0].Length;
        Func<int, Column> shell = rows => Column.Of("shell", Spans.Generate(rows, i => i / count)),
            degree = rows => Column.Of("degree", Spans.Generate(rows, i => i % count));
        return Streamed(
            descriptors,
            "amplitude",
            item => [.. item.Amplitudes.SelectMany(row => row)],
            descriptors.Items.Any(item => item.Method == ShapeMethod.Shells) ? [shell, degree] : [degree]
        );
    }

    /// <summary>A row for each shape. A fact that only some shapes have is missing for the others.</summary>
    public static Table Facts(ImmutableArray<(string Name, ImmutableArray<ShapeFact> Facts)> rows, Table? labels)
    {
        var columns = new OrderedDictionary<string, (ShapeFact Fact, double[] Values)>();
        for (var row = 0; row < rows.Length; row++)
        {
            foreach (var fact in rows[row].Facts)
            {
                if (!columns.TryGetValue(fact.Name, out var column))
                {
                    columns[fact.Name] = column = (fact, new double[rows.Length]);
                    Array.Fill(column.Values, double.NaN);
                }
                column.Values[row] = fact.Value;
            }
        }
        static Column Typed(ShapeFact fact, double[] values) =>
            fact.IsFlag ? Column.Of(fact.Name, values.Select(value => double.IsNaN(value) ? (bool?)null : value != 0))
            : fact.IsCount ? Column.Of(fact.Name, values.Select(value => double.IsNaN(value) ? (long?)null : (long)value))
            : Column.Of(fact.Name, values);
        return Labels(labels, rows.Select(row => row.Name))
            .After([
                Column.Of("shape", rows.Select(row => row.Name)),
                .. columns.Values.Select(column => Typed(column.Fact, column.Values)),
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
        Func<int, Column>[] indices
    )
    {
        var items = descriptors.Items;
        var each = items.IsEmpty ? 1 : numbers(items[0]).Length;
        var shapesInBatch = Math.Max(1, Flow.BatchRows / each);
        // Every shape has the same indices, so full batches share their columns.
        var ofOne = Array.ConvertAll(indices, index => index(each));
        Values[] Indices(int shapes) => Array.ConvertAll(ofOne, one => one.Values.Concat(Enumerable.Repeat(one.Values, shapes - 1)));
        var full = new Lazy<Values[]>(() => Indices(shapesInBatch));
        Batch Rows(Descriptor[] some, int batch)
        {
            var names = new string?[some.Length * each];
            for (var i = 0; i < some.Length; i++)
            {
                Array.Fill(names, some[i].Name, i * each, each);
            }
            return new(
                new("", 0, (long)batch * shapesInBatch * each, names.Length),
                [
                    new Values<string?>(names),
                    .. some.Length == shapesInBatch ? full.Value : Indices(some.Length),
                    Values.Empty(ColumnType.Number).Concat(some.Select(item => new Values<double>(numbers(item)))),
                ]
            );
        }
        return Table.Computed(
            [
                new("shape", ColumnType.Text),
                .. ofOne.Select(index => new Field(index.Name, index.Values.Type!.Value)),
                new(name, ColumnType.Number),
            ],
            Flow.Of(items.Chunk(shapesInBatch).Index()).Select(chunk => Rows(chunk.Item, chunk.Index))
        );
    }
}
