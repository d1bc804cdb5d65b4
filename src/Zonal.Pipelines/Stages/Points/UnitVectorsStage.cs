using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 26)]
internal static class UnitVectorsStage
{
    public static readonly Parameter<ImmutableArray<string>> Columns = Parameter.Columns(
        "columns",
        $"From 2 to {HypersphereFactor.MaxWidth} coordinates of a vector of any length."
    );

    public static readonly Parameter<bool> Axial = Parameter
        .Flag("axial", "Whether a vector and its negative are the same observation.")
        .Default(false);

    public static readonly Stage Declaration = Stage
        .Named("unitVectors", "Reads points on a sphere of any dimension from a table's columns.")
        .Explained(
            "Each vector is scaled to length 1. Two columns give a circle, with results as an `angle` in degrees from the first towards the second; three give the ordinary sphere. "
                + "A row with a missing cell or a zero vector is left out and counted in a warning.",
            "read \"embeddings.csv\" |> unitVectors columns=[e1, e2, e3, e4, e5]"
        )
        .With([Columns, Axial, .. PointParameters.Attached])
        .Requiring(arguments => Chosen(arguments).Check())
        .Taking(Kinds.Points, (Table table, Call call) => table.UnitVectors(Chosen(call))) with
    {
        IsLazy = true,
        IsRowwise = true,
        Synonym = ("of", Columns.Name),
    };

    private static VectorColumns Chosen(Arguments arguments) =>
        PointParameters.Attach(VectorColumns.Of(arguments.Get(Columns)), arguments) with
        {
            Axial = arguments.Get(Axial),
        };
}

public static partial class Pipeline
{
    /// <summary>Points on a sphere of any dimension.</summary>
    public static IPipeline<Points> UnitVectors(this IPipeline<Table> table, VectorColumns columns) =>
        table.Then<Points>(
            UnitVectorsStage.Declaration,
            [
                UnitVectorsStage.Columns.Is(columns.Columns),
                UnitVectorsStage.Axial.Is(columns.Axial),
                .. PointParameters.AttachedTo(columns),
            ]
        );
}
