using System.Buffers;
using System.Globalization;
using System.Text;
using csFastFloat;

namespace Zonal.Data;

/// <summary>How a text file spells its values. Each parser accepts a missing cell, and gives the missing value for it.</summary>
internal sealed class Spelling(bool decimalComma, IEnumerable<string> missing)
{
    private static readonly byte[][] UsualMissing = Bytes([
        "NA",
        "N/A",
        "#N/A",
        "NaN",
        "null",
        "None",
        "<NA>",
        "NaT",
        "-",
        "--",
        ".",
    ]);
    private static readonly byte[][] Infinities = Bytes(["inf", "infinity"]);
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd",
        "yyyy/MM/dd",
        "yyyy/MM/dd H:mm:ss.FFFFFFFK",
        "yyyy/MM/dd H:mmK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd H:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd H:mmK",
    ];

    private readonly byte[][] named = Bytes(missing);

    // So that missing=[-999] also covers -999.00.
    private readonly double[] namedNumbers =
    [
        .. missing
            .Select(text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
            )
            .Where(double.IsFinite),
    ];

    public bool DecimalComma => decimalComma;

    public static Spelling Plain { get; } = new(decimalComma: false, []);

    /// <summary>In a text column NA may be Namibia, so only an empty cell and the user's own spellings are missing.</summary>
    public bool IsMissingText(ReadOnlySpan<byte> cell) => cell.IsEmpty || IsAmong(cell, named);

    public bool IsMissing(ReadOnlySpan<byte> cell) =>
        IsMissingText(cell)
        || IsAmong(cell, UsualMissing)
        || (namedNumbers.Length > 0 && TryPresentNumber(cell, out var number) && namedNumbers.Contains(number));

    public ColumnType TypeOf(ReadOnlySpan<byte> cell) =>
        // Codes such as 007, and identifiers too long for 64 bits, would be changed by reading them as numbers.
        !cell.ContainsAnyExcept(Digits) && ((cell.Length > 1 && cell[0] == '0') || !TryInteger(cell, out _))
            ? ColumnType.Text
        : TryInteger(cell, out _) ? ColumnType.Integer
        : TryNumber(cell, out _) ? ColumnType.Number
        : TryBoolean(cell, out _) ? ColumnType.Boolean
        : TryTime(cell, out _) ? ColumnType.Time
        : ColumnType.Text;

    public bool TryNumber(ReadOnlySpan<byte> cell, out double number)
    {
        if (TryPresentNumber(cell, out number) && (namedNumbers.Length == 0 || !namedNumbers.Contains(number)))
        {
            return true;
        }
        number = double.NaN;
        return IsMissing(cell);
    }

    public bool TryInteger(ReadOnlySpan<byte> cell, out long? integer)
    {
        var absent = IsMissing(cell);
        integer =
            !absent && long.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var parsed)
                ? parsed
                : null;
        return absent || integer is not null;
    }

    public bool TryBoolean(ReadOnlySpan<byte> cell, out bool? truth)
    {
        truth =
            Ascii.EqualsIgnoreCase(cell, "true"u8) ? true
            : Ascii.EqualsIgnoreCase(cell, "false"u8) ? false
            : null;
        return truth is not null || IsMissing(cell);
    }

    public bool TryTime(ReadOnlySpan<byte> cell, out DateTime? time)
    {
        const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        time =
            cell.Length is >= 10 and <= 40
            && cell[4] is (byte)'-' or (byte)'/'
            && DateTime.TryParseExact(
                Encoding.UTF8.GetString(cell),
                TimeFormats,
                CultureInfo.InvariantCulture,
                AsUtc,
                out var parsed
            )
                ? parsed
                : null;
        return time is not null || IsMissing(cell);
    }

    private static byte[][] Bytes(IEnumerable<string> texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static bool IsAmong(ReadOnlySpan<byte> cell, byte[][] spellings)
    {
        foreach (var spelling in spellings)
        {
            if (spelling.Length == cell.Length && (cell.SequenceEqual(spelling) || Ascii.EqualsIgnoreCase(cell, spelling)))
            {
                return true;
            }
        }
        return false;
    }

    private bool TryPresentNumber(ReadOnlySpan<byte> cell, out double number)
    {
        var sign = 1;
        if (cell.StartsWith("\u2212"u8) && cell.Length > 3 && cell[3] is not ((byte)'-' or (byte)'+'))
        {
            cell = cell[3..];
            sign = -1;
        }
        number = 0;
        var whole =
            !cell.IsEmpty
            && FastDoubleParser.TryParseDouble(
                cell,
                out var used,
                out number,
                NumberStyles.Float,
                (byte)(decimalComma ? ',' : '.')
            )
            && used == cell.Length;
        if (!whole && IsAmong(cell is [(byte)'-' or (byte)'+', ..] ? cell[1..] : cell, Infinities))
        {
            (number, whole) = (cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity, true);
        }
        // Some exports put the sign last. Without a decimal mark, 12- is as likely a code or a range.
        if (!whole && sign > 0 && cell is [>= (byte)'0' and <= (byte)'9', .., >= (byte)'0' and <= (byte)'9', (byte)'-'])
        {
            (whole, sign) = (cell.Contains((byte)(decimalComma ? ',' : '.')) && TryPresentNumber(cell[..^1], out number), -1);
        }
        number *= sign;
        return whole && !double.IsNaN(number);
    }
}
