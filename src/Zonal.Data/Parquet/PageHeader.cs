using Parquet.Meta;

namespace Zonal.Data;

/// <summary>What reading a page needs of its header. The field numbers are those of parquet.thrift.</summary>
internal sealed class PageHeader
{
    private const int MostDepth = 8;
    private readonly Stream stream;

    // By the struct's field in the header, or 0 for the header's own, and then by field.
    private readonly long[] numbers = new long[9 * 9];

    /// <summary>Leaves the stream at the page's first byte.</summary>
    public PageHeader(Stream stream)
    {
        this.stream = stream;
        ReadStruct(0, 0);
    }

    public PageType Type => (PageType)At(0, 1);

    public int Bytes => At(0, 2);

    public int StoredBytes => At(0, 3);

    public int Count => At(Details, 1);

    public Encoding Encoding => (Encoding)At(Details, IsSecondVersion ? 4 : 2);

    public bool IsSecondVersion => Type == PageType.DATA_PAGE_V2;

    /// <summary>The second version keeps the levels before the compressed part.</summary>
    public int LevelBytes => IsSecondVersion ? checked(At(Details, 5) + At(Details, 6)) : 0;

    public bool HasRunLevels => IsSecondVersion || (Encoding)At(Details, 3) == Encoding.RLE;

    public bool IsStoredRaw => IsSecondVersion && (ThriftType)At(Details, 7) == ThriftType.False;

    private int Details =>
        Type == PageType.DATA_PAGE ? 5
        : Type == PageType.DICTIONARY_PAGE ? 7
        : 8;

    private static InvalidDataException Damaged => new("a page's header is damaged");

    private int At(int parent, int field) =>
        numbers[(parent * 9) + field] is >= 0 and <= int.MaxValue and var number ? (int)number : throw Damaged;

    private void ReadStruct(long parent, int depth)
    {
        for (long head, field = 0; (head = Byte()) != (int)ThriftType.Stop;)
        {
            field = head >> 4 == 0 ? Integer() : field + (head >> 4);
            var type = (ThriftType)(head & 15);
            var number = type is ThriftType.True or ThriftType.False
                ? (long)type
                : ReadValue(type, depth == 0 && field > 0 ? field : -1, depth);
            if (parent is >= 0 and < 9 && field is > 0 and < 9)
            {
                numbers[(parent * 9) + field] = number;
            }
        }
    }

    private long ReadValue(ThriftType type, long parent, int depth)
    {
        switch (type)
        {
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                return Integer();
            case ThriftType.Byte or ThriftType.True or ThriftType.False:
                return Byte();
            case ThriftType.Double or ThriftType.Binary:
                stream.Seek(type == ThriftType.Double ? sizeof(double) : checked((uint)Varint()), SeekOrigin.Current);
                return 0;
            case ThriftType.Struct when depth < MostDepth:
                ReadStruct(parent, depth + 1);
                return 0;
            case ThriftType.List when depth < MostDepth:
                var head = Byte();
                for (
                    var left = head >> 4 == 15 ? Varint() : (ulong)(head >> 4);
                    left > 0 && stream.Position < stream.Length;
                    left--
                )
                {
                    ReadValue((ThriftType)(head & 15), -1, depth + 1);
                }
                return 0;
            default:
                throw Damaged;
        }
    }

    private long Integer() => Varint() is var zigzag ? (long)(zigzag >> 1) ^ -(long)(zigzag & 1) : 0;

    private ulong Varint()
    {
        var value = 0UL;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Byte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
        throw Damaged;
    }

    private int Byte() => stream.ReadByte() is >= 0 and var next ? next : throw Damaged;
}
