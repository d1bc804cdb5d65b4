using System.Text;

namespace Zonal.Data;

/// <summary>The first rows, as one separator splits them.</summary>
internal sealed record TextSample(
    Splitter Splitter,
    (long Line, string[] Cells)[] Rows,
    (long Line, string[] Cells)[] Comments,
    Error? Failure
)
{
    private const int SampleRows = 200;

    /// <summary>The commonest number of cells; the greater, on a tie.</summary>
    public int Width { get; } =
        Rows.GroupBy(row => row.Cells.Length).OrderBy(same => same.Count()).ThenBy(same => same.Key).LastOrDefault()?.Key ?? 0;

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
                        records => new TextSample(
                            splitter,
                            [
                                .. records.Spans.Select(
                                    (span, i) =>
                                        (
                                            records.Lines[i],
                                            Cells(splitter, records.Buffer[span.Start..(span.Start + span.Length)])
                                        )
                                ),
                            ],
                            [
                                .. records.Comments.Select(comment =>
                                    (comment.Line, Cells(splitter, comment.Text.AsSpan().TrimStart((byte)'#').ToArray()))
                                ),
                            ],
                            null
                        ),
                        failure => new TextSample(splitter, [], [], failure)
                    );
            });

    private static string[] Cells(Splitter splitter, byte[] record)
    {
        var cells = new (int Start, int Length)[Math.Min(TextLayout.MaxColumns + 1, splitter.Split([.. record], []))];
        splitter.Split(record, cells);
        return Array.ConvertAll(cells, cell => Encoding.UTF8.GetString(record, cell.Start, cell.Length).Trim());
    }
}
