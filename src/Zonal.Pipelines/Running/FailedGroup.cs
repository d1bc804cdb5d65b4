using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A group that a step could not finish. The steps after it go on with the other groups.</summary>
internal sealed record FailedGroup(GroupKey Key, Step Step, string Reason)
{
    /// <summary>
    /// Whether the fault is the group's alone, such as too few points. A bad cell, an unreadable file or an unknown column is
    /// the input's or the pipeline's, and stops the run.
    /// </summary>
    public static bool IsOwn(Error error) => error is not (StepError or MentionError or RowError);

    public string Warning => $"the group {Wording.Printable(Key.ToString())} was set aside: {Reason}";

    /// <summary>Whether a group is this one, or a part of it.</summary>
    public bool Covers(GroupKey other) =>
        Key.Cells.All(cell => other.Cells.Any(same => same.Name == cell.Name && same.Values.Text(0) == cell.Values.Text(0)));
}

/// <summary>A group that a run set aside, because it was empty or a stage failed on it.</summary>
public sealed record RecordedGroup
{
    internal RecordedGroup(string group, string stage, int? line, string reason) =>
        (Group, Stage, Line, Reason) = (group, stage, line, reason);

    /// <summary>Its key, as in "site = B".</summary>
    public string Group { get; }

    public string Stage { get; }

    public int? Line { get; }

    public string Reason { get; }
}
