namespace Zonal.Pipelines;

/// <summary>Where and how a plan runs. Nothing here changes a result.</summary>
public sealed record RunOptions
{
    /// <summary>The folder that the plan's relative paths start from. A script's is its file's folder.</summary>
    public string Folder { get; init; } = ".";

    /// <summary>By default, one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>A folder in which to keep results, and to find those of earlier runs. By default there is none.</summary>
    public string? Cache { get; init; }

    internal SlurmOptions? Slurm { get; init; }

    /// <summary>It may be told from any thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }
}

/// <summary>A stage has begun, if the rows are 0, or has read so many rows or shapes.</summary>
public readonly record struct RunProgress(string Stage, long Rows)
{
    /// <summary>What was counted, if not rows.</summary>
    internal string? Noun { get; init; }
}
