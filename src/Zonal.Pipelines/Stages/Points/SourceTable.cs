using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>The table whose rows became some points, for a stage that reads more of its columns.</summary>
internal static class SourceTable
{
    /// <summary>Null unless the points came from a table, row for row.</summary>
    public static Step? Of(Step points) =>
        points.Stage.Name switch
        {
            "times" or "rotate" or "flip" or "virtualPoles" => Of(points.Input!),
            "directions" or "orbitNormals" or "angles" or "rotations" or "unitVectors" => points.Input,
            _ => null,
        };

    /// <summary>That of a stage's input, which <see cref="Require"/> has checked.</summary>
    public static Table Rows(Call call) => (Table)call.Whole(Of(call.Step.Input!)!).Groups[0].Value;

    public static Fin<Unit> Require(Arguments arguments) =>
        Outcomes.Require(
            Of(arguments.Step.Input!) is not null,
            $"`{arguments.Step.Stage.Name}` reads more columns of the points' own table, so it follows a stage such as "
                + "`directions`, with no `exposure` between"
        );
}
