namespace Zonal.Pipelines;

/// <summary>The value of `keep=`: all the other columns, or those named.</summary>
internal sealed record KeepChoice(bool IsAll, ImmutableArray<string> Columns)
{
    private const string Description = "[columns], or true";

    private static readonly ArgumentType<ImmutableArray<string>> Named = ArgumentTypes.Column.List(Description);

    public static ArgumentType<KeepChoice> Type { get; } = new(Description, Read, Write, WordMeaning.Itself);

    private static Fin<KeepChoice> Read(Value value) =>
        value is Value.Truth truth
            ? new KeepChoice(truth.IsTrue, [])
            : Named.Decode(value).Map(columns => new KeepChoice(false, columns));

    private static Value Write(KeepChoice choice) =>
        choice.IsAll || choice.Columns.IsEmpty ? new Value.Truth(choice.IsAll) : Named.Encode(choice.Columns);
}
