using System.Globalization;

namespace Zonal.Pipelines;

/// <summary>Statements, stages and arguments, by recursive descent.</summary>
internal static class Parser
{
    /// <summary>A statement starts at the left margin; a fault in one does not hide those in the next.</summary>
    public static (List<Statement> Parsed, List<Diagnostic> Faults) Statements(ImmutableArray<Token> tokens)
    {
        var (parsed, faults) = (new List<Statement>(), new List<Diagnostic>());
        for (int start = 0, end = 1; end <= tokens.Length; end++)
        {
            if (
                end < tokens.Length
                && !(tokens[end].AtMargin && !(tokens[end].Is("|>") || tokens[end].Is(")") || tokens[end].Is("]")))
            )
            {
                continue;
            }
            if (Whole(tokens[start..end], Statement).Fails(out var statement, out var fault))
            {
                faults.Add((Diagnostic)fault);
            }
            else
            {
                parsed.Add(statement);
            }
            start = end;
        }
        return (parsed, faults);
    }

    public static Fin<T> Whole<T>(ImmutableArray<Token> tokens, Func<TokenCursor, T> parse)
    {
        var cursor = new TokenCursor(tokens);
        var parsed = parse(cursor);
        if (cursor.Current.Kind != TokenKind.End)
        {
            cursor.Fail(
                $"unexpected {cursor.Current.Described}; "
                    + cursor.Current.Text switch
                    {
                        "," => "arguments are separated by spaces, and a list goes in [brackets]",
                        ")" or "]" => "nothing is open here",
                        "%" => "stages are joined by `|>`, and an expression goes in (parentheses)",
                        "/" => "a path goes in \"quotes\"",
                        _ when cursor.Current.Kind == TokenKind.Symbol => "an expression goes in (parentheses)",
                        _ => "a new statement starts at the left margin",
                    }
            );
        }
        return cursor.Fault is { } fault ? fault : parsed;
    }

    public static Syntax Value(TokenCursor cursor)
    {
        var start = cursor.Current.Place;
        if (cursor.Skip("["))
        {
            var elements = cursor.Separated("]", () => IsListedChain(cursor) ? Chain(cursor) : Value(cursor));
            return new Syntax.Items(start.Through(cursor.Previous), elements);
        }
        if (cursor.Skip("("))
        {
            var inner = cursor.Nested(() => BeginsChain(cursor) ? Chain(cursor) : ExpressionParser.Parse(cursor));
            cursor.Expect(")", "to close the parenthesis");
            return inner;
        }
        if ((cursor.Current.Is("-") || cursor.Current.Is("+")) && cursor.Ahead(1).Kind == TokenKind.Number)
        {
            return Number(cursor.Take().Text + cursor.Take().Text, start.Through(cursor.Previous));
        }
        return cursor.Current.Kind switch
        {
            TokenKind.Number => Number(cursor.Take().Text, start),
            TokenKind.String => new Syntax.Literal(start, new Value.Text(cursor.Take().Text)),
            TokenKind.Name => new Syntax.Column(start, cursor.Take().Text),
            TokenKind.Word when cursor.Current.Text is "true" or "false" => new Syntax.Literal(
                start,
                new Value.Truth(cursor.Take().Text == "true")
            ),
            TokenKind.Word => new Syntax.Word(start, cursor.Take().Text),
            _ => cursor.Fail($"expected a value, but found {cursor.Current.Described}"),
        };
    }

