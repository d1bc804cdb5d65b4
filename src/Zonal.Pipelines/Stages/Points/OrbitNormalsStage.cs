using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Points, 20)]
internal static class OrbitNormalsStage
{
    public static readonly Parameter<string> Inclination = Parameter
        .Column("inclination", "The orbit's inclination i, from 0 to 180 degrees.")
        .Default("inclination");

    public static readonly Parameter<string> Node = Parameter
        .Column("node", "The longitude Ω of its ascending node.")
        .Default("node");

    public static readonly Stage Declaration = Stage
        .Named("orbitNormals", "Reads the poles of orbits from their elements.")
        .Explained(
            "The pole is (sin i sin Ω, -sin i cos Ω, cos i), so that of a prograde orbit points north.",
            "comets |> orbitNormals inclination=inclination node=node"
        )
        .With([Inclination, Node, .. PointParameters.All])
        .Taking(
            Kinds.Points,
            (Table table, Call call) =>
                table.Directions(PointParameters.Onto(DirectionColumns.Orbit(call.Get(Inclination), call.Get(Node)), call))
        ) with
    {
        IsLazy = true,
        IsRowwise = true,
    };
}

public static partial class Pipeline
{
    /// <summary>For a unit, weights or axial data, pass <see cref="DirectionColumns.Orbit"/> to <see cref="Directions"/>.</summary>
    public static IPipeline<Points> OrbitNormals(
        this IPipeline<Table> table,
        string inclination = "inclination",
        string node = "node"
    ) => table.Directions(DirectionColumns.Orbit(inclination, node));
}
