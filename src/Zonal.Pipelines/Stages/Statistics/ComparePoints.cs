using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What <see cref="CompareStage"/> does with points.</summary>
internal static class ComparePoints
{
    public static readonly Parameter<IPipeline<Points>> With = Parameter
        .Result("with", Kinds.Points, "For points: the second sample. Without it, the groups of `groupBy` are compared.")
        .Optional();

    public static readonly Parameter<bool> Reversal = Parameter
        .Flag("reversal", "For points: whether the second sample is turned to its opposite. A lone sample is split by polarity.")
        .Optional();

    public static Fin<Unit> Check(Arguments arguments)
    {
        if (arguments.Step.Input?.Kind.IsA(typeof(Points)) != true)
        {
            return from _ in Outcomes.Require(
                    !arguments.Has(With) && !arguments.Has(Reversal),
                    "`with` and `reversal` are for points; shapes are compared `by=` a label"
                )
                   from __ in Outcomes.Require(
                       arguments.Has(CompareStage.By),
                       "`compare` needs `by=` for shapes: the label to compare them by"
                   )
                   select Unit.Default;
        }
        return from _ in Outcomes.Require(
                !arguments.Has(CompareStage.By),
                "`by` is for shapes; for points, put `groupBy` before the stage that makes them, or give a second sample as `with=`"
            )
               from __ in Outcomes.Require(
                   !arguments.Has(CompareStage.Block),
                   "for points, give `block=` to the stage that makes them, as in `directions lon=lon lat=lat block=site`"
               )
               from ___ in Outcomes.Require(
                   !arguments.Has(CompareStage.Covariates) && FeatureParameters.From(arguments) == new FeatureOptions(),
                   "`covariates`, `features` and `size` are for shapes; leave them out for points"
               )
               select Unit.Default;
    }

    public static Fin<Grouped> Run(Call call)
    {
        var options = new SampleComparisonOptions
        {
            Reversal = call.Maybe(Reversal) ?? false,
            Permutations = call.Get(CompareStage.Permutations),
            Seed = call.Get(CompareStage.Seed),
        };
        Points Input(Call group) => (Points)group.Whole(call.Step.Input!).Groups[0].Value;
        if (call.Has(With))
        {
            return Grouped.Each(call, group => SampleComparison.Of(Input(group), group.Result(With), options).Map(Grouped.One));
        }
        var groups = call.Whole(call.Step.Input!).Groups;
        if (!groups[0].Key.Cells.IsEmpty)
        {
            return OfGroups([.. groups.Select(group => (group.Key, (Points)group.Value))], call.Step, options);
        }
        return options.Reversal
            ? SampleComparison.OfPolarities(Input(call), options).Map(Grouped.One)
            : Error.New(
                "`compare` needs a second sample: give `with=`, put `groupBy` before the points are made, or ask for `reversal=true`"
            );
    }

    // A group with too few points is set aside, and the others are compared.
    private static Fin<Grouped> OfGroups((GroupKey Key, Points Points)[] groups, Step step, SampleComparisonOptions options)
    {
        static long Usable(PointBatch batch) => batch.Weights?.Count(weight => weight > 0) ?? batch.Count;
        Fin<Grouped> Compared(IEnumerable<(GroupKey Key, Points Points)> some) =>
            SampleComparison
                .OfGroups(some.Select(each => KeyValuePair.Create(each.Key.ToString(), each.Points)), options)
                .Map(Grouped.One);
        if (groups.Length > SampleComparison.MostSamples)
        {
            return Compared(groups);
        }
        return from counts in groups.Each(each => each.Points.Batches.Fold(0L, Usable, (a, b) => a + b))
               let lost = groups.Where((_, i) => counts[i] < 2).Select(each => each.Key).ToArray()
               from _ in Outcomes.Require(
                   lost.Length == 0 || groups.Length - lost.Length >= 2,
                   $"`compare` needs two groups of at least 2 points, and there are fewer in {Wording.Listed([.. lost.Select(key => key.ToString())])}"
               )
               from comparison in Compared(groups.Where((_, i) => counts[i] >= 2))
               select comparison with
               {
                   Failed = [.. lost.Select(key => new FailedGroup(key, step, "it has fewer than 2 points"))],
               };
    }
}

public static partial class Pipeline
{
    /// <summary>Compares two samples.</summary>
    public static IPipeline<SampleComparison> Compare(this IPipeline<Points> points, IPipeline<Points> with) =>
        points.Compare(with, new SampleComparisonOptions());

    /// <summary>Compares two samples, or if <paramref name="with"/> is null, the groups of one.</summary>
    public static IPipeline<SampleComparison> Compare(
        this IPipeline<Points> points,
        IPipeline<Points>? with,
        SampleComparisonOptions options
    ) =>
        points.Then<SampleComparison>(
            CompareStage.Declaration,
            [
                ComparePoints.With.Maybe(with),
                options.Reversal ? ComparePoints.Reversal.Is(true) : null,
                CompareStage.Permutations.Is(options.Permutations),
                CompareStage.Seed.Is(options.Seed),
            ]
        );

    /// <summary>Compares the groups of grouped points.</summary>
    public static IPipeline<SampleComparison> Compare(this IPipeline<Points> points) =>
        points.Compare(new SampleComparisonOptions());

    /// <summary>Compares the groups of grouped points, or for a reversal test the polarities of ungrouped ones.</summary>
    public static IPipeline<SampleComparison> Compare(this IPipeline<Points> points, SampleComparisonOptions options) =>
        points.Compare(null, options);
}