    private static Syntax.Literal Number(string digits, Place place) =>
        new(place, new Value.Number(double.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture)));

    private static Statement Statement(TokenCursor cursor)
    {
        if (!(cursor.Current.Is("let") || cursor.Current.Is("param")))
        {
            if (
                cursor.Current.Kind == TokenKind.Word
                && (cursor.Ahead(1).Is("=") || (cursor.Ahead(1).Is("<") && cursor.Ahead(2).Is("-")))
            )
            {
                cursor.Fail($"a result is named with `let`: `let {cursor.Current.Text} = ..`");
            }
            return new(null, cursor.Current, Chain(cursor));
        }
        var keyword = cursor.Take().Text;
        if (cursor.Current.Kind != TokenKind.Word || ExpressionParser.Keywords.Contains(cursor.Current.Text))
        {
            cursor.Fail($"expected a name after `{keyword}`, but found {cursor.Current.Described}");
        }
        var name = cursor.Take();
        cursor.Expect("=", "after the name");
        if (cursor.Current.Kind == TokenKind.End)
        {
            cursor.Fail("expected a value after `=`; if it is on the next line, indent that line");
        }
        var isChain = keyword == "let" && cursor.Current.Kind == TokenKind.Word && cursor.Current.Text is not ("true" or "false");
        return new(keyword, name, isChain ? Chain(cursor) : Value(cursor));
    }

    private static bool BeginsChain(TokenCursor cursor) =>
        cursor.Current.Kind == TokenKind.Word
        && !ExpressionParser.Keywords.Contains(cursor.Current.Text)
        && (
            cursor.Ahead(1).Is("|>")
            || cursor.Ahead(1).Kind == TokenKind.String
            || (
                cursor.Ahead(1).Kind == TokenKind.Word
                && !ExpressionParser.Keywords.Contains(cursor.Ahead(1).Text)
                && (
                    cursor.Ahead(2).Is("=")
                    || cursor.Ahead(2).Is("|>")
                    || StageCatalog.Standard.Find(cursor.Current.Text)?.FormFor(null) is not null
                )
            )
        );

    // Stricter than in parentheses, so that two words with no comma between them are still reported as that.
    private static bool IsListedChain(TokenCursor cursor) =>
        BeginsChain(cursor)
        && (cursor.Ahead(1).Is("|>") || StageCatalog.Standard.Find(cursor.Current.Text)?.FormFor(null) is not null);

    // As in bin(rings=10) or describe(). In filter(a = 1) the parentheses are an expression's.
    private static bool IsCalledLikeFunction(Token stage, TokenCursor cursor) =>
        cursor.Current.Is("(")
        && (
            cursor.Ahead(1).Is(")")
            || (
                cursor.Ahead(2).Is("=")
                && StageCatalog.Standard.Find(stage.Text) is { Parameters: not [{ Words: WordMeaning.ColumnFormula }] } known
                && known.ParameterNamed(cursor.Ahead(1).Text) is not null
            )
        );

    private static Syntax.Chain Chain(TokenCursor cursor)
    {
        var stages = ImmutableArray.CreateBuilder<StageSyntax>();
        do
        {
            stages.Add(Stage(cursor));
        } while (cursor.Skip("|>"));
        return new(stages[0].Place.Through(cursor.Previous), stages.ToImmutable());
    }

    private static StageSyntax Stage(TokenCursor cursor)
    {
        if (cursor.Current.Kind != TokenKind.Word)
        {
            cursor.Fail($"expected a stage or a name, but found {cursor.Current.Described}");
        }
        var name = cursor.Take();
        if (IsCalledLikeFunction(name, cursor))
        {
            cursor.Fail(
                "a stage's arguments follow it with spaces between them, and with no parentheses: `bin rings=10 sectors=20`"
            );
        }
        var arguments = ImmutableArray.CreateBuilder<ArgumentSyntax>();
        while (cursor.Current is { Kind: not (TokenKind.End or TokenKind.Symbol) } or { Text: "(" or "[" or "-" })
        {
            if (cursor.Current.Is("let") && cursor.Ahead(2).Is("="))
            {
                cursor.Fail("this line is indented, so it continues the statement above; start it at the left margin");
            }
            if (arguments.Count == Step.MaxDepth)
            {
                cursor.Fail($"this stage has more arguments than the limit of {Step.MaxDepth}");
            }
            var label =
                cursor.Ahead(1).Is("=") && cursor.Current.Kind is TokenKind.Word or TokenKind.Name or TokenKind.String
                    ? cursor.Take()
                    : null;
            cursor.Skip(label is null ? [] : ["="]);
            arguments.Add(new(label, Value(cursor)));
        }
        return new(name, arguments.ToImmutable(), name.Place.Through(cursor.Previous));
    }
}
