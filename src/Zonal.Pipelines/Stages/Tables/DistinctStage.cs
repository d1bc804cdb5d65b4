using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 50)]
internal static class DistinctStage
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter
        .Columns("columns", "The columns that make two rows the same; by default, all.")
        .Optional();

    public static readonly Stage Declaration = Stage
        .Named("distinct", "Keeps the first of the rows that are the same.")
        .Explained("All the columns stay. Memory grows with the number of rows kept.", "comets |> distinct [inclination, node]")
        .With(Columns)
        .Taking(Kinds.Table, (Table table, Call call) => table.Distinct(call.Maybe(Columns) ?? [])) with
    {
        IsLazy = true,
    };
}

public static partial class Pipeline
{
    public static IPipeline<Table> Distinct(this IPipeline<Table> table, params IEnumerable<string> columns) =>
        table.Then<Table>(DistinctStage.Declaration, DistinctStage.Columns.Unless(columns));
}
