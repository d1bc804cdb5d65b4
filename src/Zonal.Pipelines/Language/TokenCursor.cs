namespace Zonal.Pipelines;

/// <summary>
/// A position in one statement's tokens. After the first fault it shows only the end, so that the parser unwinds by its
/// ordinary paths and needs no exceptions.
/// </summary>
internal sealed class TokenCursor(ImmutableArray<Token> tokens)
{
    private const int MaxNesting = 2 * Data.Formula.MaxDepth + 10;
    private int position,
        nesting;

    public Diagnostic? Fault { get; private set; }

    public Token Current => Ahead(0);

    public Place Previous => tokens[Math.Clamp(position - 1, 0, tokens.Length - 1)].Place;

    public Token Ahead(int offset) =>
        Fault is null && position + offset < tokens.Length
            ? tokens[position + offset]
            : new(TokenKind.End, "", new(tokens[^1].Place.End, tokens[^1].Place.End), false);

    public Token Take()
    {
        var taken = Current;
        position++;
        return taken;
    }

    public bool Skip(params ReadOnlySpan<string> spellings)
    {
        foreach (var spelling in spellings)
        {
            if (Current.Is(spelling))
            {
                position++;
                return true;
            }
        }
        return false;
    }

    public void Expect(string spelling, string purpose)
    {
        if (!Skip(spelling))
        {
            Fail(
                $"expected `{spelling}` {purpose}, but found {Current.Described}"
                    + (Misnomers.OfToken(Current, spelling) is { } advice ? $"; {advice}" : "")
            );
        }
    }

    /// <summary>Records a fault at the current token, and gives a value to carry on with.</summary>
    public Syntax Fail(string message)
    {
        Fault ??= new(Current.Place, message);
        return new Syntax.Literal(Current.Place, new Value.Truth(false));
    }

    public Syntax Nested(Func<Syntax> parse)
    {
        var parsed = ++nesting > MaxNesting ? TooDeep() : parse();
        nesting--;
        return parsed;
    }

    public Syntax TooDeep() =>
        Fail($"this nests deeper than the limit of {Data.Formula.MaxDepth}; split it with `derive`, or use `in [..]`");

    /// <summary>Elements up to a closing bracket, between commas or, as in F#, semicolons.</summary>
    public ImmutableArray<Syntax> Separated(string close, Func<Syntax> element)
    {
        var elements = ImmutableArray.CreateBuilder<Syntax>();
        while (!Current.Is(close) && Current.Kind != TokenKind.End)
        {
            elements.Add(Nested(element));
            if (!Skip(",", ";"))
            {
                break;
            }
        }
        Expect(close, "or a comma");
        return elements.ToImmutable();
    }
}
