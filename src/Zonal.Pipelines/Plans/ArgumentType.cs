using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What a bare word means where a value of some type is expected, if it is not the name of a constant.</summary>
internal enum WordMeaning
{
    Nothing,
    Itself,
    ColumnFormula,
}

/// <summary>A parameter's type: how a value is read as one, and the one way that it is written.</summary>
internal sealed record ArgumentType<T>(
    string Description,
    Func<Value, Fin<T>> Decode,
    Func<T, Value> Encode,
    WordMeaning Words = WordMeaning.Nothing
)
{
    /// <summary>A single element needs no brackets.</summary>
    public ArgumentType<ImmutableArray<T>> List(string description) =>
        new(
            description,
            value => (value is Value.Items items ? items.Elements : [value]).Each(Decode),
            elements => new Value.Items([.. elements.Select(Encode)]),
            Words
        );

    public ArgumentType<T> Where(Func<T, bool> allowed, string description) =>
        this with
        {
            Description = description,
            Decode = value =>
                Decode(value).Bind(decoded => allowed(decoded) ? decoded : ArgumentTypes.Mismatch<T>(description, value)),
        };
}

internal static class ArgumentTypes
{
    public static ArgumentType<string> Text { get; } =
        Simple<string>("a string", value => value is Value.Text text ? [text.Content] : [], text => new Value.Text(text));

    public static ArgumentType<bool> Flag { get; } =
        Simple<bool>("true or false", value => value is Value.Truth truth ? [truth.IsTrue] : [], truth => new Value.Truth(truth));

    public static ArgumentType<double> Number { get; } =
        Simple<double>(
            "a number",
            value => value is Value.Number number && double.IsFinite(number.Amount) ? [number.Amount] : [],
            number => new Value.Number(number + 0.0)
        );

    public static ArgumentType<string> Column { get; } = Name("a column");

    public static ArgumentType<Expr> Formula { get; } =
        new(
            "an (expression)",
            value =>
                Expression(value) is { } expression
                    ? Data.Formula.Check(expression).Map(_ => expression)
                    : Mismatch<Expr>("an (expression)", value),
            expression => new Value.Formula(expression),
            WordMeaning.ColumnFormula
        );

    public static ArgumentType<string> Name(string description) =>
        Simple<string>(description, value => Spelled(value) is { } name ? [name] : [], name => new Value.Word(name)) with
        {
            Words = WordMeaning.Itself,
        };

    public static ArgumentType<int> Integer(int least, int most) =>
        Simple<int>(
            $"a whole number from {least} to {Wording.Grouped(most)}",
            value => value is Value.Number { Amount: var n } && double.IsInteger(n) && n >= least && n <= most ? [(int)n] : [],
            integer => new Value.Number(integer)
        );

    public static ArgumentType<T> Choice<T>(params (string Word, T Meaning)[] options) =>
        new(
            string.Join(" | ", options.Select(option => option.Word)),
            value =>
                Spelled(value) is not { } word ? Mismatch<T>(Wording.Listed(options.Select(option => option.Word), "or"), value)
                : Array.FindIndex(options, option => option.Word == word) is >= 0 and var found ? options[found].Meaning
                : Error.New(
                    $"has no option {Wording.Quoted(word)}; {Wording.Suggestion(word, options.Select(option => option.Word), "options")}"
                ),
            meaning => new Value.Word(options.FirstOrDefault(option => Equals(option.Meaning, meaning)).Word ?? $"{meaning}"),
            WordMeaning.Itself
        );

    /// <summary>An enum's members, spelled in camel case.</summary>
    public static ArgumentType<T> Choice<T>()
        where T : struct, Enum =>
        Choice([.. Enum.GetValues<T>().Select(member => (char.ToLowerInvariant($"{member}"[0]) + $"{member}"[1..], member))]);

    public static ArgumentType<IPipeline<T>> Result<T>(string description)
        where T : class =>
        Simple<IPipeline<T>>(
            description,
            value => value is Value.Reference { Step: var step } && step.Kind.IsA(typeof(T)) ? [new TypedStep<T>(step)] : [],
            pipeline => new Value.Reference(pipeline.Step)
        );

    public static Expr? Expression(Value value) =>
        value switch
        {
            Value.Formula formula => formula.Expression,
            Value.Number number => new Expr.Number(number.Amount),
            Value.Text text => new Expr.Text(text.Content),
            Value.Truth truth => new Expr.Truth(truth.IsTrue),
            Value.Word word => Expr.Column(word.Content),
            _ => null,
        };

    public static string? Spelled(Value value) => (value as Value.Word)?.Content ?? (value as Value.Text)?.Content;

    public static Fin<T> Mismatch<T>(string expected, Value value) =>
        Error.New(
            $"must be {expected}, not {(value is Value.Reference reference ? reference.Step.Kind.Noun : Wording.Quoted(Printer.Print(value, _ => "..")))}"
        );

    /// <summary><paramref name="read"/> gives one element if the value fits, and none if not.</summary>
    public static ArgumentType<T> Simple<T>(string description, Func<Value, T[]> read, Func<T, Value> write) =>
        new(description, value => read(value) is [var one] ? one : Mismatch<T>(description, value), write);
}
