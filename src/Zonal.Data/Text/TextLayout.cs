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
    public const string UnitsReason = "the row under the header was taken for the columns' units";
    public const string TotalReason = "the row begins with `Total`, but was read as data";

    /// <summary>Titles that hold numbers. They are skipped, but the user should hear of them.</summary>
    public ImmutableArray<long> DoubtfulTitles { get; init; } = [];

    /// <summary>The line of units under the header, if there is one. It too is skipped and reported.</summary>
    public ImmutableArray<long> UnitLines { get; init; } = [];

    // On a tie the earlier one wins: a comma is the likeliest to stand inside cells.
    private static readonly byte[] Separators = "\t;|, "u8.ToArray();

    public static Fin<TextLayout> Detect(InputFile file, ReadOptions options) =>
        from samples in (options.Separator is { } given ? [(byte)given] : Separators).Each(separator =>
            TextSample.Of(file, options, new(separator))
        )
        let sample = Likeliest(samples, file)
        from _ in sample.Failure is { } failure ? Fin<Unit>.Fail(failure) : Outcomes.Done
        from __ in Outcomes.Require(sample.Rows.Length > 0, $"{file.Name} is empty; a table needs a header line and rows")
        from ___ in Outcomes.Require(
            sample.Width <= MaxColumns,
            $"{file.Name} has more than the limit of {Wording.Grouped(MaxColumns)} columns"
        )
        from layout in WithHeader(sample, line => $"{file.Name}, line {line}", options)
        from comma in options.DecimalComma is { } stated ? stated : UsesDecimalComma(sample, layout, file)
        select layout with
        {
            DecimalComma = comma,
        };

    private static TextSample Likeliest(ImmutableArray<TextSample> samples, InputFile file)
    {
        var tables = samples.Where(sample => sample.Width > 1 && sample.Agreement >= 0.5).ToArray();
        var delimited = tables.Where(sample => sample.Splitter.Separator != ' ').MaxBy(sample => sample.Agreement);
        // A quote that never closes is the fault to report, not a reason to try another separator.
        if (
            delimited is null
            && samples.FirstOrDefault(sample => sample.Failure is not null && sample.Splitter.Separator != ' ') is { } broken
        )
        {
            return broken;
        }
        // Names with spaces in a one-column CSV file are not a table of several columns.
        var blanks = tables.FirstOrDefault(sample =>
            sample.Splitter.Separator == ' ' && (sample.Agreement == 1 || !IsNamedCsv(file.Name))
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

    public static Fin<TextLayout> WithHeader(TextSample sample, Func<long, string> place, ReadOptions options)
    {
        var titles = CountTitles(sample, hasHeader: options.Columns.IsEmpty);
        var (line, cells) = sample.Rows[titles];
        var below = sample.Rows[(titles + 1)..];
        // A separator at the end of the line does not make a column, unless some row fills it.
        if (
            cells is [_, .., ""]
            && below.All(row => row.Cells.ElementAtOrDefault(cells.Length - 1) is null or "")
            && options.Columns.Length != cells.Length
        )
        {
            cells = cells[..^1];
        }
        var layout = new TextLayout(sample.Splitter, options.Columns, line, false, titles)
        {
            DoubtfulTitles = [.. sample.Rows[..titles].Where(row => row.Cells.Any(IsNumber)).Select(row => row.Line)],
        };
        Error Wrong(string why) => Error.New($"{place(line)}: {why}");
        if (!options.Columns.IsEmpty)
        {
            return options.Columns.Length == cells.Length
                ? layout
                : Wrong($"there are {Wording.Counted(cells.Length, "cell")}, but `columns` names {options.Columns.Length}");
        }
        var behindHash = sample.Comments.LastOrDefault(comment => comment.Line < line)?.Cells;
        if (behindHash?.Length == cells.Length && cells.Any(IsNumber))
        {
            return layout with { Names = Unique(behindHash) };
        }
        if (LooksLikeData(cells, below.FirstOrDefault()?.Cells ?? []) || (titles > 0 && cells.Any(IsNumber)))
        {
            return Wrong(
                $"numbers stand where the header should be; if there is none, name the {cells.Length} columns with `columns=[..]`"
            );
        }
        return cells.Any(cell => cell.Contains('\uFFFD'))
            ? Wrong("the header is not UTF-8; give `read` the file's encoding, such as `encoding=\"windows-1252\"`")
            : Beneath(layout, cells, below, place, options);
    }

    // The header may go on below its first line, with more names or with units.
    private static Fin<TextLayout> Beneath(
        TextLayout layout,
        string[] names,
        SampleRow[] below,
        Func<long, string> place,
        ReadOptions options
    ) =>
        SecondHeader.Of(names, below, options) switch
        {
            HeaderLine.Names => Beneath(
                layout with
                {
                    FirstLine = below[0].Line,
                    TitleLines = layout.TitleLines + 1,
                },
                [.. names.Zip(below[0].Cells, (upper, lower) => lower == "" ? upper : lower)],
                below[1..],
                place,
                options
            ),
            HeaderLine.Units => layout with { Names = Unique(names), FirstLine = below[0].Line + 1, UnitLines = [below[0].Line] },
            HeaderLine.Unclear when options.Invalid != InvalidRows.Skip => Error.New(
                $"{place(below[0].Line)}: words stand above the columns of numbers, as in a second header or a row of units; "
                    + $"keep one line of names, or if the words stand for no value, add them to `missing=[..]`; {Sifting.Advice}"
            ),
            _ => layout with { Names = Unique(names), FirstLine = layout.FirstLine + 1 },
        };

    private static int CountTitles(TextSample sample, bool hasHeader)
    {
        var rows = Array.ConvertAll(sample.Rows, row => row.Cells);
        var titles = Array.FindIndex(rows, row => row.Length == sample.Width);
        if (titles > 0 && hasHeader && rows[titles - 1] is { Length: > 1 } above)
        {
            // A line that is merely shorter or longer than the rest is a header whose rows are at fault, not a title.
            var endsDiffer =
                Math.Abs(above.Length - sample.Width) == 1 && (above.Length > sample.Width ? above : rows[titles])[^1] == "";
            titles -= endsDiffer || rows[titles].Any(IsNumber) ? 1 : 0;
        }
        // A spreadsheet pads a title, or headings that span several columns, with separators.
        while (
            sample.Width > 1
            && titles + 1 < rows.Length
            && !rows[titles + 1].Any(IsNumber)
            && IsPadded(rows[titles], rows[titles + 1])
        )
        {
            titles++;
        }
        return titles;

        static bool IsPadded(string[] row, string[] next) =>
            (row is [not "", _, ..] && row.Skip(1).All(cell => cell == ""))
            || (2 * row.Count(cell => cell == "") > row.Length && !next.Contains(""));
    }

    // Years may name columns, but fractions wherever the next row has numbers are a row of data.
    private static bool LooksLikeData(string[] cells, string[] next) =>
        cells.All(cell => cell == "" || IsNumber(cell))
        || (
            cells.Any(cell => IsNumber(cell) && cell.AsSpan().ContainsAny('.', ','))
            && cells.Select(IsNumber).SequenceEqual(next.Select(IsNumber))
        );

    private static Fin<bool> UsesDecimalComma(TextSample sample, TextLayout layout, InputFile file)
    {
        var cells = sample.Rows.Where(row => row.Line >= layout.FirstLine).SelectMany(row => row.Cells);
        var withComma = cells.Where(cell => MayBeNumber(cell) && cell.Contains(',') && CommaNumber().IsMatch(cell)).ToArray();
        return withComma.Length == 0 ? false : CommasAreDecimal(withComma, cells, sample, file);
    }

    private static Fin<bool> CommasAreDecimal(string[] withComma, IEnumerable<string> cells, TextSample sample, InputFile file)
    {
        var withPoint = cells.Where(cell => cell.Contains('.') && AnyNumber().IsMatch(cell));
        // Beside 8,55 the point in 1.200 marks thousands, and must not be read as 1.2.
        return !withPoint.All(Thousands().IsMatch) ? false
            : withComma.All(cell => Thousands().IsMatch(cell))
                ? sample.Splitter.Separator == ',' ? false
                    : Error.New(
                        $"{file.Name}: the comma in {Wording.Quoted(withComma[0])} could mark decimals or thousands; say `decimal=comma` or `decimal=point`"
                    )
            : true;
    }

    public static bool IsNumber(string cell) =>
        IsPlainNumber(cell) || (MayBeNumber(cell) && (AnyNumber().IsMatch(cell) || MarkedAngle().IsMatch(cell)));

    // These two settle the cells of most files, which are then spared loading the regular expressions.
    private static bool MayBeNumber(string cell) =>
        cell is [var first, ..] && (char.IsDigit(first) || "-+\u2212.,".Contains(first));

    private static bool IsPlainNumber(string cell)
    {
        var (digits, points) = (0, 0);
        foreach (var character in cell.AsSpan(cell.StartsWith('-') ? 1 : 0))
        {
            (digits, points) = char.IsAsciiDigit(character)
                ? (digits + 1, points)
                : (digits, points + (character == '.' ? 1 : 2));
        }
        return digits > 0 && points <= 1;
    }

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

    private static bool IsNamedCsv(string name) =>
        name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || name.EndsWith(".csv.gz", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+|-)?$")]
    private static partial Regex AnyNumber();

    // Not every typed angle: S1 and 6h may well name columns.
    [GeneratedRegex(@"^[-+\u2212]?\d+(:\d\d|([.,]\d+)?°)[\d\s.,:'""′″NSEW]*$")]
    private static partial Regex MarkedAngle();

    [GeneratedRegex(@"^[-+\u2212]?\d*,\d+([eE][-+]?\d+|-)?$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}-?$")]
    private static partial Regex Thousands();
}
