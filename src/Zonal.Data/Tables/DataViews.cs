using Microsoft.ML;
using Microsoft.ML.Data;

namespace Zonal.Data;

/// <summary>Tables as ML.NET's <see cref="IDataView"/>, and back. Both directions stream.</summary>
public static class DataViews
{
    /// <summary>
    /// IDataView has no missing integer or boolean, so such a column with a gap becomes a Double with NaN. Missing text
    /// is empty, and a missing time is the default DateTime. A cursor throws InvalidDataException if the rows fail to read.
    /// </summary>
    public static Fin<IDataView> ToDataView(this Table table) =>
        from settled in table.Settled()
        let gapless = settled
            .Fields.Where(field => field.Declared is ColumnType.Integer or ColumnType.Boolean)
            .Select(field => field.Name)
            .ToImmutableArray()
        from gaps in settled
            .Read(gapless)
            .Fold(
                ImmutableHashSet<string>.Empty,
                batch => [.. gapless.Where((_, i) => Enumerable.Range(0, batch.Count).Any(batch.Columns[i].IsMissing))],
                (a, b) => a.Union(b)
            )
        select (IDataView)new TableView(settled, gaps);

    /// <summary>A vector of fixed size becomes one column a slot: name_0, name_1 and so on. A name that is taken gains an underscore.</summary>
    public static Table ToTable(this IDataView view)
    {
        var slots = new Dictionary<string, ViewSlot>();
        foreach (var slot in view.Schema.Where(column => !column.IsHidden).SelectMany(ViewSlot.Of))
        {
            var name = slot.Field.Name;
            while (!slots.TryAdd(name, slot with { Field = slot.Field with { Name = name } }))
            {
                name += "_";
            }
        }
        return new(
            slots.Values.Select(slot => slot.Field),
            names => Flow.Of(Batches(view, [.. names.Select(name => slots[name])]))
        );
    }

    private static IEnumerable<Batch> Batches(IDataView view, ViewSlot[] slots)
    {
        using var cursor = view.GetRowCursor(slots.Select(slot => slot.Column).DistinctBy(column => column.Index));
        var gatherers = Array.ConvertAll(slots, slot => slot.Gather(cursor));
        for (var (firstRow, count) = (0L, Flow.BatchRows); count == Flow.BatchRows; firstRow += count)
        {
            for (count = 0; count < Flow.BatchRows && cursor.MoveNext(); count++)
            {
                Array.ForEach(gatherers, gatherer => gatherer.Take());
            }
            yield return new(new("", 0, firstRow, count), [.. gatherers.Select(gatherer => gatherer.Flush())]);
        }
    }

    private sealed class TableView(Table table, ImmutableHashSet<string> gaps) : IDataView
    {
        public bool CanShuffle => false;

        public DataViewSchema Schema { get; } =
            table
                .Fields.Aggregate(
                    new DataViewSchema.Builder(),
                    (builder, field) =>
                    {
                        builder.AddColumn(
                            field.Name,
                            (gaps.Contains(field.Name) ? ColumnType.Number : field.Declared) switch
                            {
                                ColumnType.Number => NumberDataViewType.Double,
                                ColumnType.Integer => NumberDataViewType.Int64,
                                ColumnType.Boolean => BooleanDataViewType.Instance,
                                ColumnType.Time => DateTimeDataViewType.Instance,
                                _ => TextDataViewType.Instance,
                            }
                        );
                        return builder;
                    }
                )
                .ToSchema();

        public long? GetRowCount() => null;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column>? columnsNeeded, Random? rand = null)
        {
            ImmutableArray<string> names = [.. (columnsNeeded ?? []).Select(column => column.Name)];
            return new Cursor(Schema, names, table.Read(names).Read().GetEnumerator());
        }

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random? rand = null
        ) => [GetRowCursor(columnsNeeded)];
    }

    private sealed class Cursor(DataViewSchema schema, ImmutableArray<string> active, IEnumerator<Fin<Batch>> batches)
        : DataViewRowCursor
    {
        private Batch current = new(Origin.InMemory(0..0), []);
        private int row;
        private long position = -1;

        public override long Position => position;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => active.Contains(column.Name);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)position, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            var i = active.IndexOf(column.Name);
            Delegate getter = column.Type.RawType switch
            {
                var type when type == typeof(long) => Getter(() => current.Columns[i].As<long?>()[row] ?? 0),
                var type when type == typeof(bool) => Getter(() => current.Columns[i].As<bool?>()[row] ?? false),
                var type when type == typeof(DateTime) => Getter(() => current.Columns[i].As<DateTime?>()[row] ?? default),
                var type when type == typeof(double) => Getter(() =>
                    current.Columns[i] switch
                    {
                        Values<long?> integers => integers.Data[row] ?? double.NaN,
                        Values<bool?> truths => truths.Data[row] switch
                        {
                            true => 1,
                            false => 0,
                            null => double.NaN,
                        },
                        var numbers => numbers.As<double>()[row],
                    }
                ),
                _ => Getter(() => current.Columns[i].Text(row).AsMemory()),
            };
            return i >= 0 && getter is ValueGetter<TValue> typed
                ? typed
                : throw new InvalidOperationException(
                    $"Column '{column.Name}' is not active, or is not of type {typeof(TValue).Name}."
                );
        }

        public override bool MoveNext()
        {
            for (row++; row >= current.Count; row = 0)
            {
                if (!batches.MoveNext())
                {
                    position = -1;
                    return false;
                }
                current = batches.Current.IfFail(error => throw new InvalidDataException(error.Message));
            }
            position++;
            return true;
        }

        protected override void Dispose(bool disposing)
        {
            batches.Dispose();
            base.Dispose(disposing);
        }

        private static ValueGetter<T> Getter<T>(Func<T> read) => (ref value) => value = read();
    }
}
