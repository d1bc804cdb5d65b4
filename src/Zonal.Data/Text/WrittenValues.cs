using System.Text;
using System.Text.Unicode;

namespace Zonal.Data;

/// <summary>Cells as a text file has them: stretches of UTF-8 in a shared buffer, parsed only when a stage needs them.</summary>
internal sealed class WrittenValues(byte[] buffer, (int Start, int Length)[] cells, Spelling spelling) : Values
{
    private delegate bool Parser<T>(ReadOnlySpan<byte> cell, out T value);

    public override int Count => cells.Length;

    public override ColumnType? Type => null;

    public Spelling Spelling => spelling;

    public ReadOnlySpan<byte> this[int row] => buffer.AsSpan(cells[row].Start, cells[row].Length);

    public static WrittenValues Of(Values values)
    {
        var cells = Numerics.Spans.Generate(values.Count, row => Encoding.UTF8.GetBytes(values.Text(row)?.Trim() ?? ""));
        return Packed(Array.ConvertAll(cells, cell => cell.Length), [.. cells.SelectMany(cell => cell)], Spelling.Plain);
    }

    /// <summary>Cells that lie end to end.</summary>
    public static WrittenValues Packed(int[] lengths, byte[] bytes, Spelling spelling)
    {
        var end = 0;
        return new(bytes, Array.ConvertAll(lengths, length => ((end += length) - length, length)), spelling);
    }

    public override string? Text(int row) => spelling.IsMissingText(this[row]) ? null : Encoding.UTF8.GetString(this[row]);

    public override bool IsMissing(int row) => spelling.IsMissing(this[row]);

    public override Values Take(int[] rows) =>
        new WrittenValues(buffer, Array.ConvertAll(rows, row => row < 0 ? default : cells[row]), spelling);

    public override Values Slice(int first, int count) => new WrittenValues(buffer, cells[first..(first + count)], spelling);

    public override Values Concat(IEnumerable<Values> pieces) =>
        throw new InvalidOperationException("Settle the column's type first.");

    public Fin<Values> Parse(ColumnType type, Func<int, Error> refuse) =>
        type switch
        {
            ColumnType.Number => Parse<double>(spelling.TryNumber, refuse),
            ColumnType.Integer => Parse<long?>(spelling.TryInteger, refuse),
            ColumnType.Boolean => Parse<bool?>(spelling.TryBoolean, refuse),
            ColumnType.Time => Parse<DateTime?>(spelling.TryTime, refuse),
            _ => Parse<string?>(TryText, refuse),
        };

    /// <summary>The narrowest type that holds every cell, or none if all are missing.</summary>
    public ColumnType[] Narrowest()
    {
        ColumnType? narrowest = null;
        for (var row = 0; row < Count && narrowest != ColumnType.Text; row++)
        {
            // Once a column has a fraction, another fraction needs only the one test.
            if (
                !(narrowest == ColumnType.Number && this[row].ContainsAny(".,"u8) && spelling.TryNumber(this[row], out _))
                && !IsMissing(row)
            )
            {
                var type = spelling.TypeOf(this[row]);
                narrowest = Field.Widest(narrowest ?? type, type);
            }
        }
        return narrowest is { } found ? [found] : [];
    }

    private bool TryText(ReadOnlySpan<byte> cell, out string? text)
    {
        text = spelling.IsMissingText(cell) ? null : Encoding.UTF8.GetString(cell);
        return Utf8.IsValid(cell);
    }

    private Fin<Values> Parse<T>(Parser<T> parse, Func<int, Error> refuse)
    {
        var parsed = new T[Count];
        for (var row = 0; row < parsed.Length; row++)
        {
            if (!parse(this[row], out parsed[row]))
            {
                return refuse(row);
            }
        }
        return new Values<T>(parsed);
    }
}
