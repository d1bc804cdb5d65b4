using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using ConvertedType = Parquet.Meta.ConvertedType;

namespace Zonal.Data;

/// <summary>The kinds of Parquet column that Zonal reads, and how Parquet.Net decodes each.</summary>
internal static class ParquetColumns
{
    /// <summary>Null for a column that cannot be read.</summary>
    public static ColumnType? TypeOf(DataField field) =>
        IsTimeOfDay(field)
            ? null
            : field.ClrType.Name switch
            {
                nameof(Double) or nameof(Single) or nameof(Decimal) or nameof(BigDecimal) => ColumnType.Number,
                nameof(Int64) or nameof(Int32) or nameof(Int16) or nameof(SByte) => ColumnType.Integer,
                nameof(UInt64) or nameof(UInt32) or nameof(UInt16) or nameof(Byte) => ColumnType.Integer,
                nameof(Boolean) => ColumnType.Boolean,
                nameof(DateTime) => ColumnType.Time,
                nameof(Guid) or nameof(String) => ColumnType.Text,
                _ => field.ClrType == typeof(ReadOnlyMemory<char>) ? ColumnType.Text : null,
            };

    public static Values Decode(ParquetRowGroupReader group, DataField field, int rows)
    {
        Values Numbers<TStored>(Func<TStored, double> convert)
            where TStored : struct => Read(group, field, rows, convert, double.NaN);
        Values Integers<TStored>()
            where TStored : struct, IBinaryInteger<TStored> =>
            Read<TStored, long?>(group, field, rows, value => long.CreateChecked(value), null);
        static double Parsed(FormattableString digits) =>
            double.Parse(FormattableString.Invariant(digits), CultureInfo.InvariantCulture);
        return field.ClrType.Name switch
        {
            nameof(Double) => Numbers<double>(value => value),
            nameof(Single) => Numbers<float>(value => value),
            nameof(Decimal) => Numbers<decimal>(value => Parsed($"{value}")),
            nameof(BigDecimal) => Numbers<BigDecimal>(value => Parsed($"{value.UnscaledValue}e{-value.Scale}")),
            nameof(Int64) => Integers<long>(),
            nameof(Int32) => Integers<int>(),
            nameof(Int16) => Integers<short>(),
            nameof(SByte) => Integers<sbyte>(),
            nameof(UInt64) => Integers<ulong>(),
            nameof(UInt32) => Integers<uint>(),
            nameof(UInt16) => Integers<ushort>(),
            nameof(Byte) => Integers<byte>(),
            nameof(Boolean) => Read<bool, bool?>(group, field, rows, value => value, null),
            nameof(DateTime) => Read<DateTime, DateTime?>(group, field, rows, value => value, null),
            nameof(Guid) => Read<Guid, string?>(group, field, rows, value => value.ToString(), null),
            _ => Read<ReadOnlyMemory<char>, string?>(group, field, rows, value => value.ToString(), null),
        };
    }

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
    private static Values<T> Read<TStored, T>(
        ParquetRowGroupReader group,
        DataField field,
        int rows,
        Func<TStored, T> convert,
        T missing
    )
        where TStored : struct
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
            return new(same);
        }
        var values = new T[rows];
        for (int row = 0, next = 0; row < rows; row++)
        {
            values[row] = levels?[row] == 0 ? missing : convert(stored[next++]);
        }
        return new(values);
    }
}
