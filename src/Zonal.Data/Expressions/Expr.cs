namespace Zonal.Data;

/// <summary>
/// A formula over a row's columns, for filter and derive. Numbers, strings and booleans convert to constants, and
/// the operators build larger formulas: <c>Expr.Column("year") &lt; 1993 &amp; Expr.Column("q") &gt; 0.01</c>.
/// </summary>
public abstract record Expr
{
    private Expr() { }

    internal virtual int Depth => 1;

    internal virtual IEnumerable<string> Columns => [];

    public static implicit operator Expr(double number) => new Number(number);

    public static implicit operator Expr(string text) => new Text(text);

    public static implicit operator Expr(bool truth) => new Truth(truth);

    public static Expr operator +(Expr left, Expr right) => Call("+", left, right);

    public static Expr operator -(Expr left, Expr right) => Call("-", left, right);

    public static Expr operator *(Expr left, Expr right) => Call("*", left, right);

    public static Expr operator /(Expr left, Expr right) => Call("/", left, right);

    public static Expr operator %(Expr left, Expr right) => Call("%", left, right);

    public static Expr operator <(Expr left, Expr right) => Call("<", left, right);

    public static Expr operator <=(Expr left, Expr right) => Call("<=", left, right);

    public static Expr operator >(Expr left, Expr right) => Call(">", left, right);

    public static Expr operator >=(Expr left, Expr right) => Call(">=", left, right);

    public static Expr operator &(Expr left, Expr right) => Call("and", left, right);

    public static Expr operator |(Expr left, Expr right) => Call("or", left, right);

    public static Expr operator !(Expr operand) => Call("not", operand);

    public static Expr operator -(Expr operand) => Call("negate", operand);

    public static Expr Column(string name) => new Named(name);

    /// <summary>A function of the pipeline language, such as abs or year.</summary>
    public static Expr Call(string function, params IEnumerable<Expr> arguments) =>
        arguments.ToImmutableArray() is var all && function == "negate" && all is [Number constant]
            ? new Number(-constant.Value)
            : new Applied(function, all);

    public static Expr If(Expr condition, Expr then, Expr otherwise) => Call("if", condition, then, otherwise);

    public Expr EqualTo(Expr other) => Call("=", this, other);

    public Expr NotEqualTo(Expr other) => Call("<>", this, other);

    public Expr Power(Expr exponent) => Call("**", this, exponent);

    public Expr In(params IEnumerable<Expr> choices) => Call("in", [this, .. choices]);

    internal sealed record Number(double Value) : Expr;

    internal sealed record Text(string Value) : Expr;

    internal sealed record Truth(bool Value) : Expr;

    internal sealed record Named(string Name) : Expr
    {
        internal override IEnumerable<string> Columns => [Name];
    }

    /// <summary>A function or an operator.</summary>
    internal sealed record Applied(string Function, ImmutableArray<Expr> Arguments) : Expr
    {
        internal override int Depth { get; } =
            1 + Arguments.Aggregate(0, (deepest, argument) => Math.Max(deepest, argument.Depth));

        internal override IEnumerable<string> Columns => Arguments.SelectMany(argument => argument.Columns);

        public bool Equals(Applied? other) => Function == other?.Function && Arguments.SequenceEqual(other.Arguments);

        public override int GetHashCode() => HashCode.Combine(Function, Arguments.Length, Depth);
    }
}
