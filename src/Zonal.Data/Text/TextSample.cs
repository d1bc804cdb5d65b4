using System.Text;

namespace Zonal.Data;

internal sealed record SampleRow(long Line, string[] Cells);

/// <summary>The first rows, as one separator splits them.</summary>
internal sealed record TextSample(Splitter Splitter, SampleRow[] Rows, SampleRow[] Comments, Error? Failure)
{
    private const int SampleRows = 200;

    /// <summary>The commonest number of cells; the greater, on a tie.</summary>
    public int Width { get; } = Commonest(Rows);

    public double Agreement => Rows.Count(row => row.Cells.Length == Width) / (double)Rows.Length;

    public static Fin<TextSample> Of(InputFile file, ReadOptions options, Splitter splitter) =>
        TextFile
            .Open(file, options.Encoding)
            .Map(opened =>
            {
                using var text = opened.Text;
                return Disk.Guard(file.Name, RecordReader.Read(text, splitter, 1, SampleRows, file.Name))
                    .First()
                    .Match(
                        records => new TextSample(splitter, RowsOf(records, splitter), CommentsOf(records, splitter), null),
                        failure => new TextSample(splitter, [], [], failure)
                    );
            });

    private static int Commonest(SampleRow[] rows)
    {
        var (counts, best) = (new Dictionary<int, int>(), 0);
        foreach (var row in rows)
        {
            var count = counts[row.Cells.Length] = counts.GetValueOrDefault(row.Cells.Length) + 1;
            best =
                count > counts.GetValueOrDefault(best) || (count == counts.GetValueOrDefault(best) && row.Cells.Length > best)
                    ? row.Cells.Length
                    : best;
        }
        return best;
    }

    private static SampleRow[] RowsOf(Records records, Splitter splitter) =>
        Numerics.Spans.Generate(
            records.Spans.Count,
            i => new SampleRow(
                records.Lines[i],
                Cells(splitter, records.Buffer.AsSpan(records.Spans[i].Start, records.Spans[i].Length).ToArray())
            )
        );

    private static SampleRow[] CommentsOf(Records records, Splitter splitter) =>
        Numerics.Spans.Generate(
            records.Comments.Count,
            i => new SampleRow(
                records.Comments[i].Line,
                Cells(splitter, records.Comments[i].Text.AsSpan().TrimStart((byte)'#').ToArray())
            )
        );

    private static string[] Cells(Splitter splitter, byte[] record)
    {
        var cells = new (int Start, int Length)[Math.Min(TextLayout.MaxColumns + 1, splitter.Split([.. record], []))];
        splitter.Split(record, cells);
        return Numerics.Spans.Generate(
            cells.Length,
            i => Encoding.UTF8.GetString(record, cells[i].Start, cells[i].Length).Trim()
        );
    }
}
