using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Principal components as flat tables. Components are numbered from 1.</summary>
internal static class ComponentTables
{
    public static Table Scores(Components components) =>
        components.Scores.Labels.After([
            Column.Of("shape", components.Scores.Names),
            .. Enumerable.Range(0, components.Axes.Count).Select(k => Column.Of($"pc{k + 1}", components.Scores.Feature(k))),
        ]);

    public static Table Variance(Components components) =>
        Table.Of(
            Column.Of("component", Enumerable.Range(1, components.Axes.Variances.Length)),
            Column.Of("variance", components.Axes.Variances),
            Column.Of("explained", components.Axes.Shares),
            Column.Of("cumulative", components.Axes.CumulativeShares)
        );

    public static Table Loadings(Components components) => ByComponent(components, k => components.Axes.Loadings.Row(k).ToArray());

    public static Table Modes(Components components) => ByComponent(components, components.Axes.Mode);

    public static Table Mean(Components components) => Table.Of([.. Meanings(components, 1), Column.Of("value", components.Axes.Mean)]);

    private static Table ByComponent(Components components, Func<int, double[]> values) =>
        Table.Of([
            Column.Of("component", Enumerable.Range(1, components.Axes.Count).SelectMany(k => Enumerable.Repeat(k, components.Axes.Mean.Length))),
            .. Meanings(components, components.Axes.Count),
            Column.Of("value", Enumerable.Range(0, components.Axes.Count).SelectMany(values)),
        ]);

    private static IEnumerable<Column> Meanings(Components components, int repeats)
    {
        var width = components.Axes.Mean.Length;
        var meanings = Spans.Generate(width * repeats, j => components.Scores.Meaning(j % width));
        return new[]
        {
            Column.Of("axis", meanings.Select(each => each.Axis)),
            Column.Of("shell", meanings.Select(each => each.Shell)),
            Column.Of("degree", meanings.Select(each => each.Degree)),
            Column.Of("order", meanings.Select(each => each.Order)),
        }.Where(column => !column.Values.IsMissing(0));
    }
}
