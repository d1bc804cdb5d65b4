using static System.Buffers.Binary.BinaryPrimitives;

namespace Zonal.Data;

/// <summary>Numbers of one type that lie end to end, in either byte order.</summary>
internal readonly record struct PackedNumbers(StoredType Type, bool IsBigEndian)
{
    public int Size => StoredNumbers.Size(Type);

    public double At(ReadOnlySpan<byte> bytes, int offset)
    {
        var bits = Bits(bytes[offset..]);
        return Type switch
        {
            StoredType.Int8 => (sbyte)bits,
            StoredType.Int16 => (short)bits,
            StoredType.Int32 => (int)bits,
            StoredType.Int64 => (long)bits,
            StoredType.Single => BitConverter.UInt32BitsToSingle((uint)bits),
            StoredType.Double => BitConverter.UInt64BitsToDouble(bits),
            _ => (double)bits,
        };
    }

    public ulong Bits(ReadOnlySpan<byte> bytes) =>
        Size switch
        {
            1 => bytes[0],
            2 => IsBigEndian ? ReadUInt16BigEndian(bytes) : ReadUInt16LittleEndian(bytes),
            4 => IsBigEndian ? ReadUInt32BigEndian(bytes) : ReadUInt32LittleEndian(bytes),
            _ => IsBigEndian ? ReadUInt64BigEndian(bytes) : ReadUInt64LittleEndian(bytes),
        };

    /// <summary>Quick over zeros, which most of a mask is.</summary>
    public void Read(ReadOnlySpan<byte> bytes, Span<double> numbers)
    {
        var size = Size;
        bytes = bytes[..(size * numbers.Length)];
        numbers.Clear();
        var last = bytes.LastIndexOfAnyExcept((byte)0);
        for (var i = Math.Max(0, bytes.IndexOfAnyExcept((byte)0)) / size; i * size <= last; i++)
        {
            numbers[i] = At(bytes, i * size);
        }
    }
}
