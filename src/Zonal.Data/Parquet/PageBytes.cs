using System.Buffers;
using System.IO.Compression;
using Microsoft.Win32.SafeHandles;
using Parquet.Meta;

namespace Zonal.Data;

/// <summary>A page's bytes, uncompressed, in rented memory.</summary>
internal sealed class PageBytes : IDisposable
{
    private readonly byte[] memory;
    private readonly int length;

    public PageBytes(SafeFileHandle file, long offset, PageHeader header, CompressionCodec codec)
    {
        var stored = ArrayPool<byte>.Shared.Rent(header.StoredBytes);
        for (var filled = 0; filled < header.StoredBytes;)
        {
            filled += RandomAccess.Read(file, stored.AsSpan(filled..header.StoredBytes), offset + filled) is > 0 and var count
                ? count
                : throw new EndOfStreamException("it ends within a page");
        }
        if (codec == CompressionCodec.UNCOMPRESSED || header.IsStoredRaw || header.Bytes == header.LevelBytes)
        {
            (memory, length) = (stored, header.StoredBytes);
            return;
        }
        (memory, length) = (ArrayPool<byte>.Shared.Rent(header.Bytes), header.Bytes);
        Array.Copy(stored, memory, header.LevelBytes);
        var source = new ArraySegment<byte>(stored, header.LevelBytes, header.StoredBytes - header.LevelBytes);
        var target = memory.AsSpan(header.LevelBytes..length);
        var written =
            codec == CompressionCodec.SNAPPY ? FromSnappy(source, target)
            : codec == CompressionCodec.ZSTD ? FromZstd(source, target)
            : FromGzip(source, target);
        ArrayPool<byte>.Shared.Return(stored);
        if (written != target.Length)
        {
            throw new InvalidDataException("a page is not of its stated length");
        }
    }

    public ReadOnlySpan<byte> Span => memory.AsSpan(0, length);

    public static bool Reads(CompressionCodec codec) =>
        codec is CompressionCodec.UNCOMPRESSED or CompressionCodec.SNAPPY or CompressionCodec.ZSTD or CompressionCodec.GZIP;

    public void Dispose() => ArrayPool<byte>.Shared.Return(memory);

    // Apart, so that only the library in use is loaded.
    private static int FromSnappy(ReadOnlySpan<byte> source, Span<byte> target) => Snappier.Snappy.Decompress(source, target);

    private static int FromZstd(ReadOnlySpan<byte> source, Span<byte> target)
    {
        using var zstd = new ZstdSharp.Decompressor();
        return zstd.Unwrap(source, target);
    }

    private static int FromGzip(ArraySegment<byte> source, Span<byte> target)
    {
        using var gzip = new GZipStream(new MemoryStream(source.Array!, source.Offset, source.Count), CompressionMode.Decompress);
        return gzip.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
    }
}
