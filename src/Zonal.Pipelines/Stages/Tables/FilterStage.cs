using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 20)]
internal static class FilterStage
{
    public static readonly Parameter<Expr> Condition = Parameter.Expression("condition", "True for the rows to keep.");

    public static readonly Stage Declaration = Stage
        .Named("filter", "Keeps the rows or shapes that meet a condition.")
        .Explained(
            "A row whose condition cannot be decided, because a value is missing, is left out and counted in a warning. "
                + "Shapes and descriptors are chosen by their labels, or by any column of their table `shapes`.",
            "comets |> filter (perihelion_year < 1993 and perihelion_au > 0.01)"
        )
        .With(Condition)
        .Taking(Kinds.Table, (Table table, Call call) => table.Filter(call.Get(Condition)))
        .Taking(
            Kinds.Shapes,
            (Shapes shapes, Call call) => call.Context.HeadersOnly ? shapes : ShapeSubsets.Filter(shapes, call.Get(Condition))
        )
        .Taking(
            Kinds.Descriptors,
            (Descriptors descriptors, Call call) => ShapeSubsets.Filter(descriptors, call.Get(Condition))
        ) with
    {
        IsLazy = true,
        IsRowwise = true,
    };
}

public static partial class Pipeline
{
    public static IPipeline<Table> Filter(this IPipeline<Table> table, Expr condition) =>
        table.Then<Table>(FilterStage.Declaration, FilterStage.Condition.Is(condition));

    public static IPipeline<Shapes> Filter(this IPipeline<Shapes> shapes, Expr condition) =>
        shapes.Then<Shapes>(FilterStage.Declaration, FilterStage.Condition.Is(condition));

    public static IPipeline<Descriptors> Filter(this IPipeline<Descriptors> descriptors, Expr condition) =>
        descriptors.Then<Descriptors>(FilterStage.Declaration, FilterStage.Condition.Is(condition));
}
