using System.IO.Compression;
using Parquet;
using Parquet.Schema;

namespace Zonal.Data;

internal static class ParquetWriting
{
    // A group is held several times over while it is encoded, so its size sets the memory that saving takes.
    private const int GroupCells = 400_000;

    /// <summary>Returns the number of rows. A missing value is written as null.</summary>
    public static Fin<long> Write(Table table, string path, IEnumerable<KeyValuePair<string, string>> metadata) =>
        from _ in Outcomes.Require(table.Fields.Length > 0, "a table with no columns cannot be saved")
        from settled in table.Settled()
        from rows in Disk.Guard(path, () => Replace(path, draft => WriteSettled(settled, draft, metadata)))
        select rows;

    // The table may be streaming from the very file that it replaces, and a failure must leave the old file whole.
    private static Fin<long> Replace(string path, Func<string, Fin<long>> write)
    {
        var draft = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "", "." + Path.GetRandomFileName());
        try
        {
            var rows = write(draft);
            if (rows.IsSucc)
            {
                File.Move(draft, path, overwrite: true);
            }
            return rows;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static Fin<long> WriteSettled(Table table, string path, IEnumerable<KeyValuePair<string, string>> metadata)
    {
        DataField[] fields = [.. table.Fields.Select(Describe)];
        using var stream = new FileStream(path, FileMode.Create, FileAccess.ReadWrite);
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Snappy,
            CompressionLevel = CompressionLevel.Fastest,
        };
        var writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options).GetAwaiter().GetResult();
        writer.CustomMetadata = metadata.ToDictionary();

        var (waiting, waitingRows, rows) = (new List<Batch>(), 0L, 0L);
        void Flush()
        {
            using var group = writer.CreateRowGroup();
            for (var i = 0; i < fields.Length; i++)
            {
                WriteColumn(group, fields[i], waiting[0].Columns[i].Concat(waiting.Skip(1).Select(batch => batch.Columns[i])))
                    .GetAwaiter()
                    .GetResult();
            }
            (waiting, waitingRows, rows) = ([], 0, rows + waitingRows);
        }

        return table
            .Read(table.Names)
            .ForEach(batch =>
            {
                waiting.Add(batch);
                if ((waitingRows += batch.Count) * fields.Length >= GroupCells)
                {
                    Flush();
                }
            })
            .Map(_ =>
            {
                if (waitingRows > 0)
                {
                    Flush();
                }
                writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
                stream.Flush(flushToDisk: true);
                return rows;
            });
    }

    private static DataField Describe(Field field) =>
        field.Declared switch
        {
            ColumnType.Number => new DataField<double?>(field.Name),
            ColumnType.Integer => new DataField<long?>(field.Name),
            ColumnType.Boolean => new DataField<bool?>(field.Name),
            ColumnType.Time => new DateTimeDataField(
                field.Name,
                DateTimeFormat.Timestamp,
                isAdjustedToUTC: true,
                DateTimeTimeUnit.Micros,
                isNullable: true
            ),
            _ => new DataField<string?>(field.Name, nullable: true),
        };

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, Values values) =>
        values switch
        {
            Values<double> numbers => group.WriteAsync<double>(
                field,
                Array.ConvertAll(numbers.Data, number => double.IsNaN(number) ? default(double?) : number)
            ),
            Values<long?> integers => group.WriteAsync<long>(field, integers.Data),
            Values<bool?> truths => group.WriteAsync<bool>(field, truths.Data),
            Values<DateTime?> times => group.WriteAsync<DateTime>(
                field,
                Array.ConvertAll(
                    times.Data,
                    time => time is { } known ? DateTime.SpecifyKind(known, DateTimeKind.Utc) : default(DateTime?)
                )
            ),
            _ => group.WriteAsync(field, values.As<string>()),
        };
}
