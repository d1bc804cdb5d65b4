namespace Zonal.Pipelines;

/// <summary>
/// One word of the pipeline language, declared once: its parameters, and a function for each kind of input that it takes.
/// The checker, the help, the reference and a step's hash all derive from this.
/// </summary>
public sealed record Stage
{
    private Stage(string name, string summary) => (Name, Summary) = (name, summary);

    public string Name { get; }

    public string Summary { get; }

    public ImmutableArray<Parameter> Parameters { get; private init; } = [];

    internal string Details { get; private init; } = "";

    internal string Example { get; private init; } = "";

    internal ImmutableArray<StageForm> Forms { get; private init; } = [];

    /// <summary>How many of the first parameters may go without their names.</summary>
    internal int Positional { get; init; } = 1;

    /// <summary>For a stage whose arguments the user names: the parameter that each of them is like.</summary>
    internal Parameter? Open { get; init; }

    /// <summary>Whether the function reads no more than headers, so that a check can run it.</summary>
    internal bool IsLazy { get; init; }

    /// <summary>Whether it reads files that are not opened lazily. Such a stage always runs, since its key needs their hashes.</summary>
    internal bool ReadsFiles { get; init; }

    /// <summary>Whether it treats each row alone, so that one file's rows do not depend on another's.</summary>
    internal bool IsRowwise { get; init; }

    internal int? Version { get; private init; }

    internal Func<Arguments, Fin<Unit>> Rule { get; private init; } = _ => Outcomes.Done;

    public static Stage Named(string name, string summary) => new(name, summary);

    public Stage With(params IEnumerable<Parameter> parameters) => this with { Parameters = [.. Parameters, .. parameters] };

    /// <summary>Adds a paragraph and a line of the language to the help.</summary>
    public Stage Explained(string details, string example) => this with { Details = details, Example = example };

    /// <summary>
    /// Lets results downstream of a stage of your own be cached. That promises that it depends only on its input and its
    /// arguments; raise the version whenever its function changes.
    /// </summary>
    public Stage Versioned(int version) => this with { Version = version };

    /// <summary>Adds a rule about the arguments together, checked before anything runs.</summary>
    public Stage Requiring(Func<Arguments, Fin<Unit>> rule) =>
        this with
        {
            Rule = arguments => Rule(arguments).Bind(_ => rule(arguments)),
        };

    /// <summary>Lets the stage take a kind of input. After groupBy, the function runs for each group.</summary>
    public Stage Taking<TInput, TOutput>(Kind<TOutput> gives, Func<TInput, Call, Fin<TOutput>> function)
        where TInput : class
        where TOutput : class =>
        Whole(
            typeof(TInput),
            gives,
            call =>
                Grouped.Each(
                    call,
                    group => function((TInput)group.Whole(call.Step.Input!).Groups[0].Value, group).Map(Grouped.One)
                )
        );

    /// <summary>Lets the stage begin a pipeline.</summary>
    public Stage Making<TOutput>(Kind<TOutput> gives, Func<Call, Fin<TOutput>> function)
        where TOutput : class => Whole(null, gives, call => Grouped.Each(call, group => function(group).Map(Grouped.One)));

    /// <summary>A form that sees all the groups at once.</summary>
    internal Stage Whole(Type? takes, Kind gives, Func<Call, Fin<Grouped>> function) =>
        this with
        {
            Forms = Forms.Add(new(takes, gives, function)),
        };

    internal StageForm? FormFor(Kind? input) =>
        Forms.FirstOrDefault(form => form.Takes is null ? input is null : input?.IsA(form.Takes) == true);

    /// <summary>Another spelling of a parameter's name, which pipelines and recorded plans may have.</summary>
    internal (string Word, string Parameter) Synonym { get; init; }

    internal Parameter? ParameterNamed(string name) => Parameters.FirstOrDefault(parameter => parameter.Name == name) ?? Open;
}

internal sealed record StageForm(Type? Takes, Kind Gives, Func<Call, Fin<Grouped>> Run);
