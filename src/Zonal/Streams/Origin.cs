namespace Zonal;

/// <summary>Where a batch's rows came from, kept through every filter so that a message can name the place.</summary>
/// <param name="Source">The file as the pipeline names it, or empty for rows made in memory.</param>
/// <param name="Part">The file's position among those read.</param>
/// <param name="FirstRow">The rows before this batch in its file.</param>
/// <param name="Count">The rows now in the batch.</param>
/// <param name="Lines">For a text file, the line of each row now in the batch.</param>
/// <param name="Kept">Which of the rows as read remain, or null for all.</param>
internal sealed record Origin(string Source, int Part, long FirstRow, int Count, long[]? Lines = null, int[]? Kept = null)
{
    /// <summary>Set for a workbook, whose lines are the rows of this sheet.</summary>
    public string? Sheet { get; init; }

    public static Origin InMemory(Range rows) => new("", 0, rows.Start.Value, rows.End.Value - rows.Start.Value);

    /// <summary>Lines of a text file that are not rows of its table.</summary>
    public static Origin OfLines(string source, long[] lines) => new(source, 0, -1, lines.Length, lines);

    /// <summary>From 1, not counting a header.</summary>
    public long Row(int index) => FirstRow + AsRead(index) + 1;

    public long? Line(int index) => Lines?[index];

    public string Place(int index) =>
        (Source.Length > 0 ? $"{Wording.Printable(Source)}, " : "")
        + (
            Sheet is not null ? $"sheet {Wording.Quoted(Sheet)}, row {Line(index)}"
            : FirstRow < 0 ? $"line {Line(index)}"
            : $"row {Row(index)}" + (Line(index) is { } line ? $" (line {line})" : "")
        );

    public Origin Take(int[] rows) =>
        this with
        {
            Count = rows.Length,
            Lines = Lines is null ? null : Array.ConvertAll(rows, row => Lines[row]),
            Kept = Kept is null ? rows : Array.ConvertAll(rows, AsRead),
        };

    private int AsRead(int index) => Kept?[index] ?? index;
}
