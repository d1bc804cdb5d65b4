namespace Zonal.Pipelines;

/// <summary>The steps that led from some points to a fit, to be run again on other points.</summary>
/// <param name="Points">The last step upstream that gives points; null if there is none, as for a loaded fit.</param>
/// <param name="Chain">The steps after it, ending with the fit.</param>
internal sealed record Refit(Step? Points, ImmutableArray<Step> Chain)
{
    public static Refit Of(Step? step) =>
        step is null || step.Kind.IsA(typeof(Points)) ? new(step, []) : Of(step.Input).Then(step);

    /// <summary>The stages' names, or where those are alike, the steps with the arguments that were chosen.</summary>
    public static IEnumerable<string> Names(IReadOnlyList<Refit> refits) =>
        refits.Select(refit =>
            refits.Count(other => other.Chain[^1].Stage.Name == refit.Chain[^1].Stage.Name) == 1
                ? refit.Chain[^1].Stage.Name
                : string.Join(" |> ", refit.Chain.Select(Brief))
        );

    /// <summary>Whatever else the steps refer to stays as the call has it.</summary>
    public Fin<Fit> On(Points points, Call call) =>
        Chain
            .Aggregate(
                Outcomes.Ok(Grouped.One(points)),
                (before, step) =>
                    before.Bind(input =>
                        step.Form.Run(
                            new(step, call.Context, other => other == step.Input ? input : call.Whole(other)) { IsRefit = true }
                        )
                    )
            )
            .Map(result => (Fit)result.Groups[0].Value);

    private Refit Then(Step step) => this with { Chain = Chain.Add(step) };

    private static string Brief(Step step)
    {
        static string Text(Value? value) => value is null ? "" : Printer.Print(value, _ => "..");
        return string.Join(
            ' ',
            step.Arguments.Where(argument => Text(argument.Value) != Text(step.Stage.ParameterNamed(argument.Name)?.DefaultValue))
                .Select(argument => $"{argument.Name}={Text(argument.Value)}")
                .Prepend(step.Stage.Name)
        );
    }
}
