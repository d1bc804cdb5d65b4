using Parquet;
using Parquet.Schema;

namespace Zonal.Data;

/// <summary>A pass that has Parquet.Net decode each row group whole.</summary>
internal sealed class WholeColumn(InputFile file, int column) : IColumnPass
{
    private readonly FileStream stream = file.Open();
    private ParquetReader? reader;
    private Values? cells;
    private int used;

    public void Begin(int group)
    {
        if (reader is null)
        {
            ParquetColumns.MaskFloat16(reader = ParquetTable.Reader(stream));
        }
        using var rows = reader.OpenRowGroupReader(group);
        var field = (DataField)reader.Schema.Fields[column];
        (cells, used) = (ParquetColumns.Decode(rows, field, checked((int)rows.RowCount)), 0);
    }

    public Values Take(int rows) => cells!.Slice((used += rows) - rows, rows);

    public void Dispose() => stream.Dispose();
}
