using System.Text;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>How many of an archive's shapes would be computed. A stage before it may drop some, and then it is only a bound.</summary>
internal sealed record ItemForecast(int Computed, int Total, bool IsBound);

internal sealed record StepForecast(Step Step, bool Runs, ImmutableArray<string> Reasons, ItemForecast? Items = null);

/// <summary>What a run would do. The cache settles whether a step runs; the last run's manifest tells why.</summary>
internal sealed record Forecast(Plan Plan, int InputFiles, ImmutableArray<StepForecast> Steps)
{
    /// <summary>Opens and hashes the inputs, and looks for the columns that the plan names. It writes nothing.</summary>
    public static Fin<Forecast> Of(Script script, string output, string? cache)
    {
        var plan = script.Plan;
        using var context = new RunContext(Path.GetFullPath(script.Folder), headersOnly: true);
        var evaluation = new Evaluation(context, null);
        return from _ in evaluation.Open(plan, cache is null ? null : new(cache) { IsReadOnly = true })
               from inputs in cache is null ? ImmutableArray<RecordedFile>.Empty : context.RecordInputs()
               select new Forecast(
                   plan,
                   context.InputCount,
                   evaluation.Cache is null
                       ? [.. plan.Steps.Select(step => new StepForecast(step, true, ["the cache is off"]))]
                       : Cached(script, evaluation, new(plan, output, context, inputs, planHash => BuildOf(evaluation, planHash)))
               );
    }

    public static string Name(Plan plan, Step step) => $"step {plan.Steps.IndexOf(step) + 1} ({step.Stage.Name})";

    private static string? BuildOf(Evaluation evaluation, string planHash) =>
        evaluation.Cache!.Memo.Store.Read(StepKeys.OfBuild(planHash)) is { } bytes ? Encoding.UTF8.GetString(bytes) : null;

    private static ImmutableArray<StepForecast> Cached(Script script, Evaluation evaluation, RerunReasons reasons)
    {
        var (plan, cache) = (script.Plan, evaluation.Cache!);
        var unknown = plan.Steps.Where(step => evaluation.KnownAccount(step) is null).ToHashSet();
        var needed = new Products(plan, script, evaluation, null).Needed().Concat(new Plan(unknown).Steps).ToHashSet();
        StepForecast Of(Step step) =>
            !needed.Contains(step)
                ? new(step, false, [step.Kind == Kinds.Output ? "in the cache" : "all that follows it is in the cache"])
            : cache.Keys.Of(step) is { } key && cache.Memo.Store.Has(StepCache.OfGroup(key, GroupKey.None).Hash)
                ? new(step, false, ["in the cache"])
            : new(
                step,
                true,
                unknown.Contains(step) || step.Kind == Kinds.Output
                    ? reasons.Of(step)
                    :
                    [
                        $"unchanged, but {Name(plan, plan.Steps.First(user => needed.Contains(user) && user.Dependencies.Contains(step)))} needs it; any parts that the cache has are reused",
                    ],
                ItemsOf(step, evaluation, [.. Evaluation.LazySteps(plan)])
            );
        return [.. plan.Steps.Select(Of)];
    }

    private static ItemForecast? ItemsOf(Step step, Evaluation evaluation, Step[] opened)
    {
        Step[] lineage = [.. StepKeys.Lineage(step)];
        if (
            step.Kind != Kinds.Descriptors
            || step.Input?.Kind != Kinds.Shapes
            || !opened.Contains(lineage[0])
            || evaluation[lineage[0]].Groups is not [(_, Shapes { Items.IsEmpty: false } shapes)]
        )
        {
            return null;
        }
        var cache = evaluation.Cache!;
        foreach (var align in lineage.Where(each => each.Stage == AlignStage.Declaration))
        {
            if (cache.Foreseen(align, shapes) is not { } aligned)
            {
                return new(shapes.Items.Length, shapes.Items.Length, IsBound: true);
            }
            shapes = aligned;
        }
        var missing = Numerics.Workers.Map(
            shapes.Items,
            item => cache.Keys.OfItem(step, item) is not { } key || !cache.Memo.Store.Has(key.Hash)
        );
        return new(missing.Count(each => each), missing.Length, lineage[1..^1].Any(each => each.Stage != AlignStage.Declaration));
    }
}
