namespace Zonal.Data;

/// <summary>Whole records in a buffer of their own, and the comments that stood among them.</summary>
internal sealed record Records(
    byte[] Buffer,
    List<(int Start, int Length)> Spans,
    List<long> Lines,
    List<(long Line, byte[] Text)> Comments
);

/// <summary>Cuts UTF-8 text into batches of records. Only this is sequential; cells are split and parsed on any thread.</summary>
internal static class RecordReader
{
    public const int MaxRecordBytes = 16 << 20;
    private const int FirstBufferBytes = 1 << 16;

    /// <summary>Skips blank lines, and every record that starts before <paramref name="firstLine"/>.</summary>
    public static IEnumerable<Fin<Records>> Read(Stream text, Splitter splitter, long firstLine, int batchRows, string source)
    {
        var (buffer, filled, ended, line) = (new byte[FirstBufferBytes], 0, false, 1L);
        for (var expected = 0; ;)
        {
            var (records, at) = (new Records(buffer, new(expected), new(expected), []), 0);
            while (records.Spans.Count < batchRows && at < MaxRecordBytes && !(ended && at == filled))
            {
                var length = splitter.RecordLength(buffer.AsSpan(at..filled), out var breaks);
                // A carriage return at the very end may be half of a line end.
                if (length < 0 || (!ended && at + length + 1 == filled))
                {
                    var unclosed = ended || length == Splitter.StrayQuote;
                    if (unclosed || filled - at > MaxRecordBytes)
                    {
                        yield return Error.New(
                            $"{source}, line {line}: "
                                + (
                                    unclosed
                                        ? "a quote opens here and never closes; close it, or double it if it is part of the text"
                                        : $"a row is longer than the limit of {MaxRecordBytes >> 20} MB; look for a quote that never closes"
                                )
                        );
                        yield break;
                    }
                    ended = Refill(text, ref buffer, ref filled);
                    continue;
                }
                var record = buffer.AsSpan(at, length);
                if (line >= firstLine && Splitter.IsComment(record))
                {
                    records.Comments.Add((line, record.ToArray()));
                }
                else if (line >= firstLine && !splitter.IsBlank(record))
                {
                    records.Spans.Add((at, length));
                    records.Lines.Add(line);
                }
                at += length + (buffer.AsSpan((at + length)..filled).StartsWith("\r\n"u8) ? 2 : 1);
                line += breaks + 1;
            }
            expected = records.Spans.Count;
            var full = buffer;
            var rest = buffer.AsSpan(at..filled);
            (buffer, filled) = (
                GC.AllocateUninitializedArray<byte>(Math.Max(at + (at / 8), rest.Length) + FirstBufferBytes),
                rest.Length
            );
            rest.CopyTo(buffer);
            yield return records with
            {
                Buffer = full,
            };
            if (ended && filled == 0)
            {
                yield break;
            }
        }
    }

    // Returns whether the text has ended; its last line is then given a line end.
    private static bool Refill(Stream text, ref byte[] buffer, ref int filled)
    {
        if (filled == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }
        var read = text.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
        filled += read;
        if (read == 0)
        {
            buffer[filled++] = (byte)'\n';
        }
        return read == 0;
    }
}
