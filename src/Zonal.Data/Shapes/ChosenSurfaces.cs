using System.Globalization;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Surfaces that no one shape has: the means of groups, and the shapes at chosen scores.</summary>
internal sealed record ChosenSurfaces((string Name, ShapeSurface Surface)[] Surfaces, ImmutableArray<string> Warnings)
{
    private const int MaxSurfaces = 100_000;

    /// <summary>The mean of each class of a label, about the origin.</summary>
    public static Fin<ChosenSurfaces> Means(ShapeFeatures features, string label) =>
        from _ in HasSurfaces(features)
        from found in features.Labels.Find(label)
        from __ in Outcomes.Require(found.Classes.Length > 0, $"no shape has a value of {Wording.Quoted(found.Name)}")
        let known = found.Known.ToArray()
        let means = FeatureRows
            .Means(
                FeatureRows.Take(features.Rows, known),
                Array.ConvertAll(known, row => found.Members[row]),
                found.Classes.Length
            )
            .Means
        let unknown = features.Names.Where((_, row) => found.Members[row] < 0).ToArray()
        select new ChosenSurfaces(
            [.. found.Classes.Select((name, k) => (name, features.SurfaceAt(means.Row(k).ToArray())!))],
            unknown.Length == 0
                ? features.Warnings
                : features.Warnings.Add(
                    $"{Wording.Counted(unknown.Length, "shape")} left out ({Wording.Listed(unknown, most: 3)}): the label is missing"
                )
        );

    public static Fin<ChosenSurfaces> Means(ShapeComparison comparison) =>
        HasSurfaces(comparison.Features)
            .Map(_ => new ChosenSurfaces(
                [.. comparison.Means.Select(mean => (mean.Name, comparison.Features.SurfaceAt(mean.Row)!))],
                []
            ));

    /// <summary>The scores of the first components; the others are 0.</summary>
    public static Fin<ChosenSurfaces> At(ShapeFeatures features, ImmutableArray<double> scores) =>
        from _ in HasSurfaces(features)
        from __ in HasComponent(features, scores.Length)
        select new ChosenSurfaces(
            [("scores", features.SurfaceAt(Spans.Generate(features.Rows.Columns, k => scores.ElementAtOrDefault(k)))!)],
            []
        );

    /// <summary>A surface for each row, from the columns pc1, pc2 and so on. It is named by the column `shape`, or else by its row.</summary>
    public static Fin<ChosenSurfaces> At(ShapeFeatures features, Table table) =>
        from _ in HasSurfaces(features)
        let named = table
            .Names.Select(name => (Name: name, Component: ComponentOf(name)))
            .Where(column => column.Component > 0)
            .ToArray()
        from __ in Outcomes.Require(named.Length > 0, "the table of scores has no column such as `pc1` or `pc2`")
        from ___ in HasComponent(features, named.Max(column => column.Component))
        from count in table.CountRows()
        from ____ in Outcomes.Require(
            count is > 0 and <= MaxSurfaces,
            $"the table of scores needs from 1 to {Wording.Grouped(MaxSurfaces)} rows, and has {Wording.Grouped(count)}"
        )
        from scores in named.Each(column => Scores(table, column.Name))
        from names in table.Find("shape").IsSucc ? table.Texts("shape") : ImmutableArray<string?>.Empty
        let sources = Spans.Generate(features.Rows.Columns, k => Array.FindIndex(named, column => column.Component == k + 1))
        select new ChosenSurfaces(
            Spans.Generate(
                (int)count,
                row =>
                    (
                        names.ElementAtOrDefault(row) ?? $"row{row + 1}",
                        features.SurfaceAt(Array.ConvertAll(sources, source => source < 0 ? 0 : scores[source][row]))!
                    )
            ),
            []
        );

    private static int ComponentOf(string name) =>
        name.StartsWith("pc", StringComparison.OrdinalIgnoreCase)
        && int.TryParse(name.AsSpan(2), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : 0;

    private static Fin<ImmutableArray<double>> Scores(Table table, string column) =>
        from scores in table.Numbers(column)
        let row = scores.TakeWhile(double.IsFinite).Count()
        from _ in Outcomes.Require(
            row == scores.Length,
            $"row {row + 1} of the table of scores has no finite {Wording.Quoted(column)}; the mean shape's score is 0"
        )
        select scores;

    private static Fin<Unit> HasComponent(ShapeFeatures features, int number) =>
        Outcomes.Require(
            number <= features.Rows.Columns,
            $"there is a score for component {number}, but `pca` kept {features.Rows.Columns}; raise `components=`, or leave it out"
        );

    private static Fin<Unit> HasSurfaces(ShapeFeatures features) =>
        Outcomes.Require(
            features.Kind == FeatureKind.Coefficients,
            "these come from amplitudes, from which no surface can be rebuilt; use `align`, and `harmonics method=radial` or `method=surface`"
        );
}
