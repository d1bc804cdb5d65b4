using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Parquet.Meta;
using Parquet.Schema;
using PhysicalType = Parquet.Meta.Type;

namespace Zonal.Data;

/// <summary>
/// Decodes the usual columns a page at a time: numbers, signed integers and text, plain or by a dictionary. Parquet.Net takes a
/// whole row group at once, so its memory is the writer's choice; it reads the other columns.
/// </summary>
internal abstract class PageDecoder
{
    /// <summary>Null unless every chunk of the column is of such a kind.</summary>
    public static PageDecoder? For(DataField field, IEnumerable<ColumnMetaData> chunks) =>
        !chunks.All(chunk => PageBytes.Reads(chunk.Codec) && chunk.Encodings.TrueForAll(Reads))
            ? null
            : (ParquetColumns.TypeOf(field), field.SchemaElement?.Type) switch
            {
                (ColumnType.Number, PhysicalType.DOUBLE) => new Typed<double>(Doubles, double.NaN),
                (ColumnType.Number, PhysicalType.FLOAT) => new Typed<double>(Floats, double.NaN),
                (ColumnType.Number, PhysicalType.INT32) => Decimals<int>(field.SchemaElement),
                (ColumnType.Number, PhysicalType.INT64) => Decimals<long>(field.SchemaElement),
                (ColumnType.Integer, PhysicalType.INT64) when field.ClrType == typeof(long) => new Typed<long?>(Longs, null),
                (ColumnType.Integer, PhysicalType.INT32) when field.ClrType != typeof(uint) => new Typed<long?>(Ints, null),
                (ColumnType.Text, PhysicalType.BYTE_ARRAY) => new Typed<string?>(Texts, null),
                _ => null,
            };

    public abstract Array Uninitialised(int count);

    public abstract Values AsValues(Array cells);

    public abstract Array Dictionary(ReadOnlySpan<byte> page, int count);

    /// <summary>Hands back a decoded page's memory.</summary>
    public abstract void Release(Array page);

    /// <summary>In rented memory, which may be longer than the header's count.</summary>
    public abstract Array Decode(ReadOnlySpan<byte> page, PageHeader header, bool isOptional, Array? dictionary);

    // RLE and BIT_PACKED are listed for the levels.
    private static bool Reads(Encoding encoding) =>
        encoding is Encoding.PLAIN or Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY or Encoding.RLE or Encoding.BIT_PACKED;

    private static void Doubles(ReadOnlySpan<byte> bytes, double[] cells, int count) =>
        MemoryMarshal.Cast<byte, double>(bytes)[..count].CopyTo(cells);

    private static void Floats(ReadOnlySpan<byte> bytes, double[] cells, int count)
    {
        var stored = MemoryMarshal.Cast<byte, float>(bytes);
        for (var i = 0; i < count; i++)
        {
            cells[i] = stored[i];
        }
    }

    // Where the digits and the power of ten are both exact doubles, their quotient is the nearest double.
    private static Typed<double>? Decimals<TStored>(SchemaElement element)
        where TStored : struct, IBinaryInteger<TStored>
    {
        var (scale, precision) = (
            element.LogicalType?.DECIMAL?.Scale ?? element.Scale ?? 0,
            element.LogicalType?.DECIMAL?.Precision ?? element.Precision
        );
        var power = Enumerable.Repeat(10.0, Math.Clamp(scale, 0, 15)).Aggregate(1.0, (a, b) => a * b);
        void Plain(ReadOnlySpan<byte> bytes, double[] cells, int count)
        {
            var stored = MemoryMarshal.Cast<byte, TStored>(bytes);
            for (var i = 0; i < count; i++)
            {
                cells[i] = double.CreateTruncating(stored[i]) / power;
            }
        }
        return scale is >= 0 and <= 15 && precision <= 15 ? new(Plain, double.NaN) : null;
    }

    private static void Longs(ReadOnlySpan<byte> bytes, long?[] cells, int count)
    {
        var stored = MemoryMarshal.Cast<byte, long>(bytes);
        for (var i = 0; i < count; i++)
        {
            cells[i] = stored[i];
        }
    }

    private static void Ints(ReadOnlySpan<byte> bytes, long?[] cells, int count)
    {
        var stored = MemoryMarshal.Cast<byte, int>(bytes);
        for (var i = 0; i < count; i++)
        {
            cells[i] = stored[i];
        }
    }

    private static void Texts(ReadOnlySpan<byte> bytes, string?[] cells, int count)
    {
        for (var i = 0; i < count; i++)
        {
            cells[i] = System.Text.Encoding.UTF8.GetString(Prefixed(ref bytes));
        }
    }

    // Takes bytes that follow their length.
    private static ReadOnlySpan<byte> Prefixed(scoped ref ReadOnlySpan<byte> bytes)
    {
        var taken = bytes.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(bytes));
        bytes = bytes[(sizeof(int) + taken.Length)..];
        return taken;
    }

    // Takes the definition levels off a page. Null if every cell is present.
    private static int[]? Levels(ref ReadOnlySpan<byte> page, PageHeader header, bool isOptional)
    {
        var runs = page[..header.LevelBytes];
        page = page[header.LevelBytes..];
        if (isOptional && !header.IsSecondVersion)
        {
            runs = header.HasRunLevels ? Prefixed(ref page) : throw new NotSupportedException("its levels are bit-packed");
        }
        return !isOptional || HybridRuns.IsAllOnes(runs, header.Count) ? null : HybridRuns.Decode(runs, 1, header.Count);
    }

    private sealed class Typed<T>(Action<ReadOnlySpan<byte>, T[], int> plain, T missing) : PageDecoder
    {
        public override Array Uninitialised(int count) => GC.AllocateUninitializedArray<T>(count);

        public override Values AsValues(Array cells) => new Values<T>((T[])cells);

        public override Array Dictionary(ReadOnlySpan<byte> page, int count)
        {
            var entries = new T[count <= page.Length ? count : throw new InvalidDataException("a dictionary is cut short")];
            plain(page, entries, count);
            return entries;
        }

        public override void Release(Array page) => ArrayPool<T>.Shared.Return((T[])page);

        public override Array Decode(ReadOnlySpan<byte> page, PageHeader header, bool isOptional, Array? dictionary)
        {
            var levels = Levels(ref page, header, isOptional);
            var (cells, present) = (ArrayPool<T>.Shared.Rent(header.Count), header.Count - levels.AsSpan().Count(0));
            if (header.Encoding == Encoding.PLAIN)
            {
                plain(page, cells, present);
            }
            else if (present > 0)
            {
                var entries =
                    header.Encoding is Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY && dictionary is not null
                        ? (T[])dictionary
                        : throw new InvalidDataException($"a page has the encoding {header.Encoding} and no dictionary");
                var indices = HybridRuns.Decode(page[1..], page[0], present);
                for (var i = 0; i < indices.Length; i++)
                {
                    cells[i] = entries[indices[i]];
                }
            }
            // The present cells are at the front, and move back to their rows.
            for (var row = header.Count - 1; row >= present; row--)
            {
                cells[row] = levels![row] == 0 ? missing : cells[--present];
            }
            return cells;
        }
    }
}
