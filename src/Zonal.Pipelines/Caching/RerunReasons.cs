using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Why a step is not in the cache, from how its plan and inputs differ from those of the last run.</summary>
internal sealed class RerunReasons
{
    private readonly Dictionary<Step, ImmutableArray<string>> differences = [];
    private readonly string otherwise;

    /// <param name="plan">The plan that would run.</param>
    /// <param name="output">The folder that may hold the last run.</param>
    /// <param name="context">It knows which step reads which file.</param>
    /// <param name="inputs">As they are now.</param>
    /// <param name="buildOf">The build that last ran the plan of a given hash, if that is known.</param>
    public RerunReasons(
        Plan plan,
        string output,
        RunContext context,
        ImmutableArray<RecordedFile> inputs,
        Func<string, string?> buildOf
    )
    {
        var path = Path.Combine(output, OutputFolder.ManifestName);
        if (!File.Exists(path))
        {
            otherwise = "no earlier run";
            return;
        }
        if (ManifestJson.Load(path).Fails(out var last, out var error) || Plan.Parse(last.Plan).Fails(out var old, out error))
        {
            otherwise = $"not in the cache, and the earlier run cannot be read: {error.Message.Split('\n')[0]}";
            return;
        }
        var isOtherBuild = buildOf(last.PlanHash) is { } build
            ? build != StepKeys.Build
            : !last.Versions.Contains(new("zonal", StoredFormat.ProductVersion));
        otherwise = isOtherBuild ? "another build of Zonal, or another platform" : "not in the cache";
        var (changes, files) = (PlanChanges.Between(old, plan), FileChanges.Between(last.Inputs, inputs));
        foreach (var step in plan.Steps)
        {
            var (read, was) = (
                context.FilesOf(step).Select(file => file.Name).ToHashSet(),
                changes.Matches.GetValueOrDefault(step)
            );
            differences[step] =
            [
                .. was is null ? ["a new step"] : changes.Of(step)?.Arguments.Select(change => $"{change}") ?? [],
                .. from file in files
                where file.New is null ? CouldRead(was, file.Path) : read.Contains(file.Path)
                select $"{file}",
                .. from before in step.Dependencies.Distinct()
                where !differences[before].IsEmpty
                select $"follows {Forecast.Name(plan, before)}",
                .. was?.Input is { } input && changes.Changes.Any(change => change.New is null && change.Old == input)
                    ? [$"`{input.Stage.Name}` before it was removed"]
                    : Array.Empty<string>(),
            ];
        }
    }

    public ImmutableArray<string> Of(Step step) =>
        differences.GetValueOrDefault(step, []) is { IsEmpty: false } found ? found : [otherwise];

    // A manifest does not say which step read a file, so a file that is gone is traced by its path.
    private static bool CouldRead(Step? step, string file) =>
        step is { Input: null }
        && step.Arguments.FirstOrDefault(argument => argument.Name == "path") is { } argument
        && ArgumentTypes.Spelled(argument.Value) is { } pattern
        && file.StartsWith(pattern.Contains('*') ? InputFile.FixedFolder(pattern) : pattern, StringComparison.Ordinal)
        && file.EndsWith(pattern.Contains('*') ? pattern[(pattern.LastIndexOf('*') + 1)..] : "", StringComparison.Ordinal);
}
