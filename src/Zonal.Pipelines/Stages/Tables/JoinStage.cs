using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 60)]
internal static class JoinStage
{
    public static readonly Parameter<IPipeline<Table>> Other = Parameter.Result(
        "with",
        Kinds.Table,
        "The table whose columns are added. It is held in memory."
    );

    public static readonly Parameter<ImmutableArray<string>> On = Parameter
        .Columns("on", "The key columns; by default, those that the two tables share.")
        .Optional();

    public static readonly Parameter<JoinKind> How = Parameter
        .Choice<JoinKind>("kind", "`inner` leaves out a row with no match; `left` keeps it.")
        .Default(JoinKind.Inner);

    public static readonly Stage Declaration = Stage
        .Named("join", "Adds the columns of another table, matching rows by key.")
        .Explained(
            "Rows with no match, or with several, are counted in a warning. A missing key matches nothing. An added column whose name is taken gets the suffix `_right`.",
            "comets |> join (read \"discoverers.csv\") on=name kind=left"
        )
        .With(Other, On, How)
        .Taking(Kinds.Table, (Table table, Call call) => table.Join(call.Result(Other), call.Maybe(On), call.Get(How))) with
    {
        IsLazy = true,
    };
}

public static partial class Pipeline
{
    public static IPipeline<Table> Join(
        this IPipeline<Table> table,
        IPipeline<Table> other,
        IEnumerable<string>? on = null,
        JoinKind kind = JoinKind.Inner
    ) => table.Then<Table>(JoinStage.Declaration, JoinStage.Other.Is(other), JoinStage.On.Unless(on), JoinStage.How.Is(kind));
}
