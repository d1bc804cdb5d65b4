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
            "Rows with no match, or with several, are counted in a warning. A missing key matches nothing. An added column whose name is taken gets the suffix `_right`. "
                + "Shapes and descriptors gain the columns as labels: the key is `shape` or `file`, or any column of names given by `on=`, and a shape may have only one row.",
            "comets |> join (read \"discoverers.csv\") on=name kind=left"
        )
        .With(Other, On, How)
        .Taking(Kinds.Table, (Table table, Call call) => table.Join(call.Result(Other), call.Maybe(On), call.Get(How)))
        .Taking(
            Kinds.Shapes,
            (Shapes shapes, Call call) =>
                call.Context.HeadersOnly ? shapes : ShapeJoining.Join(shapes, call.Result(Other), call.Maybe(On), call.Get(How))
        )
        .Taking(
            Kinds.Descriptors,
            (Descriptors descriptors, Call call) =>
                ShapeJoining.Join(descriptors, call.Result(Other), call.Maybe(On), call.Get(How))
        ) with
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
    ) => Joined(table, other, on, kind);

    public static IPipeline<Shapes> Join(
        this IPipeline<Shapes> shapes,
        IPipeline<Table> other,
        IEnumerable<string>? on = null,
        JoinKind kind = JoinKind.Inner
    ) => Joined(shapes, other, on, kind);

    public static IPipeline<Descriptors> Join(
        this IPipeline<Descriptors> descriptors,
        IPipeline<Table> other,
        IEnumerable<string>? on = null,
        JoinKind kind = JoinKind.Inner
    ) => Joined(descriptors, other, on, kind);

    private static IPipeline<T> Joined<T>(IPipeline<T> input, IPipeline<Table> other, IEnumerable<string>? on, JoinKind kind)
        where T : class =>
        input.Then<T>(JoinStage.Declaration, JoinStage.Other.Is(other), JoinStage.On.Unless(on), JoinStage.How.Is(kind));
}
