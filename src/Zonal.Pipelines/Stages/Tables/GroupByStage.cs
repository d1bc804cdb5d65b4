using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 70)]
internal static class GroupByStage
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter
        .Columns("columns", "The key columns.")
        .Where(names => !names.IsEmpty, "[columns], at least one");

    public static readonly Stage Declaration = Stage
        .Named("groupBy", "Splits a table or an archive of shapes, so that the stages after it run for each group.")
        .Explained(
            "Their tables gain the key columns, and `table` puts the groups together again. Groups are in the order of their keys; rows with a missing key form the last one.",
            "comets |> derive early=(perihelion_year < 1900) |> groupBy early"
        )
        .With(Columns)
        .Whole(typeof(Table), Kinds.Table, call => Grouped.Each(call, Split))
        .Whole(typeof(Shapes), Kinds.Shapes, call => Grouped.Each(call, group => SplitArchive<Shapes>(group, ShapeSubsets.Split)))
        .Whole(
            typeof(Descriptors),
            Kinds.Descriptors,
            call => Grouped.Each(call, group => SplitArchive<Descriptors>(group, ShapeSubsets.Split))
        ) with
    {
        IsLazy = true,
    };

    private static Fin<Grouped> SplitArchive<T>(
        Call call,
        Func<T, ImmutableArray<string>, Fin<ImmutableArray<(GroupKey Key, T Group)>>> split
    )
        where T : class
    {
        var archive = (T)call.Whole(call.Step.Input!).Groups[0].Value;
        return call.Context.HeadersOnly
            ? Grouped.One(archive)
            : from groups in split(archive, call.Get(Columns))
              from _ in Outcomes.Require(!groups.IsEmpty, "no shape is left to group")
              select new Grouped([.. groups.Select(each => (each.Key, (object)each.Group))]);
    }

    private static Fin<Grouped> Split(Call call)
    {
        var table = (Table)call.Whole(call.Step.Input!).Groups[0].Value;
        return call.Context.HeadersOnly
            ? table.Select(call.Get(Columns)).Map(_ => Grouped.One(table))
            : Grouping
                .Split(table, call.Get(Columns), call.Context.Spill)
                .Bind<Grouped>(groups =>
                    groups.IsEmpty
                        ? Census.NoObservations
                        : new Grouped([.. groups.Select(group => (group.Key, (object)group.Rows))])
                );
    }
}

public static partial class Pipeline
{
    public static IPipeline<Table> GroupBy(this IPipeline<Table> table, params IEnumerable<string> columns) =>
        table.Then<Table>(GroupByStage.Declaration, GroupByStage.Columns.Is([.. columns]));

    public static IPipeline<Shapes> GroupBy(this IPipeline<Shapes> shapes, params IEnumerable<string> columns) =>
        shapes.Then<Shapes>(GroupByStage.Declaration, GroupByStage.Columns.Is([.. columns]));

    public static IPipeline<Descriptors> GroupBy(this IPipeline<Descriptors> descriptors, params IEnumerable<string> columns) =>
        descriptors.Then<Descriptors>(GroupByStage.Declaration, GroupByStage.Columns.Is([.. columns]));
}
