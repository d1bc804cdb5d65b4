using System.Security.Cryptography;
using System.Text;
using LanguageExt.Common;

namespace Zonal.Pipelines;

/// <summary>A stage with its arguments and its input. Two steps that would compute the same are equal.</summary>
public sealed record Step
{
    internal const int MaxDepth = 500;

    internal Step(Stage stage, Step? input, IEnumerable<Argument> arguments)
    {
        Argument[] given = [.. arguments];
        Argument Canonical(Argument argument) =>
            new(
                argument.Name,
                stage.ParameterNamed(argument.Name)?.Canonical(argument.Value).IfFail(argument.Value) ?? argument.Value
            );
        (Stage, Input) = (stage, input);
        Form =
            stage.FormFor(input?.Kind)
            ?? throw new ArgumentException($"`{stage.Name}` cannot take {input?.Kind.Noun ?? "nothing"}.", nameof(input));
        Arguments =
        [
            .. from parameter in stage.Parameters
            let value = given.FirstOrDefault(argument => argument.Name == parameter.Name)?.Value ?? parameter.DefaultValue
            where value is not null
            select Canonical(new(parameter.Name, value)),
            .. given.Where(argument => stage.Parameters.All(parameter => parameter.Name != argument.Name)).Select(Canonical),
        ];
        // Each column that `derive` computes is a layer of the stream, as a stage is.
        Depth =
            (stage.Open is null ? 1 : Math.Max(1, Arguments.Length))
            + Dependencies.Aggregate(0, (deepest, step) => Math.Max(deepest, step.Depth));
        Hash = Sha256($"{input?.Hash} |> {Printer.Print(this, step => step.Hash)}");
    }

    public Stage Stage { get; }

    public Step? Input { get; }

    public Kind Kind => Form.Gives;

    /// <summary>The SHA-256 of this step and of everything upstream of it.</summary>
    public string Hash { get; }

    /// <summary>In the order of the stage's parameters, with the defaults.</summary>
    internal ImmutableArray<Argument> Arguments { get; }

    internal StageForm Form { get; }

    internal int Depth { get; }

    internal IEnumerable<Step> References => Arguments.SelectMany(argument => argument.Value.References);

    internal IEnumerable<Step> Dependencies => Input is null ? References : References.Prepend(Input);

    public bool Equals(Step? other) => Hash == other?.Hash;

    public override int GetHashCode() => Hash.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Printer.Print(this, step => $"(.. |> {step.Stage.Name})");

    internal static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>What is wrong with the arguments, whatever the data.</summary>
    internal ImmutableArray<StepError> Faults()
    {
        var names = Stage.Parameters.Select(parameter => parameter.Name);
        ImmutableArray<StepError> faults =
        [
            .. Stage
                .Parameters.Where(parameter => parameter.IsRequired && Arguments.All(argument => argument.Name != parameter.Name))
                .Select(parameter => new StepError(
                    this,
                    $"`{Stage.Name}` needs `{parameter.Name}=`, {parameter.TypeDescription}: {parameter.Help.TrimEnd('.')}"
                )),
            .. from argument in Arguments
            let fault = Stage.ParameterNamed(argument.Name) is { } parameter
                ? parameter.Canonical(argument.Value).Match(_ => "", error => Phrased(argument.Name, error.Message))
                : $"`{Stage.Name}` has no parameter {Wording.Quoted(argument.Name)}; {Wording.Suggestion(argument.Name, names, "parameters")}"
            where fault != ""
            select new StepError(this, fault, argument.Name),
        ];
        return Depth > MaxDepth ? [new(this, $"the pipeline is longer than the limit of {MaxDepth} stages and derived columns")]
            // A misspelt name also leaves its parameter missing; one message is enough.
            : faults.Any(fault => fault.Mention is not null) ? [.. faults.Where(fault => fault.Mention is not null)]
            : faults.IsEmpty
                ? Stage.Rule(new(this)).Match<ImmutableArray<StepError>>(_ => [], error => [StepError.At(this, error)])
            : faults;
    }

    private static string Phrased(string parameter, string fault) =>
        fault.StartsWith("must ", StringComparison.Ordinal) || fault.StartsWith("has ", StringComparison.Ordinal)
            ? $"`{parameter}` {fault}"
            : fault;
}

/// <summary>A failure that belongs to a step, and perhaps to one word of it.</summary>
internal sealed record StepError(Step Step, string Text, string? Mention = null) : Expected(Text, 0)
{
    public static StepError At(Step step, Error error) =>
        error as StepError ?? new(step, error.Message, (error as MentionError)?.Word);

    public override string ToString() => $"{Step.Stage.Name}: {Text}";
}
