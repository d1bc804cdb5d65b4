using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<ShapeDecomposition> ShapeDecomposition { get; } =
        Kind.Of<ShapeDecomposition>("shapes' symmetries")
            .WithTable(
                "symmetry",
                "By `shape`, `symmetry` and `pose` (best or given): the `invariant_share` of the energy past degree 0, the rest as `asymmetry` in mean radii, `axis_x`, `axis_y`, `axis_z` and `twist`.",
                ShapeSymmetryTables.Summary
            )
            .WithTable(
                "energy",
                "By `shape`, `symmetry`, `pose` and `degree`, the sum of squared coefficients that is `invariant` and `residual`.",
                ShapeSymmetryTables.Energy
            )
            .WithTable("shapes", "As `harmonics` gives it.", split => ShapeTables.Shapes(split.Source))
            .WithTable("rejected", RejectedHelp, split => ShapeTables.Rejected(split.Source.Rejected))
            .WithWarnings(split => split.Warnings)
            .Shown(ShapeSymmetrySection.Of)
            .Counted(split => split.Source.Items.Length);
}
