using System.Globalization;
using System.Text;

namespace Zonal.Pipelines;

internal enum TokenKind
{
    Word,

    /// <summary>A name in double backticks.</summary>
    Name,
    Number,
    String,
    Symbol,
    End,
}

/// <summary>A token; the text of a string or a name is its content.</summary>
internal sealed record Token(TokenKind Kind, string Text, Place Place, bool AtMargin)
{
    public bool Is(string spelling) => Kind is TokenKind.Symbol or TokenKind.Word && Text == spelling;

    public string Described => Kind == TokenKind.End ? "the end of the statement" : Wording.Quoted(Text);
}

internal static class Lexer
{
    private static readonly string[] Symbols =
    [
        "|>",
        "**",
        "<=",
        ">=",
        "<>",
        "==",
        "!=",
        "&&",
        "||",
        "(",
        ")",
        "[",
        "]",
        ",",
        ";",
        "=",
        "<",
        ">",
        "+",
        "-",
        "*",
        "/",
        "%",
        "^",
        "!",
    ];

    public static bool IsWord(string text) => text.Length > 0 && BeginsWord(text[0]) && text.All(ContinuesWord);

    public static Fin<ImmutableArray<Token>> Tokens(string text)
    {
        var tokens = ImmutableArray.CreateBuilder<Token>();
        for (var at = 0; at < text.Length;)
        {
            var rest = text.AsSpan(at);
            if (char.IsWhiteSpace(rest[0]) || rest[0] == '\uFEFF')
            {
                at++;
            }
            else if (rest.StartsWith("//"))
            {
                at += rest.IndexOf('\n') is >= 0 and var lineEnd ? lineEnd : rest.Length;
            }
            else if (rest.StartsWith("(*"))
            {
                if (rest[2..].IndexOf("*)") is not (>= 0 and var close))
                {
                    return new Diagnostic(new(at, at + 2), "this comment never ends; close it with `*)`");
                }
                at += close + 4;
            }
            else
            {
                if (Next(text, at).Fails(out var next, out var error))
                {
                    return error;
                }
                tokens.Add(new(next.Kind, next.Text, new(at, next.End), at == 0 || text[at - 1] == '\n'));
                at = next.End;
            }
        }
        return tokens.ToImmutable();
    }

    private static bool BeginsWord(char character) => char.IsLetter(character) || character == '_';

    private static bool ContinuesWord(char character) => char.IsLetterOrDigit(character) || character == '_';

    private static int While(string text, int at, Func<char, bool> condition)
    {
        while (at < text.Length && condition(text[at]))
        {
            at++;
        }
        return at;
    }

    private static Fin<(TokenKind Kind, string Text, int End)> Next(string text, int at) =>
        text.AsSpan(at) switch
        {
            ['"', ..] => Quoted(text, at, at + 1, escapes: true),
            ['@', '"', ..] => Quoted(text, at, at + 2, escapes: false),
            ['`', '`', .. var rest] => rest.IndexOf("``") is > 0 and var length && !rest[..length].Contains('\n')
                ? (TokenKind.Name, rest[..length].ToString(), at + length + 4)
                : new Diagnostic(new(at, at + 2), "this name never ends; close it with two backticks"),
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => Number(text, at),
            [var first, ..] when BeginsWord(first) && While(text, at, ContinuesWord) is var end => (
                TokenKind.Word,
                text[at..end],
                end
            ),
            _ => Array.Find(Symbols, symbol => text.AsSpan(at).StartsWith(symbol)) is { } found
                ? (TokenKind.Symbol, found, at + found.Length)
                : new Diagnostic(
                    new(at, at + 1),
                    $"{Wording.Quoted(text[at..(at + 1)])} has no meaning here; "
                        + text[at] switch
                        {
                            '#' => "a comment begins with `//`",
                            '\'' or '\u201C' or '\u201D' or '\u2018' or '\u2019' =>
                                "a string goes in straight double quotes, \"like this\"",
                            '|' => "stages are joined by `|>`, and conditions by `or`",
                            '°' => "a number takes no unit",
                            '&' => "conditions are joined by `and`",
                            '`' => "an awkward name goes in double backticks",
                            _ =>
                                "put a path or an awkward column name in \"quotes\", or within an expression in ``double backticks``",
                        }
                ),
        };

    private static Fin<(TokenKind, string, int)> Number(string text, int at)
    {
        var end = While(text, at, character => ContinuesWord(character) || character == '.');
        if (text[end - 1] is 'e' or 'E' && end < text.Length && text[end] is '+' or '-')
        {
            end = While(text, end + 1, ContinuesWord);
        }
        var digits = text[at..end].Replace("_", "", StringComparison.Ordinal);
        return !double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number)
                ? new Diagnostic(
                    new(at, end),
                    $"{Wording.Quoted(text[at..end])} is not a number; a number takes no unit, and a name that begins with a digit goes in \"quotes\""
                )
            : digits.Length > 15
            && digits.All(char.IsAsciiDigit)
            && digits != Wording.Exact(number)
            && digits != number.ToString("F0", CultureInfo.InvariantCulture)
                ? new Diagnostic(
                    new(at, end),
                    $"this number has more digits than arithmetic keeps; compare an identifier as text: `text(id) = \"{digits}\"`"
                )
            : (TokenKind.Number, digits, end);
    }

    private static Fin<(TokenKind, string, int)> Quoted(string text, int start, int at, bool escapes)
    {
        var content = new StringBuilder();
        while (at < text.Length && text[at] is not ('"' or '\n'))
        {
            // As in F#, a backslash that begins no escape stands for itself.
            var (character, length) = text.AsSpan(at) switch
            {
                [var plain, ..] when !escapes => (plain, 1),
                ['\\', ('"' or '\\') and var escaped, ..] => (escaped, 2),
                ['\\', 'n', ..] => ('\n', 2),
                ['\\', 'r', ..] => ('\r', 2),
                ['\\', 't', ..] => ('\t', 2),
                ['\\', 'u', _, _, _, _, ..]
                    when ushort.TryParse(
                        text.AsSpan(at + 2, 4),
                        NumberStyles.AllowHexSpecifier,
                        CultureInfo.InvariantCulture,
                        out var code
                    ) => ((char)code, 6),
                _ => (text[at], 1),
            };
            content.Append(character);
            at += length;
        }
        return at < text.Length && text[at] == '"'
            ? (TokenKind.String, content.ToString(), at + 1)
            : new Diagnostic(new(start, at), "this string never ends; close it with \"");
    }
}
