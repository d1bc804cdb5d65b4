using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 40)]
internal static class SelectStage
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter
        .Columns("columns", "The columns to keep.")
        .Where(names => !names.IsEmpty, "[columns], at least one");

    public static readonly Stage Declaration = Stage
        .Named("select", "Keeps only some columns.")
        .Explained("The columns come in the order given.", "comets |> select [name, inclination, node]")
        .With(Columns)
        .Taking(Kinds.Table, (Table table, Call call) => table.Select(call.Get(Columns))) with
    {
        IsLazy = true,
        IsRowwise = true,
    };
}

public static partial class Pipeline
{
    public static IPipeline<Table> Select(this IPipeline<Table> table, params IEnumerable<string> columns) =>
        table.Then<Table>(SelectStage.Declaration, SelectStage.Columns.Is([.. columns]));
}
