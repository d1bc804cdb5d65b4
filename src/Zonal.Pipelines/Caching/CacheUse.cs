namespace Zonal.Pipelines;

/// <summary>How much of a run came from the cache, for each sort of unit that the run asked for.</summary>
internal sealed record CacheUse(ImmutableArray<(string Noun, long Reused, long Computed)> Units, string? Trouble)
{
    public static CacheUse? Of(Plan plan, Memo? memo) =>
        memo is null
            ? null
            : new(
                [
                    .. from step in plan.Steps
                    let count = memo.Counts(step)
                    where count != (0, 0)
                    group count by Noun(step) into same
                    select (same.Key, same.Sum(each => each.Reused), same.Sum(each => each.Computed)),
                ],
                memo.Store.Trouble
            );

    public IEnumerable<string> Lines() =>
        [
            .. Trouble is null
                ? Array.Empty<string>()
                : [$"warning: the cache could not be written ({Wording.Printable(Trouble)}); name another folder with --cache"],
            .. Units.Any(unit => unit.Reused > 0) ? [$"reused from the cache: {Shares}"] : Array.Empty<string>(),
        ];

    private string Shares =>
        string.Join(
            ", ",
            Units.Select(unit => $"{Wording.Grouped(unit.Reused)} of {Wording.Counted(unit.Reused + unit.Computed, unit.Noun)}")
        );

    private static string Noun(Step step) =>
        step.Kind == Kinds.Output ? "output"
        : step.Kind == Kinds.Fit ? "fit"
        : step.Stage == AlignStage.Declaration ? "pose signature"
        : step.Input?.Kind == Kinds.Shapes || step.Kind == Kinds.ShapePredictions ? "shape"
        : "file sum";
}
