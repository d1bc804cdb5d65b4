using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Tables, 30)]
internal static class DeriveStage
{
    public static readonly Stage Declaration = Stage
        .Named("derive", "Adds or replaces columns, computed from the others.")
        .Explained(
            "Each argument names a column. They are computed from left to right, so a later one can use an earlier one.",
            "comets |> derive retrograde=(inclination > 90) century=(floor(perihelion_year / 100))"
        )
        .Requiring(arguments =>
            Outcomes.Require(
                !arguments.Step.Arguments.IsEmpty,
                "`derive` needs a column to compute, as in `derive lat=(90 - colatitude)`"
            )
        )
        .Requiring(arguments =>
            Outcomes.Require(
                arguments.Step.Arguments.CountBy(argument => argument.Name).All(name => name is { Key.Length: > 0, Value: 1 }),
                "each column needs a name of its own"
            )
        )
        .Taking(
            Kinds.Table,
            (Table table, Call call) =>
                call.Step.Arguments.Aggregate(
                    Outcomes.Ok(table),
                    (derived, argument) => derived.Bind(current => current.Derive(argument.Name, call.Get(Column(argument.Name))))
                )
        ) with
    {
        IsLazy = true,
        IsRowwise = true,
        Open = Column("NAME"),
    };

    public static Parameter<Expr> Column(string name) => Parameter.Expression(name, "The column's value in each row.");
}

public static partial class Pipeline
{
    public static IPipeline<Table> Derive(this IPipeline<Table> table, string name, Expr value) => table.Derive([(name, value)]);

    public static IPipeline<Table> Derive(this IPipeline<Table> table, params IEnumerable<(string Name, Expr Value)> columns) =>
        table.Then<Table>(DeriveStage.Declaration, columns.Select(column => DeriveStage.Column(column.Name).Is(column.Value)));
}
