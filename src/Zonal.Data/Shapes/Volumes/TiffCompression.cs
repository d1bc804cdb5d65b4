namespace Zonal.Data;

/// <summary>A lossless compression of TIFF's strips and tiles.</summary>
/// <param name="GreatestRatio">The most bytes that one packed byte can give.</param>
/// <param name="Unpack">Fills the second buffer from the first as far as that goes, and returns the bytes written.</param>
internal sealed record TiffCompression(long GreatestRatio, Func<byte[], Span<byte>, int> Unpack)
{
    private const int Clear = 256;
    private const int End = 257;
    private const int MostCodes = 4096;

    public static TiffCompression Of(long code) =>
        code switch
        {
            1 => new(1, (packed, plain) => new MemoryStream(packed).Read(plain)),
            5 => new(MostCodes, Lzw),
            8 or 32946 => new(ByteReader.GreatestRatio, Unpacking.Zlib),
            32773 => new(64, PackBits),
            50000 => new(1 << 15, Unpacking.Zstandard),
            _ => throw new MalformedFileException(
                $"its compression (TIFF code {code}) is not read; save it with none, LZW, Deflate, PackBits or Zstandard"
            ),
        };

    private static int PackBits(byte[] packed, Span<byte> plain)
    {
        var written = 0;
        for (var at = 0; at + 1 < packed.Length && written < plain.Length;)
        {
            var control = (sbyte)packed[at++];
            var count = Math.Min(Math.Abs((int)control) + 1, plain.Length - written);
            if (control >= 0)
            {
                count = Math.Min(count, packed.Length - at);
                packed.AsSpan(at, count).CopyTo(plain[written..]);
                (at, written) = (at + count, written + count);
            }
            else if (control != sbyte.MinValue)
            {
                plain.Slice(written, count).Fill(packed[at++]);
                written += count;
            }
        }
        return written;
    }

    // A new code stands for what the last one wrote and one byte more, so the table holds only places in the output.
    private static int Lzw(byte[] packed, Span<byte> plain)
    {
        Span<int> starts = stackalloc int[MostCodes + 1];
        var (written, next, held, bits) = (0, End, 0, 0);
        for (var at = 0; at < packed.Length && written < plain.Length; at++)
        {
            (held, bits) = ((held << 8) | packed[at], bits + 8);
            var width = Math.Min(12, int.Log2(next + 1) + 1);
            if (bits < width)
            {
                continue;
            }
            bits -= width;
            var code = (held >> bits) & ((1 << width) - 1);
            if (code == End)
            {
                break;
            }
            if (code == Clear)
            {
                next = End;
                continue;
            }
            if (code > next || next == MostCodes)
            {
                throw new InvalidDataException();
            }
            starts[++next] = written;
            if (code < Clear)
            {
                plain[written++] = (byte)code;
                continue;
            }
            for (var from = starts[code]; from <= starts[code + 1] && written < plain.Length; from++)
            {
                plain[written++] = plain[from];
            }
        }
        return written;
    }
}
