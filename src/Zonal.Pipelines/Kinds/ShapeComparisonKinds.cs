using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<ShapeComparison> ShapeComparison { get; } =
        Kind.Of<ShapeComparison>("a comparison of shapes")
            .WithTable("tests", "Each test's `name`, F `statistic` and `p_value`: `shape` for the whole shape, and with a map `surface_maximum` for its peak.", ComparisonTables.Tests)
            .WithTable("summary", "One row: the `n` shapes used, the `units` that were permuted, the share of variation `explained`, and the map's `significant_area`.", ComparisonTables.Summary)
            .WithTable("means", "Each `group` with its `count`, or the lowest and highest `value` of a number, and its mean shape's `distance` from the mean of all.", ComparisonTables.Means)
            .WithTable("pairs", "For 3 to 8 groups: each `first` and `second` with their `distance`, `statistic`, `p_value` and `adjusted_p_value`.", ComparisonTables.Pairs)
            .WithTable(
                "map",
                "With coefficients: each `vertex` of the mean surface at `x`, `y`, `z`, with its `area_share`, the outward `difference`, the `statistic`, the corrected `p_value`, and whether it is `significant` at 5%.",
                ComparisonTables.Map
            )
            .WithWarnings(result => result.Warnings)
            .Shown(ShapeComparisonSection.Of)
            .Counted(result => result.Model.Shapes.Length);
}
