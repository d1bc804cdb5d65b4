using System.CommandLine;
using Zonal.Data;

namespace Zonal.Cli;

internal static class ShowCommand
{
    private const int RowsShown = 20;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A Parquet or text table." };
        var csv = new System.CommandLine.Option<bool>("--csv")
        {
            Description = "Prints every row as CSV, with numbers in full and missing values empty.",
        };
        var command = new Command("show", "Prints the first rows of a table.") { file, csv };
        command.SetAction(parsed =>
            (int)
                TableFiles
                    .Read(parsed.GetRequiredValue(file))
                    .Bind(table =>
                        parsed.GetValue(csv)
                            ? CsvWriting.Write(table, terminal.Output)
                            : Excerpt.Of(table, RowsShown).Map(excerpt => Print(excerpt, terminal.Output))
                    )
                    .Match(_ => ExitCode.Done, error => terminal.Fail(ExitCode.Failed, error))
        );
        return command;
    }

    // A single row, such as a summary, reads better down the page.
    private static Unit Print(Excerpt excerpt, TextWriter output)
    {
        string[][] lines =
            excerpt.TotalRows == 1
                ? [.. excerpt.Columns.Select((column, i) => new[] { column.Name, excerpt.Rows[0][i] })]
                :
                [
                    [.. excerpt.Columns.Select(column => column.Name)],
                    .. excerpt.Rows,
                ];
        var widths = Numerics.Spans.Generate(lines.FirstOrDefault()?.Length ?? 0, i => lines.Max(line => line[i].Length));
        foreach (var line in lines)
        {
            var cells = line.Select(
                (cell, i) =>
                    excerpt.TotalRows != 1 && excerpt.Columns[i].IsNumber ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i])
            );
            output.WriteLine(Wording.Printable(string.Join("  ", cells)).TrimEnd());
        }
        output.WriteLine($"\n{excerpt.Extent}{(excerpt.Rows.Length < excerpt.TotalRows ? " --csv prints all." : "")}");
        return Unit.Default;
    }
}
