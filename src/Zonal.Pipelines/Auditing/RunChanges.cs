namespace Zonal.Pipelines;

/// <summary>What differs between two runs, as lines under headings.</summary>
internal static class RunChanges
{
    /// <summary>Only the headings that have lines. The runs' times are not differences.</summary>
    public static ImmutableArray<(string Heading, ImmutableArray<string> Lines)> Between(RecordedRun old, RecordedRun @new)
    {
        var (before, after) = (old.Manifest, @new.Manifest);
        (string Heading, ImmutableArray<string> Lines)[] sections =
        [
            ("Params", Named(Parameters(before), Parameters(after))),
            ("Plan", Plans(before, after)),
            ("Inputs", [.. FileChanges.Between(before.Inputs, after.Inputs).Select(change => change.ToString())]),
            ("Versions", Versions(before, after)),
            ("Results", [.. FileChanges.Between(old.Results, @new.Results).SelectMany(change => Result(change, old, @new))]),
            ("Answers", Lines(before.Answers, after.Answers)),
            ("Warnings", Lines(before.Warnings, after.Warnings)),
        ];
        return [.. sections.Where(section => !section.Lines.IsEmpty)];
    }

    public static ImmutableArray<string> Versions(Manifest old, Manifest @new) =>
        Named(old.Versions.ToDictionary(), @new.Versions.ToDictionary());

    private static Dictionary<string, string> Parameters(Manifest manifest) =>
        manifest.Parameters.ToDictionary(
            parameter => parameter.Name,
            parameter => Printer.Print(parameter.Value, step => step.Hash)
        );

    private static ImmutableArray<string> Named(Dictionary<string, string> old, Dictionary<string, string> @new) =>
        [
            .. old
                .Keys.Union(@new.Keys)
                .Select(name => new ArgumentChange(name, old.GetValueOrDefault(name), @new.GetValueOrDefault(name)))
                .Where(change => change.Old != change.New)
                .Select(change => change.ToString()),
        ];

    // A plan with a library user's own stages does not parse here, and parsing fills in defaults that an older plan lacked.
    private static ImmutableArray<string> Plans(Manifest old, Manifest @new) =>
        old.PlanHash == @new.PlanHash ? []
        : !Plan.Parse(old.Plan).Fails(out var before, out _)
        && !Plan.Parse(@new.Plan).Fails(out var after, out _)
        && PlanChanges.Between(before, after).Changes is { IsEmpty: false } changes
            ? [.. changes.Select(change => change.ToString())]
        : Lines(old.Steps.Select(step => step.Text), @new.Steps.Select(step => step.Text)) is { IsEmpty: false } lines ? lines
        : ["the same steps are in another order"];

    private static ImmutableArray<string> Lines(IEnumerable<string> old, IEnumerable<string> @new) =>
        [.. old.Except(@new).Select(line => $"was: {line}"), .. @new.Except(old).Select(line => $"now: {line}")];

    private static ImmutableArray<string> Result(FileChange change, RecordedRun old, RecordedRun @new)
    {
        if (change is not { Old: { } before, New: { } after })
        {
            return [change.ToString()];
        }
        if (old.FaultOf(before) is not null || @new.FaultOf(after) is not null)
        {
            var rows = before.Rows == after.Rows ? "" : $"rows changed from {before.Rows} to {after.Rows}; ";
            return [change.ToString(), $"  {rows}the values cannot be compared, as a file is no longer the recorded one"];
        }
        return TableDifference
            .OfFiles(old.PathOf(before), @new.PathOf(after))
            .Match<ImmutableArray<string>>(
                difference =>
                    difference.Beyond(0) is { IsEmpty: false } lines
                        ? [change.Path, .. lines.Select(line => $"  {line}")]
                        : [$"{change.Path} has the same values"],
                error => [change.ToString(), $"  the values cannot be compared: {error.Message}"]
            );
    }
}
