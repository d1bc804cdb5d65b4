namespace Zonal.Pipelines;

/// <summary>A step's arguments, with the defaults filled in.</summary>
public class Arguments
{
    internal Arguments(Step step) => Step = step;

    internal Step Step { get; }

    public bool Has(Parameter parameter) => Step.Arguments.Any(argument => argument.Name == parameter.Name);

    /// <exception cref="InvalidOperationException">The parameter is optional, and was not given.</exception>
    public T Get<T>(Parameter<T> parameter) =>
        parameter.Type.Decode(Step.Arguments.First(argument => argument.Name == parameter.Name).Value).ThrowIfFail();
}

/// <summary>What a stage's function gets besides its input: its arguments, and the results that they refer to.</summary>
public sealed class Call : Arguments
{
    private readonly Func<Step, Grouped> results;

    internal Call(Step step, RunContext context, Func<Step, Grouped> results)
        : base(step) => (Context, this.results) = (context, results);

    /// <summary>The folder that relative paths start from.</summary>
    public string Folder => Context.Folder;

    internal RunContext Context { get; }

    /// <summary>Whether the step runs again on a part of its data, for a result that no one sees.</summary>
    internal bool IsRefit { get; init; }

    /// <summary>Null without a cache, and when a step is run on other data than the plan gives it.</summary>
    internal StepCache? Cache { get; init; }

    /// <summary>The group that is being run.</summary>
    internal Data.GroupKey Group { get; private init; } = Data.GroupKey.None;

    /// <summary>The result that an argument refers to; if it is grouped, the group that is being run.</summary>
    public T Result<T>(Parameter<IPipeline<T>> parameter)
        where T : class => (T)results(Get(parameter).Step).Groups[0].Value;

    internal Grouped Whole(Step step) => results(step);

    internal Call Within(Data.GroupKey key) =>
        new(Step, Context, step => results(step).Only(key))
        {
            Cache = Cache,
            Group = key,
            IsRefit = IsRefit,
        };
}
