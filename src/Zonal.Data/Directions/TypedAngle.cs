using System.Globalization;
using System.Text.RegularExpressions;

namespace Zonal.Data;

/// <summary>What an angle's own marks say of its unit.</summary>
internal enum AngleMarks
{
    None,

    /// <summary>Colons or spaces between the parts, which may be degrees or hours.</summary>
    Parts,
    Degrees,
    Hours,
}

/// <summary>An angle as people type it: a signed value in its leading unit, and the compass letters on each side, in capitals.</summary>
internal sealed partial record TypedAngle(double Value, AngleMarks Marks, string Before, string After)
{
    private const int MaxLength = 64;
    private const string Sixtieths = "(?<part>[0-9]{1,2}([.,][0-9]+)?)";

    private static readonly string[] Compass = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".Split(' ');

    public string Letters => Before + After;

    public bool IsQuadrant => Before is "N" or "S" && After is "E" or "W";

    /// <summary>The bearing of one of the sixteen points of the compass.</summary>
    public static double? CompassPoint(string letters) =>
        Array.IndexOf(Compass, letters.ToUpperInvariant()) is >= 0 and var point ? 22.5 * point : null;

    /// <summary>A failure's message continues a sentence that begins with the cell.</summary>
    public static Fin<TypedAngle> Parse(string text)
    {
        var match = text.Length > MaxLength ? Match.Empty : Form().Match(string.Concat(text.Trim().Select(Plain)));
        string Found(string group) => match.Groups[group].Value;
        string[] written = [.. match.Groups["part"].Captures.Select(part => part.Value.Replace(',', '.'))];
        // The s of 12d30s could be seconds or south.
        if (!match.Success || (Found("unit") == "d" && written.Length == 2 && Found("after") == "s"))
        {
            return Error.New("is not an angle; write it like -12.5, 12.5°S, -12:30:00, 12°30'00\"S or 12d30m00s");
        }
        var parts = Array.ConvertAll(written, part => double.Parse(part, CultureInfo.InvariantCulture));
        var (minutes, seconds) = (parts.ElementAtOrDefault(1), parts.ElementAtOrDefault(2));
        var size = parts.Length == 1 ? parts[0] : ((3600 * parts[0]) + (60 * minutes) + seconds) / 3600;
        var angle = new TypedAngle(
            Found("sign") == "-" ? -size : size,
            Found("unit") switch
            {
                "" => parts.Length == 1 ? AngleMarks.None : AngleMarks.Parts,
                "h" => AngleMarks.Hours,
                _ => AngleMarks.Degrees,
            },
            Found("before").ToUpperInvariant(),
            Found("after").ToUpperInvariant()
        );
        // Catalogues round 59.96 seconds up to 60.0 without carrying.
        return minutes >= 60 || seconds > 60 ? Error.New("has minutes or seconds beyond 59; correct the cell")
            : written[..^1].Any(part => part.Contains('.')) ? Error.New("has a fraction before its last part; correct the cell")
            : Found("sign") != "" && angle.Letters != "" ? Error.New("has both a sign and a letter; keep one of them")
            : angle;
    }

    // What word processors and typesetters make of each mark.
    private static char Plain(char mark) =>
        mark switch
        {
            '\u2212' or '\u2013' => '-',
            'º' or '˚' => '°',
            '′' or '’' or '‘' or '´' => '\'',
            '″' or '”' or '“' => '"',
            'ʰ' => 'h',
            'ᵐ' => 'm',
            'ˢ' => 's',
            _ => mark,
        };

    // A small s means seconds only after minutes marked m; anywhere else it is south.
    [GeneratedRegex(
        $$"""
            ^(?<before>[NSEWnsew])? \s* (?<sign>[-+])? \s* (?<part>[0-9]{1,3}([.,][0-9]+)?)
            ( :{{Sixtieths}} (:{{Sixtieths}})?
            | \s+{{Sixtieths}} (\s+{{Sixtieths}})?
            | \s*(?<unit>°|deg|d|h)
              ( \s*{{Sixtieths}} ( \s*m (\s*{{Sixtieths}} (\s*s)?)? | \s*' (\s*{{Sixtieths}} (\s*("|''))?)? | \s+{{Sixtieths}} )? )?
            )?
            \s* (?<after>[NSEWnsew]{1,3})?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();
}
