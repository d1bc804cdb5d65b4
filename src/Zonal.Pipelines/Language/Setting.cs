namespace Zonal.Pipelines;

/// <summary>A value given for a param from outside the file. It has the type of the param's own value.</summary>
internal static class Setting
{
    public static Fin<Value> Read(string name, string text, Value declared)
    {
        var written =
            from tokens in Lexer.Tokens(text)
            from _ in Outcomes.Require(!tokens.IsEmpty, "empty")
            from syntax in Parser.Whole(tokens, Parser.Value)
            from value in new Scope(ImmutableDictionary<string, Value?>.Empty, (_, _) => Scope.Reported).Resolve(
                syntax,
                WordMeaning.Itself,
                _ => true
            )
            select value;
        return (declared, written.IfFail(new Value.Text(text))) switch
        {
            // A shell has usually removed the quotes already.
            (Value.Text, var value) => value as Value.Text ?? new Value.Text(text),
            (Value.Word or Value.Items, var value) => value,
            (_, var value) when value.GetType() == declared.GetType() => value,
            _ => Error.New(
                $"`{name}` is {(declared is Value.Number ? "a number" : "true or false")}, but it was set to {Wording.Quoted(text)}"
            ),
        };
    }
}
