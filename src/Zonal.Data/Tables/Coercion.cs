using System.Text.RegularExpressions;

namespace Zonal.Data;

/// <summary>Reads a column as the type that a stage needs, or names the first cell that is not of that type.</summary>
internal static partial class Coercion
{
    public static Fin<Values> To(ColumnType type, Values values, string column, Origin origin) =>
        values.Type == type ? values
        : values is WrittenValues written ? written.Parse(type, row => Refusal(type, written, row, column, origin))
        : type == ColumnType.Text ? new Values<string?>(Numerics.Spans.Generate(values.Count, values.Text))
        : type == ColumnType.Number && values is Values<long?> integers
            ? new Values<double>(Array.ConvertAll(integers.Data, integer => integer ?? double.NaN))
        : To(type, WrittenValues.Of(values), column, origin);

    public static string Noun(ColumnType type) =>
        type switch
        {
            ColumnType.Number => "a number",
            ColumnType.Integer => "a whole number",
            ColumnType.Boolean => "true or false",
            ColumnType.Time => "a date or time",
            _ => "text",
        };

    public static string Cell(Origin origin, int row, string column) => $"{origin.Place(row)}, column {Wording.Quoted(column)}";

    private static string? NumberAdvice(string cell, Spelling spelling) =>
        Sexagesimal().IsMatch(cell)
            ? "only the angles of `directions`, `orbitNormals` and `angles` may be typed so; here write decimal degrees, with a sign and no unit"
        : Punctuated().IsMatch(cell)
            ? $"the file is read with a decimal {(spelling.DecimalComma ? "comma" : "point")}, which `decimal=` in `read` changes, and thousands must have no separator"
        : SignLast().IsMatch(cell) ? $"if it is negative, put the sign first, as in {Wording.Quoted($"-{cell[..^1]}")}"
        : null;

    [GeneratedRegex(@"^[-+\u2212]?\d[\d.]*(:\d|\s*°|\s*[NSEW]$|[hd ]\s*\d\d?[m ])")]
    private static partial Regex Sexagesimal();

    [GeneratedRegex(@"^[-+\u2212]?\d+([.,\s']\d+)+$")]
    private static partial Regex Punctuated();

    [GeneratedRegex(@"^\d+-$")]
    private static partial Regex SignLast();

    public static Error Refusal(ColumnType type, WrittenValues values, int row, string column, Origin origin) =>
        new RowError(
            origin.Row(row),
            $"{Wording.Quoted(column)} is not {(type == ColumnType.Text ? "UTF-8" : Noun(type))}",
            $"{Cell(origin, row, column)}: {Wording.Quoted(values.Text(row) ?? "")} "
                + type switch
                {
                    ColumnType.Text => "is not UTF-8; give `read` the file's encoding, such as `encoding=\"windows-1252\"`",
                    ColumnType.Time => "is not a date or time; write it year first, as in 2024-01-31 or 2024-01-31T12:00:00Z",
                    ColumnType.Number when NumberAdvice(values.Text(row) ?? "", values.Spelling) is { } advice =>
                        $"is not a number; {advice}",
                    _ =>
                        $"is not {Noun(type)}; correct the cell, or if it stands for no value, add it to `missing=[..]` in `read`",
                }
        );
}
