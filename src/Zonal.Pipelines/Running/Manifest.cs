namespace Zonal.Pipelines;

/// <summary>The record of a run, as manifest.json holds it.</summary>
public sealed record Manifest
{
    internal Manifest(string plan, string planHash) => (Plan, PlanHash) = (plan, planHash);

    /// <summary>The plan in the pipeline language, with every param and default written out.</summary>
    public string Plan { get; }

    public string PlanHash { get; }

    public ImmutableArray<RecordedFile> Inputs { get; internal init; } = [];

    /// <summary>Paths are within the output folder.</summary>
    public ImmutableArray<RecordedFile> Outputs { get; internal init; } = [];

    public ImmutableArray<RecordedStep> Steps { get; internal init; } = [];

    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The items of archives that could not be used. The rest were finished.</summary>
    public ImmutableArray<(string Path, string Reason)> SetAside { get; internal init; } = [];

    /// <summary>The groups that were empty or could not be fitted. The rest were finished.</summary>
    public ImmutableArray<RecordedGroup> FailedGroups { get; internal init; } = [];

    /// <summary>The sentences that open the report.</summary>
    public ImmutableArray<string> Answers { get; internal init; } = [];

    public DateTimeOffset Started { get; internal init; }

    public double Seconds { get; internal init; }

    /// <summary>Never written, since what a run writes does not depend on the cache.</summary>
    internal CacheUse? CacheUse { get; init; }

    /// <summary>The pipeline file's name, if there was one.</summary>
    internal string? File { get; init; }

    /// <summary>The folder that the inputs' paths start from, as seen from the output folder.</summary>
    internal string Folder { get; init; } = ".";

    internal ImmutableArray<(string Name, Value Value)> Parameters { get; init; } = [];

    internal ImmutableArray<KeyValuePair<string, string>> Versions { get; init; } = [];

    /// <summary>What was set aside, as in "2 shapes and 1 group (site = B)"; null if nothing was.</summary>
    internal string? Unfinished
    {
        get
        {
            const int MostNamed = 5;
            string[] groups = [.. FailedGroups.Select(failed => Wording.Printable(failed.Group)).Distinct()];
            var named = string.Join("; ", groups.Take(MostNamed)) + (groups.Length > MostNamed ? "; …" : "");
            return (SetAside.Length, groups.Length) switch
            {
                (0, 0) => null,
                (var shapes, 0) => Wording.Counted(shapes, "shape"),
                (0, var count) => $"{Wording.Counted(count, "group")} ({named})",
                var (shapes, count) => $"{Wording.Counted(shapes, "shape")} and {Wording.Counted(count, "group")} ({named})",
            };
        }
    }

    internal static Manifest Of(Plan plan, Script? script, IReadOnlyDictionary<Step, Account> accounts, DateTimeOffset started) =>
        new(plan.ToString(), plan.Hash)
        {
            File = Path.GetFileName(script?.Source.Name),
            Parameters = script?.Parameters ?? [],
            Started = started,
            SetAside =
            [
                .. plan
                    .Steps.SelectMany(step => accounts[step].SetAside)
                    .DistinctBy(item => item.Path)
                    .ToImmutableArray()
                    .Select(item => (item.Path, item.Reason)),
            ],
            FailedGroups =
            [
                .. from step in plan.Steps
                from failed in accounts[step].FailedGroups
                select new RecordedGroup(failed.Group, step.Stage.Name, script?.LineOf(step), failed.Reason),
            ],
            Steps =
            [
                .. plan.Steps.Select(step => new RecordedStep(
                    step.Stage.Name,
                    step.ToString(),
                    step.Hash,
                    script?.LineOf(step),
                    step.Input is null ? null : accounts[step.Input].Rows,
                    accounts[step].Rows
                )),
            ],
            Warnings =
            [
                .. from step in plan.Steps
                from warning in accounts[step].Warnings
                select $"{step.Stage.Name}{(script?.LineOf(step) is { } line ? $" (line {line})" : "")}: {warning}",
            ],
            Versions =
            [
                new("zonal", StoredFormat.ProductVersion),
                new("dotnet", Environment.Version.ToString()),
                new("platform", System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier),
                new(
                    "vector_bits",
                    $"{64 * (Numerics.WideLanes.Available ? Numerics.WideLanes.Count : Numerics.PortableLanes.Count)}"
                ),
                new("MathNet.Numerics", StoredFormat.VersionOf(typeof(MathNet.Numerics.Control))),
                new("Parquet.Net", StoredFormat.VersionOf(typeof(Parquet.ParquetReader))),
            ],
        };
}

/// <summary>A file that a run read or wrote.</summary>
public sealed record RecordedFile
{
    internal RecordedFile(string path, long bytes, string sha256) => (Path, Bytes, Sha256) = (path, bytes, sha256);

    public string Path { get; }

    public long Bytes { get; }

    public string Sha256 { get; }

    /// <summary>For a table that was written.</summary>
    public long? Rows { get; internal init; }

    internal ImmutableArray<KeyValuePair<string, string>> Detected { get; init; } = [];
}

/// <summary>A step of a run. Its rows are a table's rows, points, cells, or a fit's coefficients.</summary>
public sealed record RecordedStep
{
    internal RecordedStep(string stage, string text, string hash, int? line, long? rowsIn, long? rowsOut) =>
        (Stage, Text, Hash, Line, RowsIn, RowsOut) = (stage, text, hash, line, rowsIn, rowsOut);

    public string Stage { get; }

    public string Text { get; }

    public string Hash { get; }

    public int? Line { get; }

    public long? RowsIn { get; }

    public long? RowsOut { get; }
}
