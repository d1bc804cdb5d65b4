using Microsoft.ML;
using Microsoft.ML.Data;
using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>Shapes as ML.NET's trainers take them: `shape`, the labels, and the vector of floats `Features`.</summary>
internal static class FeatureViews
{
    private const string Name = "Features";

    public static Fin<IDataView> Of(ShapeFeatures features) =>
        features.Labels.After(Column.Of("shape", features.Names)).ToDataView().Map(IDataView (labels) => new View(labels, features.Rows));

    private sealed class View : IDataView
    {
        private readonly IDataView labels;
        private readonly Matrix rows;

        public View(IDataView labels, Matrix rows)
        {
            var schema = new DataViewSchema.Builder();
            schema.AddColumns(labels.Schema);
            schema.AddColumn(Name, new VectorDataViewType(NumberDataViewType.Single, rows.Columns));
            (this.labels, this.rows, Schema) = (labels, rows, schema.ToSchema());
        }

        public bool CanShuffle => false;

        public DataViewSchema Schema { get; }

        public long? GetRowCount() => rows.Rows;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column>? columnsNeeded, Random? rand = null) =>
            new Cursor(Schema, labels.GetRowCursor(labels.Schema), rows);

        public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [GetRowCursor(columnsNeeded)];
    }

    private sealed class Cursor(DataViewSchema schema, DataViewRowCursor labels, Matrix rows) : DataViewRowCursor
    {
        public override long Position => labels.Position;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => labels.GetIdGetter();

        public override bool MoveNext() => labels.MoveNext();

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            column.Index < labels.Schema.Count
                ? labels.GetGetter<TValue>(column)
                : new ValueGetter<VBuffer<float>>(Read) as ValueGetter<TValue> ?? throw new InvalidOperationException($"Column '{Name}' is a vector of Single.");

        protected override void Dispose(bool disposing)
        {
            labels.Dispose();
            base.Dispose(disposing);
        }

        private void Read(ref VBuffer<float> vector)
        {
            var editor = VBufferEditor.Create(ref vector, rows.Columns);
            System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<double, float>(rows.Row((int)Position), editor.Values);
            vector = editor.Commit();
        }
    }
}
