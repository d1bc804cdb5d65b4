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
            reader =>
            {
                var halves = ParquetColumns.MaskFloat16(reader);
                var fields = reader.Schema.Fields.ToArray();
                long[] groups = [.. reader.RowGroups.Select(group => group.RowCount)];
                var chunks = reader
                    .Metadata!.RowGroups.SelectMany(group => group.Columns.Select(chunk => chunk.MetaData))
                    .OfType<Parquet.Meta.ColumnMetaData>()
                    .ToLookup(chunk => chunk.PathInSchema[0]);
                IColumnPass Pass(int column, int ahead) =>
                    fields[column] is DataField field
                    && chunks[field.Name].Select(chunk => chunk.NumValues).SequenceEqual(groups)
                    && PageDecoder.For(field, chunks[field.Name]) is { } decoder
                        ? new PagedColumn(file, decoder, field.IsNullable, chunks[field.Name], ahead)
                        : new WholeColumn(file, column);
                return new FileTable(
                    file,
                    [.. fields.Select(field => Describe(field, halves.Contains(field.SchemaElement)))],
                    columns =>
                        Read(file, part, groups, columns, Pass, column => Subject(fields[column], chunks[fields[column].Name])),
                    [new("format", "parquet")]
                );
            }
        );

    public static Fin<ImmutableDictionary<string, string>> Metadata(InputFile file) =>
        With(file, reader => reader.CustomMetadata.ToImmutableDictionary());

    public static ParquetReader Reader(Stream stream) =>
        ParquetReader
            .CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true, UseBigDecimal = true })
            .GetAwaiter()
            .GetResult();

    private static string Subject(Parquet.Schema.Field field, IEnumerable<Parquet.Meta.ColumnMetaData> chunks) =>
        $"column {Wording.Quoted(field.Name)}, stored as {field.SchemaElement?.Type} "
        + $"with {string.Join(" and ", chunks.SelectMany(chunk => chunk.Encodings).Distinct())} encoding,";

    private static FileColumn Describe(Parquet.Schema.Field field, bool isFloat16) =>
        !isFloat16 && field is DataField { IsArray: false } flat && ParquetColumns.TypeOf(flat) is { } type
            ? new(field.Name, type, () => new[] { type })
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

    private static IEnumerable<Func<Fin<Batch>>> Read(
        InputFile file,
        int part,
        long[] groups,
        int[] columns,
        Func<int, int, IColumnPass> open,
        Func<int, string> subject
    )
    {
        var passes = new IColumnPass?[columns.Length];
        Fin<T> Guarded<T>(int i, Func<IColumnPass, T> use) =>
            Guard(
                file,
                () => subject(columns[i]),
                () => use(passes[i] ??= open(columns[i], Math.Max(1, Workers.Limit / columns.Length)))
            );
        Fin<Unit> Begin(int group, int i) =>
            Guarded(
                i,
                pass =>
                {
                    pass.Begin(group);
                    return Unit.Default;
                }
            );
        try
        {
            for (var (group, firstRow) = (0, 0L); group < groups.Length; group++)
            {
                if (Workers.Map(columns.Length, i => Begin(group, i)).Each(outcome => outcome).Fails(out _, out var error))
                {
                    yield return () => error;
                    yield break;
                }
                for (var end = firstRow + groups[group]; firstRow < end; firstRow = Math.Min(end, firstRow + Flow.BatchRows))
                {
                    var origin = new Origin(file.Name, part, firstRow, (int)Math.Min(Flow.BatchRows, end - firstRow));
                    var batch = Outcomes
                        .Each(columns.Length, i => Guarded(i, pass => pass.Take(origin.Count)))
                        .Map(values => new Batch(origin, values));
                    yield return () => batch;
                    if (batch.IsFail)
                    {
                        yield break;
                    }
                }
            }
        }
        finally
        {
            Array.ForEach(passes, pass => pass?.Dispose());
        }
    }

    private static Fin<T> With<T>(InputFile file, Func<ParquetReader, T> use) =>
        Disk.Guard(
            file.Name,
            () =>
            {
                using var stream = file.Open();
                return Guard(file, () => "it", () => use(Reader(stream)));
            }
        );

    private static Fin<T> Guard<T>(InputFile file, Func<string> subject, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentOutOfRangeException failure) when (failure.Message.Contains("DateTime", StringComparison.Ordinal))
        {
            return Error.New($"{file.Name}: {subject()} holds a time outside the years 1 to 9999; leave it out with `select`");
        }
        // A damaged or unsupported file is signalled by exceptions of many types.
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return Error.New(
                $"{file.Name}: {subject()} cannot be read as Parquet ({Wording.Printable(failure.Message.Split('\n')[0].Trim())}); "
                    + "get a fresh copy if the file is cut short or damaged, or else save it again with plainer types"
            );
        }
    }
}
