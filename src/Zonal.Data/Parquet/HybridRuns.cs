namespace Zonal.Data;

/// <summary>Parquet's encoding of levels and dictionary indices: runs of one value, between bit-packed groups of eight.</summary>
internal static class HybridRuns
{
    private const int Group = 8;

    public static byte[] Encode(ReadOnlySpan<int> values, int width)
    {
        var bytes = new List<byte>();
        while (!values.IsEmpty)
        {
            var packed = 0;
            while (packed < values.Length && RunLength(values[packed..]) < Group)
            {
                packed += Group;
            }
            var taken = packed > 0 ? Math.Min(packed, values.Length) : RunLength(values);
            ThriftWriter.Varint(bytes, packed > 0 ? ((ulong)packed / Group * 2) + 1 : (ulong)taken * 2);
            Pack(bytes, values[..(packed > 0 ? taken : 1)], width, packed > 0 ? packed / Group * width : (width + 7) / 8);
            values = values[taken..];
        }
        return [.. bytes];
    }

    /// <summary>Adds the values' low bits, the least significant first, and pads them with zeros to a number of bytes.</summary>
    public static void Pack(List<byte> bytes, ReadOnlySpan<int> values, int width, int length)
    {
        var (end, pending, bits) = (bytes.Count + length, 0UL, 0);
        foreach (var value in values)
        {
            for (pending |= (ulong)value << bits, bits += width; bits >= 8; bits -= 8, pending >>= 8)
            {
                bytes.Add((byte)pending);
            }
        }
        for (; bytes.Count < end; pending >>= 8)
        {
            bytes.Add((byte)pending);
        }
    }

    private static int RunLength(ReadOnlySpan<int> values) =>
        values.IndexOfAnyExcept(values[0]) is >= 0 and var other ? other : values.Length;
}
