using Zonal.Numerics;
using static Zonal.Data.ColumnType;

namespace Zonal.Data;

/// <summary>A function of the expression language, applied to whole columns. Missing in gives missing out, except in `and` and `or`.</summary>
internal sealed record Function(
    string Name,
    ImmutableArray<ColumnType> Takes,
    ColumnType Gives,
    Func<ImmutableArray<Values>, Origin, Values> Apply
);

internal static class Functions
{
    /// <summary>These take arguments of any one type, so the compiler handles them itself.</summary>
    public static readonly ImmutableArray<string> Generic =
    [
        "=",
        "<>",
        "<",
        "<=",
        ">",
        ">=",
        "in",
        "if",
        "coalesce",
        "isMissing",
        "text",
        "number",
        "time",
    ];

    public static readonly IReadOnlyDictionary<string, Function> Typed = new Function[]
    {
        Maths("+", (a, b) => a + b),
        Maths("-", (a, b) => a - b),
        Maths("*", (a, b) => a * b),
        Maths("/", (a, b) => a / b),
        Maths("%", (a, b) => a % b is var rest && rest != 0 && rest < 0 != b < 0 ? rest + b : rest),
        Maths("**", (a, b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b)),
        Maths("min", Math.Min),
        Maths("max", Math.Max),
        Maths("atan2", Math.Atan2),
        Maths("hypot", (a, b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : double.Hypot(a, b)),
        Maths("negate", a => -a),
        Maths("abs", Math.Abs),
        Maths("sqrt", Math.Sqrt),
        Maths("exp", Math.Exp),
        Maths("log", a => Math.Log(a)),
        Maths("log10", Math.Log10),
        Maths("sign", a => double.IsNaN(a) ? a : Math.Sign(a)),
        Maths("floor", Math.Floor),
        Maths("ceil", Math.Ceiling),
        Maths("round", a => Math.Round(a, MidpointRounding.AwayFromZero)),
        Maths("sin", Math.Sin),
        Maths("cos", Math.Cos),
        Maths("tan", Math.Tan),
        Maths("asin", Math.Asin),
        Maths("acos", Math.Acos),
        Maths("atan", Math.Atan),
        Maths("degrees", double.RadiansToDegrees),
        Maths("radians", double.DegreesToRadians),
        new("pi", [], Number, (_, origin) => new Values<double>(Spans.Generate(origin.Count, _ => Math.PI))),
        new("row", [], Integer, (_, origin) => new Values<long?>(Spans.Generate(origin.Count, row => (long?)origin.Row(row)))),
        new("file", [], Text, (_, origin) => new Values<string?>(Spans.Generate<string?>(origin.Count, _ => origin.Source))),
        Two<bool?, bool?>("and", ColumnType.Boolean, ColumnType.Boolean, (a, b) => a & b),
        Two<bool?, bool?>("or", ColumnType.Boolean, ColumnType.Boolean, (a, b) => a | b),
        One<bool?, bool?>("not", ColumnType.Boolean, ColumnType.Boolean, a => !a),
        Search("contains", (text, part) => text.Contains(part, StringComparison.Ordinal)),
        Search("startsWith", (text, part) => text.StartsWith(part, StringComparison.Ordinal)),
        Search("endsWith", (text, part) => text.EndsWith(part, StringComparison.Ordinal)),
        Two<string?, string?>("concat", Text, Text, (a, b) => a is null || b is null ? null : a + b),
        One<string?, string?>("lower", Text, Text, text => text?.ToLowerInvariant()),
        One<string?, string?>("upper", Text, Text, text => text?.ToUpperInvariant()),
        One<string?, long?>("length", Text, Integer, text => text?.EnumerateRunes().Count()),
        Calendar("year", time => time.Year),
        Calendar("month", time => time.Month),
        Calendar("day", time => time.Day),
        Calendar("hour", time => time.Hour),
        Calendar("dayOfYear", time => time.DayOfYear),
        One<DateTime?, double>(
            "decimalYear",
            Time,
            Number,
            time =>
                time is { } known
                    ? known.Year
                        + ((known - new DateTime(known.Year, 1, 1)).TotalDays / (DateTime.IsLeapYear(known.Year) ? 366 : 365))
                    : double.NaN
        ),
    }.ToDictionary(function => function.Name);

    /// <summary>The functions that are written as name(arguments).</summary>
    public static IEnumerable<string> Callable =>
        Typed
            .Keys.Concat(Generic)
            .Where(name => char.IsLetter(name[0]))
            .Except(["and", "or", "not", "in", "if", "negate"])
            .Order(StringComparer.Ordinal);

    /// <summary>What is wrong with calling a function with so many arguments, whatever the table.</summary>
    public static string? Misuse(string name, int arguments)
    {
        int? wanted = name switch
        {
            "in" => Math.Max(arguments, 2),
            "if" => 3,
            "isMissing" or "text" or "number" or "time" => 1,
            _ => Generic.Contains(name) ? 2 : Typed.GetValueOrDefault(name)?.Takes.Length,
        };
        return wanted is null ? $"no function {Wording.Quoted(name)}; {Instead(name)}"
            : wanted == arguments ? null
            : $"`{name}` takes {Wording.Counted(wanted.Value, "argument")}, not {arguments}";
    }

    // The names that other languages use.
    private static string Instead(string name) =>
        name.ToUpperInvariant() switch
        {
            "LN" => "the natural logarithm is `log`",
            "POW" or "POWER" => "a power is `a ** b`",
            "IFELSE" or "WHERE" => "write `if C then A else B`",
            "ISNA" or "ISNAN" or "ISNULL" => "did you mean `isMissing`?",
            "MEAN" or "MEDIAN" or "SUM" or "COUNT" or "SD" or "STD" =>
                "an expression sees one row at a time, so it cannot summarise a column",
            _ => Wording.Nearest(name, Callable) is { } near
                ? $"did you mean `{near}`?"
                : $"the functions are {Wording.Listed(Callable, most: int.MaxValue)}",
        };

    private static Function Maths(string name, Func<double, double> apply) => One(name, Number, Number, apply);

    private static Function Maths(string name, Func<double, double, double> apply) => Two(name, Number, Number, apply);

    private static Function Search(string name, Func<string, string, bool> found) =>
        Two<string?, bool?>(
            name,
            Text,
            ColumnType.Boolean,
            (text, part) => text is null || part is null ? null : found(text, part)
        );

    private static Function Calendar(string name, Func<DateTime, int> part) =>
        One<DateTime?, long?>(name, Time, Integer, time => time is { } known ? part(known) : null);

    private static Function One<T, TResult>(string name, ColumnType takes, ColumnType gives, Func<T, TResult> apply) =>
        new(name, [takes], gives, (arguments, _) => new Values<TResult>(Array.ConvertAll(arguments[0].As<T>(), apply.Invoke)));

    private static Function Two<T, TResult>(string name, ColumnType takes, ColumnType gives, Func<T, T, TResult> apply) =>
        new(
            name,
            [takes, takes],
            gives,
            (arguments, origin) =>
            {
                T[] left = arguments[0].As<T>(),
                    right = arguments[1].As<T>();
                return new Values<TResult>(Spans.Generate(origin.Count, row => apply(left[row], right[row])));
            }
        );
}
