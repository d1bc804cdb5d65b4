namespace Zonal.Pipelines;

/// <summary>A value as it was written, before its names are resolved.</summary>
internal abstract record Syntax(Place Place)
{
    public sealed record Literal(Place Place, Value Value) : Syntax(Place);

    public sealed record Word(Place Place, string Text) : Syntax(Place);

    /// <summary>A name in backticks, which is always a column.</summary>
    public sealed record Column(Place Place, string Name) : Syntax(Place);

    public sealed record Items(Place Place, ImmutableArray<Syntax> Elements) : Syntax(Place);

    public sealed record Applied(Place Place, string Function, ImmutableArray<Syntax> Arguments) : Syntax(Place)
    {
        public int Depth { get; } =
            1 + Arguments.Aggregate(0, (deepest, argument) => Math.Max(deepest, (argument as Applied)?.Depth ?? 1));
    }

    /// <summary>Stages joined by |>. The first may be a name instead.</summary>
    public sealed record Chain(Place Place, ImmutableArray<StageSyntax> Stages) : Syntax(Place);
}

internal sealed record StageSyntax(Token Name, ImmutableArray<ArgumentSyntax> Arguments, Place Place);

internal sealed record ArgumentSyntax(Token? Name, Syntax Value);

/// <summary>A param or a let, with its keyword and name; or a bare pipeline, with no keyword and its first word.</summary>
internal sealed record Statement(string? Keyword, Token Name, Syntax Value);
