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

    public static int[] Decode(ReadOnlySpan<byte> bytes, int width, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 32);
        var (values, mask) = (new int[count], (1UL << width) - 1);
        for (var filled = 0; filled < count;)
        {
            var (length, isPacked) = Run(ref bytes);
            var run = values.AsSpan(filled, (int)Math.Min(length, count - filled));
            var (pending, bits, next, value) = (0UL, 0, 0, 0);
            for (var i = 0; i < (isPacked ? run.Length : 1); i++, pending >>= width, bits -= width)
            {
                for (; bits < width; bits += 8)
                {
                    pending |= (ulong)bytes[next++] << bits;
                }
                value = (int)(pending & mask);
                if (isPacked)
                {
                    run[i] = value;
                }
            }
            if (!isPacked)
            {
                run.Fill(value);
            }
            bytes = bytes[next..];
            filled += run.Length;
        }
        return values;
    }

    /// <summary>Whether levels of one bit are a single run of ones, as writers give a page with no nulls.</summary>
    public static bool IsAllOnes(ReadOnlySpan<byte> bytes, int count) =>
        count == 0 || (Run(ref bytes) is (var length, false) && length >= count && bytes[0] == 1);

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

    private static (long Length, bool IsPacked) Run(ref ReadOnlySpan<byte> bytes)
    {
        var head = 0U;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7, bytes = bytes[1..])
        {
            head |= (uint)((next = bytes[0]) & 0x7F) << shift;
        }
        return head % 2 == 1 ? ((long)(head / 2) * Group, true) : (head / 2, false);
    }

    private static int RunLength(ReadOnlySpan<int> values) =>
        values.IndexOfAnyExcept(values[0]) is >= 0 and var other ? other : values.Length;
}
