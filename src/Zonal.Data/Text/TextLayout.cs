using System.Text;
using System.Text.RegularExpressions;

namespace Zonal.Data;

/// <summary>How a text table is laid out, as found from its first rows.</summary>
internal sealed partial record TextLayout(
    Splitter Splitter,
    ImmutableArray<string> Names,
    long FirstLine,
    bool DecimalComma,
    int TitleLines
)
{
    public const int MaxColumns = 100_000;
    private const int SampleRows = 200;

    // On a tie the earlier one wins: a comma is the likeliest to stand inside cells.
    private static readonly byte[] Separators = "\t;|, "u8.ToArray();

    public static Fin<TextLayout> Detect(InputFile file, ReadOptions options) =>
        from samples in (options.Separator is { } given ? [(byte)given] : Separators).Each(separator =>
            Sample.Of(file, options, new(separator))
        )
        let sample = Likeliest(samples, file)
        from _ in sample.Failure is { } failure ? Fin<Unit>.Fail(failure) : Outcomes.Done
        from __ in Outcomes.Require(sample.Rows.Length > 0, $"{file.Name} is empty; a table needs a header line and rows")
        from ___ in Outcomes.Require(
            sample.Width <= MaxColumns,
            $"{file.Name} has more than the limit of {Wording.Grouped(MaxColumns)} columns"
        )
        from layout in WithHeader(sample, file, options)
        from comma in options.DecimalComma is { } stated ? stated : UsesDecimalComma(sample, layout, file)
        select layout with
        {
            DecimalComma = comma,
        };

    private static Sample Likeliest(ImmutableArray<Sample> samples, InputFile file)
    {
        var tables = samples.Where(sample => sample.Width > 1 && sample.Agreement >= 0.5).ToArray();
        var delimited = tables.Where(sample => sample.Splitter.Separator != ' ').MaxBy(sample => sample.Agreement);
        // Names with spaces in a one-column CSV file are not a table of several columns.
        var blanks = tables.FirstOrDefault(sample =>
            sample.Splitter.Separator == ' '
            && (sample.Agreement == 1 || !file.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        );
        return (
                blanks?.Agreement == 1
                && delimited?.Agreement < 1
                && !blanks.Rows[0].Cells.Any(cell => cell.Contains((char)delimited.Splitter.Separator))
                    ? blanks
                    : delimited ?? blanks
            )
            ?? samples.FirstOrDefault(sample => sample.Splitter.Separator == ',')
            ?? samples[0];
    }

    private static Fin<TextLayout> WithHeader(Sample sample, InputFile file, ReadOptions options)
    {
        var titles = Array.FindIndex(sample.Rows, row => row.Cells.Length == sample.Width);
        // A first line that is merely shorter or longer than the rest is a header whose rows are at fault, not a title.
        if (
            titles > 0
            && options.Columns.IsEmpty
            && sample.Rows[titles].Cells.Any(IsNumber)
            && sample.Rows[titles - 1].Cells.Length > 1
        )
        {
            titles--;
        }
        // A spreadsheet pads a title with separators.
        while (
            sample.Width > 1
            && titles + 1 < sample.Rows.Length
            && sample.Rows[titles].Cells is [not "", .. var rest]
            && rest.All(cell => cell == "")
            && !sample.Rows[titles + 1].Cells.Any(IsNumber)
        )
        {
            titles++;
        }
        var (line, cells) = sample.Rows[titles];
        var behindHash = sample.Comments.LastOrDefault(comment => comment.Line < line).Cells;
        var layout = new TextLayout(sample.Splitter, options.Columns, line, false, titles);
        return !options.Columns.IsEmpty
            ? options.Columns.Length == cells.Length
                ? layout
                : Error.New(
                    $"{file.Name}, line {line}: there are {Wording.Counted(cells.Length, "cell")}, but `columns` names {options.Columns.Length}"
                )
            : behindHash?.Length == cells.Length && cells.Any(IsNumber)
                ? layout with
                {
                    Names = Unique(behindHash),
                }
                : cells.All(cell => cell == "" || IsNumber(cell)) || (titles > 0 && cells.Any(IsNumber))
                    ? Error.New(
                        $"{file.Name}, line {line}: numbers stand where the header should be; if there is none, name the {cells.Length} columns with `columns=[..]`"
                    )
                    : cells.Any(cell => cell.Contains('\uFFFD'))
                        ? Error.New(
                            $"{file.Name}, line {line}: the header is not UTF-8; give `read` the file's encoding, such as `encoding=\"windows-1252\"`"
                        )
                        : layout with
                        {
                            Names = Unique(cells),
                            FirstLine = line + 1,
                        };
    }

    private static Fin<bool> UsesDecimalComma(Sample sample, TextLayout layout, InputFile file)
    {
        var cells = sample.Rows.Where(row => row.Line >= layout.FirstLine).SelectMany(row => row.Cells).ToArray();
        var withComma = cells.Where(cell => CommaNumber().IsMatch(cell)).ToArray();
        return withComma.Length == 0 || cells.Any(cell => cell.Contains('.') && !cell.Contains(',') && IsNumber(cell)) ? false
            : withComma.All(cell => Thousands().IsMatch(cell))
                ? sample.Splitter.Separator == ',' ? false
                    : Error.New(
                        $"{file.Name}: the comma in {Wording.Quoted(withComma[0])} could mark decimals or thousands; say `decimal=comma` or `decimal=point`"
                    )
            : true;
    }

    private static bool IsNumber(string cell) => AnyNumber().IsMatch(cell);

    // A column with no name, or with the name of an earlier one, is named for its position.
    private static ImmutableArray<string> Unique(string[] names)
    {
        var taken = new System.Collections.Generic.HashSet<string>();
        return
        [
            .. names.Select(
                (name, i) =>
                {
                    var unique = name == "" ? $"column_{i + 1}" : name;
                    while (!taken.Add(unique))
                    {
                        unique += $"_{i + 1}";
                    }
                    return unique;
                }
            ),
        ];
    }

    [GeneratedRegex(@"^[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?$")]
    private static partial Regex AnyNumber();

    [GeneratedRegex(@"^[-+\u2212]?\d*,\d+([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();

    /// <summary>The first rows, as one separator splits them.</summary>
    private sealed record Sample(
        Splitter Splitter,
        (long Line, string[] Cells)[] Rows,
        (long Line, string[] Cells)[] Comments,
        Error? Failure
    )
    {
        /// <summary>The commonest number of cells; the greater, on a tie.</summary>
        public int Width { get; } =
            Rows.GroupBy(row => row.Cells.Length).OrderBy(same => same.Count()).ThenBy(same => same.Key).LastOrDefault()?.Key
            ?? 0;

        public double Agreement => Rows.Count(row => row.Cells.Length == Width) / (double)Rows.Length;

        public static Fin<Sample> Of(InputFile file, ReadOptions options, Splitter splitter) =>
            TextFile
                .Open(file, options.Encoding)
                .Map(opened =>
                {
                    using var text = opened.Text;
                    return Disk.Guard(file.Name, RecordReader.Read(text, splitter, 1, SampleRows, file.Name))
                        .First()
                        .Match(
                            records => new Sample(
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
                            failure => new Sample(splitter, [], [], failure)
                        );
                });

        private static string[] Cells(Splitter splitter, byte[] record)
        {
            var cells = new (int Start, int Length)[Math.Min(MaxColumns + 1, splitter.Split([.. record], []))];
            splitter.Split(record, cells);
            return Array.ConvertAll(cells, cell => Encoding.UTF8.GetString(record, cell.Start, cell.Length).Trim());
        }
    }
}
