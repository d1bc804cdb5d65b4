using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<PoleMaps> PoleMaps { get; } =
        Kind.Of<PoleMaps>("pole figures")
            .WithTable(
                "summary",
                "Each `pole`, its direction `crystal_x` to `crystal_z`, and its figure's `peak` at `peak_lon` and `peak_lat`.",
                PoleTables.Summary
            )
            .WithTable(
                "grid",
                "For each `pole`, every degree of `lon` and `lat`: the `density` (1 = uniform) and the cell's `share` of the sphere.",
                PoleTables.Grid
            )
            .WithWarnings(maps => maps.Warnings)
            .Shown(PoleSection.Of)
            .Counted(maps => maps.Poles.Length);
}
