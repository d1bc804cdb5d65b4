namespace Zonal.Data;

/// <summary>A comparison of samples of points as flat tables.</summary>
internal static class SampleComparisonTables
{
    public static Table Tests(SampleComparison result) =>
        Table.Of(
            [
                Column.Of("name", result.Tests.Select(test => test.Name)),
                Column.Of("statistic", result.Tests.Select(test => test.Statistic)),
                Column.Of("p_value", result.Tests.Select(test => test.PValue)),
                Column.Of(
                    "draws",
                    result.Tests.Select(test =>
                        test.Name == SampleComparison.WatsonName ? (long?)null : result.Options.Permutations
                    )
                ),
            ]
        );

    public static Table Samples(SampleComparison result)
    {
        var samples = result.Samples;
        double[] anywhere = [.. result.Map[0].Place];
        var means = PointBatch.Columns(
            [.. samples.Select(sample => sample.Mean.IsEmpty ? anywhere : [.. sample.Mean])],
            anywhere.Length
        );
        Column Blanked(Column column) =>
            Column.Of(
                column.Name,
                samples.Select((sample, i) => sample.Mean.IsEmpty ? double.NaN : column.Values.As<double>()[i])
            );
        return Table.Of(
            [
                Column.Of("sample", samples.Select(sample => sample.Name)),
                Column.Of("n", samples.Select(sample => (long?)sample.Count)),
                Column.Of("n_independent", samples.Select(sample => sample.EffectiveCount)),
                .. PlaceColumns.Of(result.Manifold, means, "mean_").Select(Blanked),
                Column.Of("spread", samples.Select(sample => sample.Spread)),
            ]
        );
    }

    public static Table Pairs(SampleComparison result)
    {
        var pairs = result.Pairs;
        Column[] ofReversal = result.ReversalClass is { } grade ? [Column.Of("reversal_class", [grade])] : [];
        return Table.Of(
            [
                Column.Of("first", pairs.Select(pair => pair.First)),
                Column.Of("second", pairs.Select(pair => pair.Second)),
                Column.Of("angle", pairs.Select(pair => pair.Angle)),
                Column.Of("angle_lower", pairs.Select(pair => pair.Lower)),
                Column.Of("angle_upper", pairs.Select(pair => pair.Upper)),
                Column.Of("critical_angle", pairs.Select(pair => pair.CriticalAngle)),
                Column.Of("p_value", pairs.Select(pair => pair.PValue)),
                Column.Of("adjusted_p_value", pairs.Select(pair => Math.Min(1, pairs.Length * pair.PValue))),
                .. ofReversal,
            ]
        );
    }

    public static Table Map(SampleComparison result)
    {
        var map = result.Map;
        Column[] own =
        [
            Column.Of("bandwidth", map.Select(place => place.Bandwidth)),
            Column.Of("densest", map.Select(place => place.Densest)),
            Column.Of("ratio", map.Select(place => place.Ratio)),
            Column.Of("score", map.Select(place => place.Score)),
            Column.Of("p_value", map.Select(place => place.PValue)),
            Column.Of("significant", map.Select(place => (bool?)(place.PValue <= SampleComparison.Level))),
        ];
        Column Renamed(Column column) =>
            own.Any(other => other.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase))
                ? new($"{column.Name}_1", column.Values)
                : column;
        var places = PointBatch.Columns([.. map.Select(place => place.Place.ToArray())], result.Manifold.Width);
        return Table.Of([.. PlaceColumns.Of(result.Manifold, places).Select(Renamed), .. own]);
    }
}
