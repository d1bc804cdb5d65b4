using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>An argument as a plan holds it, with every name resolved.</summary>
internal abstract record Value
{
    public virtual IEnumerable<Step> References => [];

    public sealed record Number(double Amount) : Value;

    public sealed record Text(string Content) : Value;

    /// <summary>A column or an option.</summary>
    public sealed record Word(string Content) : Value;

    public sealed record Truth(bool IsTrue) : Value;

    public sealed record Formula(Expr Expression) : Value;

    public sealed record Reference(Step Step) : Value
    {
        public override IEnumerable<Step> References => [Step];
    }

    public sealed record Items(ImmutableArray<Value> Elements) : Value
    {
        public override IEnumerable<Step> References => Elements.SelectMany(element => element.References);
    }
}

/// <summary>A parameter with its value; see <see cref="Parameter{T}.Is"/>.</summary>
public sealed class Argument
{
    internal Argument(string name, Value value) => (Name, Value) = (name, value);

    public string Name { get; }

    internal Value Value { get; }
}
