using System.Text;

namespace Zonal.Data;

/// <summary>A file's text as UTF-8 without a byte-order mark, however it was saved. Every reader of text starts here.</summary>
internal sealed record TextFile(Stream Text, string EncodingName, bool Gzipped)
{
    public static Fin<TextFile> Open(InputFile file, string? encoding = null) =>
        Disk.Guard(
            file.Name,
            () =>
            {
                var gzipped = Head(file, gzipped: false) is [0x1F, 0x8B, ..];
                return Decoding(file, Head(file, gzipped), encoding)
                    .Map(found =>
                    {
                        var bytes = Bytes(file, gzipped);
                        bytes.ReadExactly(new byte[found.MarkLength]);
                        return new TextFile(
                            found.Encoding is UTF8Encoding
                                ? bytes
                                : Encoding.CreateTranscodingStream(bytes, found.Encoding, Encoding.UTF8),
                            found.Encoding.WebName,
                            gzipped
                        );
                    });
            }
        );

    /// <summary>All of a small file.</summary>
    public static Fin<string> ReadAll(InputFile file, int maxBytes) =>
        Open(file)
            .Bind(opened =>
                Disk.Guard<string>(
                    file.Name,
                    () =>
                    {
                        using var text = opened.Text;
                        var bytes = GC.AllocateUninitializedArray<byte>(maxBytes + 1);
                        var content = bytes.AsSpan(0, text.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
                        return content.Length > maxBytes
                                ? Error.New($"{file.Name} is larger than the limit of {Wording.Grouped(maxBytes >> 10)} kB")
                            : System.Text.Unicode.Utf8.IsValid(content) ? Outcomes.Ok(Encoding.UTF8.GetString(content))
                            : Error.New($"{file.Name} is not UTF-8 or UTF-16; save it as UTF-8");
                    }
                )
            );

    private static Stream Bytes(InputFile file, bool gzipped) => gzipped ? WholeGzip.Open(file.Open()) : file.Open();

    private static byte[] Head(InputFile file, bool gzipped)
    {
        using var bytes = Bytes(file, gzipped);
        var head = new byte[512];
        return head[..bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private static Fin<(Encoding Encoding, int MarkLength)> Decoding(InputFile file, byte[] head, string? named) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Error.New(
                $"{file.Name} is a workbook or an archive, not text; save the sheet as CSV, or unpack the archive"
            ),
            [0x28, 0xB5, 0x2F, 0xFD, ..]
            or [0xFD, (byte)'7', (byte)'z', ..]
            or [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => Error.New(
                $"{file.Name} is compressed with zstd, xz or bzip2; unpack it, or compress it with gzip"
            ),
            _ when named is not null => Named(named).Map(encoding => (encoding, 0)),
            [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ when head.Contains((byte)0) => Error.New($"{file.Name} holds a zero byte, so it is a binary file, not text"),
            _ => (Encoding.UTF8, 0),
        };

    private static Fin<Encoding> Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            return Error.New(
                $"no encoding {Wording.Quoted(name)}; usual ones are `utf-8`, `utf-16`, `windows-1252` and `latin1`"
            );
        }
    }
}
