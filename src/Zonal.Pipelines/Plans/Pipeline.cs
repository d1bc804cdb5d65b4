namespace Zonal.Pipelines;

/// <summary>A step whose kind of result is known to the compiler, so that stages in a wrong order do not compile.</summary>
public interface IPipeline<out T>
    where T : class
{
    Step Step { get; }
}

internal sealed record TypedStep<T>(Step Step) : IPipeline<T>
    where T : class;

/// <summary>The C# form of the pipeline language: one method for each stage. Nothing runs until a <see cref="Plan"/> is run.</summary>
public static partial class Pipeline
{
    /// <summary>Begins a pipeline with any stage, such as one of your own. Null arguments are skipped.</summary>
    public static IPipeline<T> Start<T>(Stage stage, params IEnumerable<Argument?> arguments)
        where T : class => Typed<T>(new(stage, null, arguments.OfType<Argument>()));

    /// <summary>Adds any stage, such as one of your own. Null arguments are skipped.</summary>
    /// <exception cref="ArgumentException">The stage does not take this input, or does not give a <typeparamref name="T"/>.</exception>
    public static IPipeline<T> Then<T>(this IPipeline<object> input, Stage stage, params IEnumerable<Argument?> arguments)
        where T : class => Typed<T>(new(stage, input.Step, arguments.OfType<Argument>()));

    private static TypedStep<T> Typed<T>(Step step)
        where T : class =>
        step.Kind.IsA(typeof(T))
            ? new(step)
            : throw new ArgumentException($"`{step.Stage.Name}` gives {step.Kind.Noun}, not {typeof(T).Name}.");
}
