using System.Globalization;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using ConvertedType = Parquet.Meta.ConvertedType;

namespace Zonal.Data;

/// <summary>Reads one kind of Parquet column as one of Zonal's types.</summary>
internal sealed record ParquetDecoder(ColumnType Type, Func<ParquetRowGroupReader, DataField, int, Values> Decode);

internal static class ParquetColumns
{
    private static readonly Dictionary<Type, ParquetDecoder> Decoders = new()
    {
        [typeof(double)] = Of<double, double>(ColumnType.Number, value => value, double.NaN),
        [typeof(float)] = Of<float, double>(ColumnType.Number, value => value, double.NaN),
        [typeof(decimal)] = Of<decimal, double>(
            ColumnType.Number,
            value => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            double.NaN
        ),
        [typeof(BigDecimal)] = Of<BigDecimal, double>(
            ColumnType.Number,
            value =>
                double.Parse(
                    string.Create(CultureInfo.InvariantCulture, $"{value.UnscaledValue}e{-value.Scale}"),
                    CultureInfo.InvariantCulture
                ),
            double.NaN
        ),
        [typeof(long)] = Of<long, long?>(ColumnType.Integer, value => value, null),
        [typeof(int)] = Of<int, long?>(ColumnType.Integer, value => value, null),
        [typeof(short)] = Of<short, long?>(ColumnType.Integer, value => value, null),
        [typeof(sbyte)] = Of<sbyte, long?>(ColumnType.Integer, value => value, null),
        [typeof(ulong)] = Of<ulong, long?>(ColumnType.Integer, value => checked((long)value), null),
        [typeof(uint)] = Of<uint, long?>(ColumnType.Integer, value => value, null),
        [typeof(ushort)] = Of<ushort, long?>(ColumnType.Integer, value => value, null),
        [typeof(byte)] = Of<byte, long?>(ColumnType.Integer, value => value, null),
        [typeof(bool)] = Of<bool, bool?>(ColumnType.Boolean, value => value, null),
        [typeof(DateTime)] = Of<DateTime, DateTime?>(ColumnType.Time, value => value, null),
        [typeof(Guid)] = Of<Guid, string?>(ColumnType.Text, value => value.ToString(), null),
        [typeof(ReadOnlyMemory<char>)] = Of<ReadOnlyMemory<char>, string?>(ColumnType.Text, value => value.ToString(), null),
    };

    public static ParquetDecoder? For(DataField field) =>
        IsTimeOfDay(field)
            ? null
            : Decoders.GetValueOrDefault(field.ClrType == typeof(string) ? typeof(ReadOnlyMemory<char>) : field.ClrType);

    /// <summary>
    /// The library gives no schema at all for a file with a float16 column, so such columns are presented to it as plain bytes.
    /// Returns their elements.
    /// </summary>
    public static Parquet.Meta.SchemaElement[] MaskFloat16(ParquetReader reader)
    {
        var halves = reader.Metadata!.Schema.Where(element => element.LogicalType?.FLOAT16 is not null).ToArray();
        foreach (var element in halves)
        {
            element.LogicalType = null;
        }
        return halves;
    }

    /// <summary>The library hands these over as bare integers, whose unit varies from file to file.</summary>
    public static bool IsTimeOfDay(DataField field) =>
        field.SchemaElement
            is { LogicalType.TIME: not null }
                or { ConvertedType: ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS };

    // The library packs the present values at the front; the definition levels say which rows they belong to.
    private static ParquetDecoder Of<TStored, T>(ColumnType type, Func<TStored, T> convert, T missing)
        where TStored : struct =>
        new(
            type,
            (group, field, rows) =>
            {
                var stored = new TStored[rows];
                var levels = field.IsNullable ? new int[rows] : null;
                group
                    .ReadRawAsync(field, stored.AsMemory(), levels is null ? default(Memory<int>?) : levels, null)
                    .AsTask()
                    .GetAwaiter()
                    .GetResult();
                if (stored is T[] same && !levels.AsSpan().Contains(0))
                {
                    return new Values<T>(same);
                }
                var values = new T[rows];
                for (int row = 0, next = 0; row < rows; row++)
                {
                    values[row] = levels?[row] == 0 ? missing : convert(stored[next++]);
                }
                return new Values<T>(values);
            }
        );
}
