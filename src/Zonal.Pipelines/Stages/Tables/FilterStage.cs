using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 20)]
internal static class FilterStage
{
    public static readonly Parameter<Expr> Condition = Parameter.Expression("condition", "True for the rows to keep.");

    public static readonly Stage Declaration = Stage
        .Named("filter", "Keeps the rows that meet a condition.")
        .Explained(
            "A row whose condition cannot be decided, because a value is missing, is left out and counted in a warning.",
            "comets |> filter (perihelion_year < 1993 and perihelion_au > 0.01)"
        )
        .With(Condition)
        .Taking(Kinds.Table, (Table table, Call call) => table.Filter(call.Get(Condition))) with
    {
        IsLazy = true,
        IsRowwise = true,
    };
}

public static partial class Pipeline
{
    public static IPipeline<Table> Filter(this IPipeline<Table> table, Expr condition) =>
        table.Then<Table>(FilterStage.Declaration, FilterStage.Condition.Is(condition));
}
