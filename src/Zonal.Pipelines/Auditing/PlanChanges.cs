namespace Zonal.Pipelines;

/// <summary>A named value before and after, as text; null where it is not given.</summary>
internal sealed record ArgumentChange(string Name, string? Old, string? New)
{
    public override string ToString() => Wording.Printable($"`{Name}` changed from {Old ?? "not given"} to {New ?? "not given"}");
}

/// <summary>A step that was added (no <paramref name="Old"/>), removed (no <paramref name="New"/>) or given other arguments.</summary>
internal sealed record StepChange(Step? Old, Step? New, ImmutableArray<ArgumentChange> Arguments)
{
    public override string ToString() =>
        Old is null ? $"added: {New}"
        : New is null ? $"removed: {Old}"
        : $"{New.Stage.Name}: {string.Join("; ", Arguments)}";
}

/// <summary>How one plan became another. A step that differs only in what is upstream of it is matched, and is not a change.</summary>
/// <param name="Matches">For each step of the new plan that was not added, the old step that it stands for.</param>
/// <param name="Changes">Removals, and then the rest in the new plan's order.</param>
internal sealed record PlanChanges(IReadOnlyDictionary<Step, Step> Matches, ImmutableArray<StepChange> Changes)
{
    public static PlanChanges Between(Plan old, Plan @new)
    {
        var matches = Match(old, @new);
        var kept = matches.Values.ToHashSet();
        return new(
            matches,
            [
                .. old.Steps.Where(step => !kept.Contains(step)).Select(step => new StepChange(step, null, [])),
                .. @new
                    .Steps.Select(step =>
                        matches.TryGetValue(step, out var was)
                            ? new StepChange(
                                was,
                                step,
                                [.. Rewiring(was, step, matches, kept), .. Differences(was, step, matches)]
                            )
                            : new StepChange(null, step, [])
                    )
                    .Where(change => change.Old is null || !change.Arguments.IsEmpty),
            ]
        );
    }

    /// <summary>Null if the step of the new plan has the arguments that it had.</summary>
    public StepChange? Of(Step step) => Changes.FirstOrDefault(change => change.New == step);

    // The surest evidence is used first, so that a weak likeness cannot take a step that has a better match.
    private static Dictionary<Step, Step> Match(Plan old, Plan @new)
    {
        var matches = @new.Steps.Intersect(old.Steps).ToDictionary(step => step);
        var free = old
            .Steps.Except(@new.Steps)
            .GroupBy(step => step.Stage.Name)
            .ToDictionary(same => same.Key, same => same.ToList());
        var (fedBefore, fedNow) = (Destinations(old), Destinations(@new));
        bool SameOutput(Step was, Step step) => fedBefore[was].Overlaps(fedNow[step]);
        bool SameInput(Step was, Step step) => step.Input is not null && matches.GetValueOrDefault(step.Input) == was.Input;
        bool SameArguments(Step was, Step step) => Differences(was, step, matches).Length == 0;
        Func<Step, Step, bool>[] evidence =
        [
            (was, step) => SameOutput(was, step) && SameArguments(was, step),
            SameOutput,
            SameArguments,
            (was, step) => was.Input is not null && SameInput(was, step),
        ];
        foreach (var fits in evidence)
        {
            foreach (var step in @new.Steps.Where(step => !matches.ContainsKey(step) && free.ContainsKey(step.Stage.Name)))
            {
                var best = free[step.Stage.Name]
                    .Where(was => fits(was, step))
                    .OrderBy(was => (!SameInput(was, step), Differences(was, step, matches).Length))
                    .FirstOrDefault();
                if (best is not null)
                {
                    matches[step] = best;
                    free[step.Stage.Name].Remove(best);
                }
            }
        }
        return matches;
    }

    // The names of the outputs that each step leads to.
    private static Dictionary<Step, System.Collections.Generic.HashSet<string>> Destinations(Plan plan)
    {
        var names = plan.Steps.ToDictionary(step => step, _ => new System.Collections.Generic.HashSet<string>());
        foreach (var output in plan.Outputs)
        {
            names[output].Add(Output.Target(output));
        }
        foreach (var step in plan.Steps.Reverse())
        {
            foreach (var dependency in step.Dependencies)
            {
                names[dependency].UnionWith(names[step]);
            }
        }
        return names;
    }

    private static ArgumentChange[] Differences(Step was, Step step, Dictionary<Step, Step> matches)
    {
        static string? Text(Step of, string name, Func<Step, string> nameOf) =>
            of.Arguments.FirstOrDefault(argument => argument.Name == name) is { } given
                ? Printer.Print(given.Value, nameOf)
                : null;
        static int Place(Step of, string name) => of.Arguments.TakeWhile(argument => argument.Name != name).Count();
        string[] names = [.. step.Arguments.Concat(was.Arguments).Select(argument => argument.Name).Distinct()];
        ArgumentChange[] changed =
        [
            .. from name in names
            where Text(was, name, other => other.Hash) != Text(step, name, other => matches.GetValueOrDefault(other, other).Hash)
            select new ArgumentChange(name, Text(was, name, Shown), Text(step, name, Shown)),
        ];
        // The columns of `derive` are computed in the order written.
        return changed.Length == 0 && names.Any(name => Place(was, name) != Place(step, name))
            ? [new("order", string.Join(", ", was.Arguments.Select(argument => argument.Name)), string.Join(", ", names))]
            : changed;
    }

    // A step put into a chain, or taken out, is a change of its own, so the nearest step that both plans have is compared.
    private static ArgumentChange[] Rewiring(
        Step was,
        Step step,
        Dictionary<Step, Step> matches,
        System.Collections.Generic.HashSet<Step> kept
    )
    {
        static Step? Nearest(Step? step, Func<Step, bool> isShared) =>
            step is null || isShared(step) ? step : Nearest(step.Input, isShared);
        return Nearest(was.Input, kept.Contains) == (Nearest(step.Input, matches.ContainsKey) is { } now ? matches[now] : null)
            ? []
            : [new("input", was.Input is null ? null : Shown(was.Input), step.Input is null ? null : Shown(step.Input))];
    }

    private static string Shown(Step step) => $"({(step.Input is null ? "" : ".. |> ")}{step})";
}
