using Parquet;
using Parquet.Schema;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>A Parquet file as a table. Only the columns that are asked for are decoded.</summary>
internal static class ParquetTable
{
    public static Fin<FileTable> Open(InputFile file, int part) =>
        With(
            file,
            "it",
            reader =>
            {
                var halves = ParquetColumns.MaskFloat16(reader);
                var fields = reader.Schema.Fields.ToArray();
                long[] groups = [.. reader.RowGroups.Select(group => group.RowCount)];
                var chunks = reader
                    .Metadata!.RowGroups.SelectMany(group => group.Columns.Select(chunk => chunk.MetaData))
                    .OfType<Parquet.Meta.ColumnMetaData>()
                    .ToLookup(chunk => chunk.PathInSchema[0]);
                var subjects = Array.ConvertAll(fields, field => Subject(field, chunks[field.Name]));
                return new FileTable(
                    file,
                    [.. fields.Select(field => Describe(field, halves.Contains(field.SchemaElement)))],
                    columns => Read(file, part, groups, subjects, columns),
                    [new("format", "parquet")]
                );
            }
        );

    public static Fin<ImmutableDictionary<string, string>> Metadata(InputFile file) =>
        With(file, "it", reader => reader.CustomMetadata.ToImmutableDictionary());

    private static string Subject(Parquet.Schema.Field field, IEnumerable<Parquet.Meta.ColumnMetaData> chunks) =>
        $"column {Wording.Quoted(field.Name)}, stored as {field.SchemaElement?.Type} "
        + $"with {string.Join(" and ", chunks.SelectMany(chunk => chunk.Encodings).Distinct())} encoding,";

    private static FileColumn Describe(Parquet.Schema.Field field, bool isFloat16) =>
        !isFloat16 && field is DataField { IsArray: false } flat && ParquetColumns.For(flat) is { } decoder
            ? new(field.Name, decoder.Type, () => new[] { decoder.Type })
            : new(
                field.Name,
                ColumnType.Text,
                () => new[] { ColumnType.Text },
                (
                    isFloat16 ? "its type, float16, is not supported"
                    : field is DataField { IsArray: false } other
                        ? $"its type, {(ParquetColumns.IsTimeOfDay(other) ? "time of day" : other.ClrType.Name)}, is not supported"
                    : "it is nested (a list, map or struct)"
                ) + "; leave it out with `select`"
            );

    private static IEnumerable<Func<Fin<Batch>>> Read(InputFile file, int part, long[] groups, string[] subjects, int[] columns)
    {
        var firstRow = 0L;
        for (var group = 0; group < groups.Length; firstRow += groups[group++])
        {
            var decoded = Workers.Map(
                columns,
                column =>
                    With(
                        file,
                        subjects[column],
                        reader =>
                        {
                            ParquetColumns.MaskFloat16(reader);
                            using var rows = reader.OpenRowGroupReader(group);
                            var field = (DataField)reader.Schema.Fields[column];
                            return ParquetColumns.For(field)!.Decode(rows, field, checked((int)groups[group]));
                        }
                    )
            );
            if (decoded.Each(outcome => outcome).Fails(out var values, out var error))
            {
                yield return () => error;
                yield break;
            }
            foreach (var rows in Flow.Batches((int)groups[group]))
            {
                var origin = Origin.InMemory(rows) with
                {
                    Source = file.Name,
                    Part = part,
                    FirstRow = firstRow + rows.Start.Value,
                };
                yield return () => Table.Slice(values, rows, origin);
            }
        }
    }

    private static Fin<T> With<T>(InputFile file, string subject, Func<ParquetReader, T> use) =>
        Disk.Guard<T>(
            file.Name,
            () =>
            {
                using var stream = file.Open();
                try
                {
                    return use(
                        ParquetReader
                            .CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true, UseBigDecimal = true })
                            .GetAwaiter()
                            .GetResult()
                    );
                }
                catch (ArgumentOutOfRangeException failure) when (failure.Message.Contains("DateTime", StringComparison.Ordinal))
                {
                    return Error.New(
                        $"{file.Name}: {subject} holds a time outside the years 1 to 9999; leave it out with `select`"
                    );
                }
                // The library signals a damaged or unsupported file with exceptions of many types.
                catch (Exception failure) when (failure is not OperationCanceledException)
                {
                    return Error.New(
                        $"{file.Name}: {subject} cannot be read as Parquet ({Wording.Printable(failure.Message.Split('\n')[0].Trim())}); "
                            + "get a fresh copy if the file is cut short or damaged, or else save it again with plainer types"
                    );
                }
            }
        );
}
