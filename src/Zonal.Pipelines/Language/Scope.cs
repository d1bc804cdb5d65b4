using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The names in force, and what values written with them mean. A name whose own statement is at fault has no value.</summary>
internal sealed record Scope(IReadOnlyDictionary<string, Value?> Names, Func<Scope, Syntax.Chain, Fin<Value>> Chain)
{
    // A list or a string built from earlier names can double on every line.
    private const int MaxLength = 10_000;

    /// <summary>The failure of using such a name: it has been reported already.</summary>
    public static readonly Error Reported = Error.New("reported");

    public Fin<Value> Lookup(string name) => Names[name] is { } value ? value : Reported;

    /// <summary><paramref name="fits"/> says whether a constant suits the parameter; if not, its name may still be a column or an option.</summary>
    public Fin<Value> Resolve(Syntax syntax, WordMeaning words, Func<Value, bool> fits) =>
        syntax switch
        {
            Syntax.Literal literal => literal.Value,
            Syntax.Column column => new Value.Word(column.Name),
            Syntax.Word word
                when Names.TryGetValue(word.Text, out var named)
                    && (words == WordMeaning.Nothing || named is null || fits(named)) => Lookup(word.Text),
            Syntax.Word word when words != WordMeaning.Nothing => new Value.Word(word.Text),
            Syntax.Word word => new Diagnostic(
                word.Place,
                $"nothing is named {Wording.Quoted(word.Text)}; "
                    + (
                        Wording.Nearest(word.Text, [.. Names.Keys.Order(StringComparer.Ordinal), "true", "false"]) is { } near
                            ? $"did you mean `{near}`?"
                            : Misnomers.OfValue(word.Text)
                                ?? "define it above with `let` or `param`, or if it is text, put it in \"quotes\""
                    )
            ),
            Syntax.Items items => items
                .Elements.Each(element =>
                    Resolve(element, words, value => value is not Value.Reference && (value is not Value.Number || fits(value)))
                )
                .Bind(elements => Spliced(elements, items.Place)),
            Syntax.Chain chain => Chain(this, chain),
            _ => Expression(syntax)
                .Bind(expression =>
                    words == WordMeaning.ColumnFormula ? new Value.Formula(expression) : Constant(expression, syntax.Place)
                ),
        };

    private static Fin<Value> Spliced(ImmutableArray<Value> elements, Place place) =>
        elements.Sum(element => element is Value.Items inner ? inner.Elements.Length : 1L) > MaxLength
            ? new Diagnostic(
                place,
                $"this list is longer than the limit of {Wording.Grouped(MaxLength)}; put it in a file, and `join` that"
            )
            : new Value.Items([.. elements.SelectMany(element => element is Value.Items inner ? inner.Elements : [element])]);

    private static Fin<Value> Constant(Expr expression, Place place) =>
        expression.Columns.FirstOrDefault() is { } name
            ? new Diagnostic(
                place,
                $"nothing is named {Wording.Quoted(name)}; only constants can stand here, so compute a column with `derive` first"
            )
            : Table
                .Of(Column.Of("one", [1.0]))
                .Derive("constant", expression)
                .Bind(table => table.Collect())
                .BiBind<Value>(
                    columns =>
                        columns[1].Values switch
                        {
                            var values when values.IsMissing(0) => new Diagnostic(place, "this has no value"),
                            Values<double> numbers => new Value.Number(numbers.Data[0]),
                            Values<long?> integers => new Value.Number(integers.Data[0]!.Value),
                            Values<bool?> truths => new Value.Truth(truths.Data[0]!.Value),
                            var other when other.Text(0)!.Length > MaxLength => new Diagnostic(
                                place,
                                $"this string is longer than the limit of {Wording.Grouped(MaxLength)}"
                            ),
                            var other => new Value.Text(other.Text(0)!),
                        },
                    error => new Diagnostic(place, error.Message)
                );

    private Fin<Expr> Expression(Syntax syntax) =>
        syntax switch
        {
            Syntax.Applied { Function: "in", Arguments: [var item, var choices] } => from left in Expression(item)
                                                                                     from list in Resolve(choices, WordMeaning.ColumnFormula, value => value is not Value.Reference)
                                                                                     from right in (list is Value.Items items ? items.Elements : [list]).Each(value => Scalar(value, choices.Place))
                                                                                     select left.In(right),
            Syntax.Applied { Function: "column", Arguments: [var name] } => Expression(name)
                .Bind<Expr>(spelled =>
                    spelled is Expr.Text text
                        ? Expr.Column(text.Value)
                        : new Diagnostic(name.Place, "`column` takes a string, or a `param` that holds one")
                ),
            Syntax.Applied call => Functions.Misuse(call.Function, call.Arguments.Length) is { } misuse
                ? new Diagnostic(call.Place, misuse)
                : call.Arguments.Each(Expression).Map(arguments => Expr.Call(call.Function, arguments)),
            _ => Resolve(syntax, WordMeaning.ColumnFormula, value => value is not Value.Reference)
                .Bind(value => Scalar(value, syntax.Place)),
        };

    private static Fin<Expr> Scalar(Value value, Place place) =>
        ArgumentTypes.Expression(value) is { } expression
            ? expression
            : new Diagnostic(place, "an expression works on single values; a list can stand only after `in`");
}
