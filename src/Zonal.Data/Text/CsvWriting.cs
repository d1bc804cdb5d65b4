using System.Buffers;
using System.Globalization;

namespace Zonal.Data;

internal static class CsvWriting
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\n\r");

    /// <summary>Numbers read back to the same bits, and a missing cell is empty.</summary>
    public static Fin<Unit> Write(Table table, TextWriter output) =>
        table
            .Settled()
            .Bind(settled =>
            {
                output.Write(string.Join(',', settled.Names.Select(Escaped)) + "\n");
                return settled
                    .Read(settled.Names)
                    .ForEach(batch =>
                    {
                        for (var row = 0; row < batch.Count; row++)
                        {
                            var line = string.Join(
                                ',',
                                batch.Columns.Select(column =>
                                    column.Type == ColumnType.Text ? Escaped(column.Text(row)) : column.Text(row)
                                )
                            );
                            // A row of missing cells would otherwise be a blank line, which readers skip.
                            output.Write((line.AsSpan().ContainsAnyExcept(',') ? line : "\"\"" + line) + "\n");
                        }
                    });
            });

    private static bool IsSignedNumber(string text) =>
        char.IsAsciiDigit(text[^1])
        && text[0] is '+' or '-'
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    // A spreadsheet runs a cell that begins with one of these as a formula; a leading apostrophe keeps it text.
    private static string? Escaped(string? text)
    {
        var inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsSignedNumber(text) ? "'" + text : text;
        return inert is ['#', ..] || inert.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{inert!.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }
}
