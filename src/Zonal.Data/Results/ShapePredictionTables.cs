namespace Zonal.Data;

/// <summary>A shape model's predictions as flat tables.</summary>
internal static class ShapePredictionTables
{
    private static readonly string[] PoseFacts = ["pose_residual", "ambiguous_pose", "reflected"];

    public static Table Predictions(ShapePredictions result) =>
        result.Labels.After(
            [
                Column.Of("shape", result.Described.Items.Select(item => item.Name)),
                .. Classes(result),
                .. Scores(result),
                Column.Of("unusual", result.Novelty.Select(novelty => double.IsNaN(novelty) ? (bool?)null : novelty > 1)),
                Column.Of("novelty", result.Novelty),
                .. Nearest(result),
                .. Poses(result),
            ]
        );

    /// <summary>Null unless the model is a classifier.</summary>
    public static Table? Probabilities(ShapePredictions result) =>
        result is { Probabilities: { } chances, Model.Classifier.Classes: var classes }
            ? Table.Of(
                Column.Of("shape", result.Described.Items.SelectMany(item => classes.Select(_ => item.Name))),
                Column.Of("class", chances.SelectMany(_ => classes)),
                Column.Of("probability", chances.SelectMany(row => row))
            )
            : null;

    /// <summary>One row about a model.</summary>
    public static Table Summary(TrainedShapeModel model) =>
        Table.Of(
            Column.Of("n", [model.Count]),
            Column.Of("aligned", [(bool?)(model.Alignment is not null)]),
            Column.Of("unit_size", [model.Alignment?.UnitSize]),
            Column.Of("reflect", [model.Alignment?.Reflects]),
            Column.Of("method", [model.Recipe?.Method.ToString().ToLowerInvariant()]),
            Column.Of("degree", [(long?)model.Recipe?.Degree]),
            Column.Of("features", [model.Recipe?.Kind.ToString().ToLowerInvariant()]),
            Column.Of("size", [model.Recipe?.HasSize]),
            Column.Of("components", [(long?)model.Axes?.Count]),
            Column.Of("label", [model.Classifier?.Label]),
            Column.Of("limit", [model.Seen?.Limits.Average() ?? model.ResidualLimit])
        );

    private static Column[] Classes(ShapePredictions result) =>
        result.Probabilities?.Select(chances => Guess.Of(chances)).ToArray() is { } guesses
            ?
            [
                Column.Of("predicted", guesses.Select(guess => result.Model.Classifier!.Classes[guess.Class])),
                Column.Of("probability", guesses.Select(guess => guess.Probability)),
            ]
            : [];

    private static IEnumerable<Column> Scores(ShapePredictions result) =>
        result.Scores is { } scores
            ? Enumerable
                .Range(0, scores.Columns)
                .Select(k => Column.Of($"pc{k + 1}", Numerics.Spans.Generate(scores.Rows, i => scores[i, k])))
            : [];

    private static Column[] Nearest(ShapePredictions result) =>
        result.Nearest is { } nearest
            ?
            [
                Column.Of("nearest", nearest.Select(found => result.Model.Seen!.Names[found.Target])),
                Column.Of("distance", nearest.Select(found => found.Distance)),
            ]
            : [];

    // The table is in memory, so reading it cannot fail.
    private static IEnumerable<Column> Poses(ShapePredictions result) =>
        ShapeTables
            .Facts(
                [
                    .. result.Described.Items.Select(item =>
                        (item.Name, item.Facts.RemoveAll(fact => !PoseFacts.Contains(fact.Name)))
                    ),
                ],
                null
            )
            .Collect()
            .ThrowIfFail()
            .Where(column => PoseFacts.Contains(column.Name));
}
