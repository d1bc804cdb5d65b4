using System.IO.Compression;

namespace Zonal.Data;

/// <summary>Each fills a buffer from a compressed block as far as that goes, and returns the bytes written.</summary>
internal static class Unpacking
{
    public static int Zlib(byte[] packed, Span<byte> plain) =>
        Drain(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress), plain);

    public static int Zstandard(byte[] packed, Span<byte> plain)
    {
        try
        {
            return Drain(new ZstdSharp.DecompressionStream(new MemoryStream(packed)), plain);
        }
        catch (ZstdSharp.ZstdException)
        {
            throw new InvalidDataException();
        }
    }

    private static int Drain(Stream stream, Span<byte> plain)
    {
        using (stream)
        {
            var count = stream.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false);
            // One more read reaches the checksum.
            stream.ReadByte();
            return count;
        }
    }
}
