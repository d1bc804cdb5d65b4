namespace Zonal.Data;

/// <summary>A comparison of shapes as flat tables.</summary>
internal static class ComparisonTables
{
    public static Table Tests(ShapeComparison result)
    {
        (string Name, PermutedF Test)[] tests =
        [
            ("shape", result.Overall),
            .. result.Map is { } map ? [("surface_maximum", map.Tests[map.Peak])] : Array.Empty<(string, PermutedF)>(),
        ];
        return Table.Of(
            Column.Of("name", tests.Select(each => each.Name)),
            Column.Of("statistic", tests.Select(each => each.Test.Statistic)),
            Column.Of("p_value", tests.Select(each => each.Test.PValue))
        );
    }

    public static Table Summary(ShapeComparison result) =>
        Table.Of(
            Column.Of("label", [result.Model.Label.Name]),
            Column.Of("n", [result.Model.Shapes.Length]),
            Column.Of("units", [result.Model.Units.Length]),
            Column.Of("groups", new long?[] { result.Model.Label.Classes?.Length }),
            Column.Of("within_blocks", new bool?[] { result.Blocks.Name is null ? null : result.Model.IsWithinBlocks }),
            Column.Of("explained", [result.Explained]),
            Column.Of("significant_area", [result.Map?.SignificantArea ?? double.NaN]),
            Column.Of("permutations", [result.Options.Permutations])
        );

    public static Table Means(ShapeComparison result) =>
        Table.Of(
            Column.Of("group", result.Means.Select(mean => mean.Name)),
            result.Model.Label.Classes is null
                ? Column.Of("value", result.Means.Select(mean => mean.Value))
                : Column.Of("count", result.Means.Select(mean => (long?)mean.Count)),
            Column.Of(
                "distance",
                result.Means.Select(mean => Math.Sqrt(FeatureRows.SquaredDistance(mean.Row, result.Model.Mean)))
            )
        );

    public static Table? Pairs(ShapeComparison result) =>
        result.Pairs.Length == 0
            ? null
            : Table.Of(
                Column.Of("first", result.Pairs.Select(pair => pair.First)),
                Column.Of("second", result.Pairs.Select(pair => pair.Second)),
                Column.Of("distance", result.Pairs.Select(pair => pair.Distance)),
                Column.Of("statistic", result.Pairs.Select(pair => pair.Test.Statistic)),
                Column.Of("p_value", result.Pairs.Select(pair => pair.Test.PValue)),
                Column.Of("adjusted_p_value", result.Pairs.Select(pair => pair.Adjusted))
            );

    public static Table? Map(ShapeComparison result) =>
        result.Map is not { } map
            ? null
            : Table.Of(
                [
                    Column.Of("vertex", Enumerable.Range(1, map.Tests.Length)),
                    .. ShapeFeatures.AxisNames.Select(
                        (name, axis) => Column.Of(name, map.Mesh.Coordinates.Where((_, i) => i % 3 == axis))
                    ),
                    Column.Of("area_share", map.Areas),
                    Column.Of("difference", map.Differences),
                    Column.Of("statistic", map.Tests.Select(test => test.Statistic)),
                    Column.Of("p_value", map.Tests.Select(test => test.PValue)),
                    Column.Of("significant", map.Tests.Select((_, vertex) => (bool?)map.IsSignificant(vertex))),
                ]
            );
}
