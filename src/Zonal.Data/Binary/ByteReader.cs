namespace Zonal.Data;

/// <summary>Reads forward through a binary file, plain or gzipped. Positions count the unpacked bytes.</summary>
internal sealed class ByteReader : IDisposable
{
    // Deflate packs at most 1,032 bytes into one.
    public const long GreatestRatio = 1032;

    private readonly Stream stream;

    public ByteReader(InputFile file)
    {
        var plain = file.Open();
        IsGzipped = plain.ReadByte() == 0x1F && plain.ReadByte() == 0x8B;
        plain.Position = 0;
        GreatestLength = plain.Length * (IsGzipped ? GreatestRatio : 1);
        stream = IsGzipped ? WholeGzip.Open(plain) : plain;
    }

    public bool IsGzipped { get; }

    /// <summary>The length of a plain file, or the most that a gzipped one can unpack to.</summary>
    public long GreatestLength { get; }

    public long Position { get; private set; }

    /// <summary>For a reader that takes over from here, such as one of XML.</summary>
    public Stream Stream => stream;

    /// <summary>Fills the buffer unless the file ends, and returns the bytes read.</summary>
    public int ReadUpTo(Span<byte> buffer)
    {
        var count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        Position += count;
        return count;
    }

    public void Read(Span<byte> buffer)
    {
        if (ReadUpTo(buffer) < buffer.Length)
        {
            throw CutShort();
        }
    }

    /// <summary>A gzipped file can only move forward.</summary>
    public void MoveTo(long position)
    {
        if (position > GreatestLength)
        {
            throw CutShort();
        }
        if (!IsGzipped)
        {
            stream.Position = position;
            Position = position;
        }
        Span<byte> skipped = stackalloc byte[Position < position ? 1 << 15 : 0];
        while (Position < position)
        {
            Read(skipped[..(int)Math.Min(skipped.Length, position - Position)]);
        }
    }

    public void Dispose() => stream.Dispose();

    private static MalformedFileException CutShort() =>
        MalformedFileException.Damaged("the header claims more data than the file holds");
}
