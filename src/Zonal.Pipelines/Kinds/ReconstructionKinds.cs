using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Reconstructions> Reconstructions { get; } =
        Kind.Of<Reconstructions>("meshes")
            .WithTable(
                "meshes",
                "For each `shape`: the `file` that `save` writes beside this table, its `degree`, `triangles` and `volume`, and whether it is `pinched` where the radius fell below zero.",
                meshes => meshes.ToTable()
            )
            .WithFiles(meshes =>
                meshes.Items.Select(item => new Output.File(
                    item.File,
                    path => Outcomes.Ok<object>(MeshWriting.Write(meshes.MeshOf(item), meshes.Format, path))
                ))
            )
            .WithWarnings(meshes => meshes.Warnings)
            .Shown(ShapeSections.Of)
            .Counted(meshes => meshes.Items.Length);
}
