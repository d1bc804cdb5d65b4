namespace Zonal.Pipelines;

/// <summary>Expressions, by precedence climbing.</summary>
internal static class ExpressionParser
{
    public const int Lowest = 0,
        NotLevel = 3,
        ComparisonLevel = 4,
        NegateLevel = 7,
        PowerLevel = 8,
        AtomLevel = 9;

    public static readonly ImmutableArray<string> Keywords =
    [
        "and",
        "or",
        "not",
        "in",
        "if",
        "then",
        "else",
        "true",
        "false",
        "let",
        "param",
    ];

    /// <summary>How tightly a binary operator binds; null for anything else.</summary>
    public static int? Level(string name) =>
        name switch
        {
            "or" => 1,
            "and" => 2,
            "=" or "<>" or "<" or "<=" or ">" or ">=" or "in" => ComparisonLevel,
            "+" or "-" => 5,
            "*" or "/" or "%" => 6,
            "**" => PowerLevel,
            _ => null,
        };

    public static Syntax Parse(TokenCursor cursor) => Above(cursor, Lowest);

    private static string Operator(Token token) =>
        token.Kind is not (TokenKind.Symbol or TokenKind.Word)
            ? ""
            : token.Text switch
            {
                "==" => "=",
                "!=" => "<>",
                "&&" => "and",
                "||" => "or",
                "^" => "**",
                var same => same,
            };

    private static Syntax Above(TokenCursor cursor, int least)
    {
        var left = Operand(cursor);
        while (Operator(cursor.Current) is var name && Level(name) is { } level && level >= least)
        {
            cursor.Take();
            if (name == "=" && (cursor.Current.Is(">") || cursor.Current.Is("<")))
            {
                cursor.Fail($"write `{cursor.Current.Text}=`, with the `=` last");
            }
            var right =
                name == "in"
                    ? Parser.Value(cursor)
                    : cursor.Nested(() => Above(cursor, level == PowerLevel ? NegateLevel : level + 1));
            left = Applied(cursor, left.Place, name, left, right);
            if (level == ComparisonLevel && Level(Operator(cursor.Current)) == ComparisonLevel)
            {
                cursor.Fail("comparisons do not chain; write `a < b and b < c`");
            }
        }
        return left;
    }

    private static Syntax Operand(TokenCursor cursor)
    {
        var start = cursor.Current.Place;
        Syntax Inner(int level) => cursor.Nested(() => Above(cursor, level));
        if (IsDate(cursor))
        {
            return cursor.Fail("this would subtract; a date goes in quotes, as in \"2024-01-31\"");
        }
        if (cursor.Skip("not", "!"))
        {
            return Applied(cursor, start, "not", Inner(NotLevel));
        }
        if (cursor.Skip("-"))
        {
            return Applied(cursor, start, "negate", Inner(NegateLevel));
        }
        if (cursor.Skip("if"))
        {
            var condition = Inner(Lowest);
            cursor.Expect("then", "after the condition");
            var then = Inner(Lowest);
            cursor.Expect("else", "and the value for the other rows");
            return Applied(cursor, start, "if", condition, then, Inner(Lowest));
        }
        if (cursor.Current.Kind == TokenKind.Word && cursor.Ahead(1).Is("("))
        {
            var function = cursor.Take().Text;
            cursor.Take();
            return Applied(cursor, start, function, cursor.Separated(")", () => Parse(cursor)));
        }
        if (
            cursor.Current.Kind == TokenKind.Word
            && cursor.Ahead(1) is { Kind: TokenKind.Word or TokenKind.Number } next
            && !Keywords.Contains(next.Text)
        )
        {
            return cursor.Fail(
                $"expected an operator between {cursor.Current.Described} and {next.Described}; "
                    + "a function's arguments go in parentheses, and a name with spaces in ``double backticks``"
            );
        }
        return Parser.Value(cursor);
    }

    private static bool IsDate(TokenCursor cursor) =>
        cursor.Current is { Kind: TokenKind.Number, Text.Length: 4 }
        && cursor.Ahead(1).Is("-")
        && cursor.Ahead(2) is { Kind: TokenKind.Number, Text.Length: 2 }
        && cursor.Ahead(3).Is("-")
        && cursor.Ahead(4) is { Kind: TokenKind.Number, Text.Length: 2 } day
        && day.Place.End - cursor.Current.Place.Start == "2024-01-31".Length;

    private static Syntax Applied(TokenCursor cursor, Place start, string function, params ImmutableArray<Syntax> arguments) =>
        new Syntax.Applied(start.Through(cursor.Previous), function, arguments) is { Depth: <= Data.Formula.MaxDepth + 1 } applied
            ? applied
            : cursor.TooDeep();
}
