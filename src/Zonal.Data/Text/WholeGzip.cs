using System.IO.Compression;

namespace Zonal.Data;

/// <summary>
/// Decompresses gzip, and fails on a file that is cut short, which GZipStream takes for a shorter file. A gzip file may
/// be several members end to end, so the test is to append one: it decompresses only after a member that was whole.
/// </summary>
internal static class WholeGzip
{
    private static ReadOnlySpan<byte> Probe => "the end of a whole gzip file"u8;

    public static Stream Open(Stream file)
    {
        var (exhausted, finished) = (false, false);
        var source = file;
        var gzip = new GZipStream(
            new Reader(
                buffer =>
                {
                    var read = source.Read(buffer);
                    exhausted |= read == 0;
                    return read;
                },
                file
            ),
            CompressionMode.Decompress
        );
        return new Reader(
            buffer =>
            {
                var read = finished ? 0 : gzip.Read(buffer);
                // Where padding follows the last member, the decompressor stops by itself before the file's end.
                if (read == 0 && !finished && exhausted)
                {
                    (source, finished) = (new MemoryStream(ProbeMember()), true);
                    Span<byte> echo = stackalloc byte[Probe.Length];
                    gzip.ReadAtLeast(echo, echo.Length, throwOnEndOfStream: false);
                    return echo.SequenceEqual(Probe) ? 0 : throw new InvalidDataException();
                }
                return read;
            },
            gzip
        );
    }

    private static byte[] ProbeMember()
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal))
        {
            gzip.Write(Probe);
        }
        return member.ToArray();
    }

    private sealed class Reader(Func<Span<byte>, int> read, Stream owned) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(Span<byte> buffer) => buffer.IsEmpty ? 0 : read(buffer);

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            owned.Dispose();
            base.Dispose(disposing);
        }
    }
}
