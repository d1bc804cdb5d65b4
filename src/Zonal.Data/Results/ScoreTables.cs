namespace Zonal.Data;

/// <summary>Cross-validated scores as flat tables.</summary>
internal static class ScoreTables
{
    public static Table Summary(Scores scores) =>
        Table.Of(Columns(scores, [.. scores.Estimators.Select(score => (scores.Count, score))]));

    public static Table Folds(Scores scores) =>
        Table.Of([
            Column.Of("fold", scores.Folds.SelectMany(fold => fold.Estimators.Select(_ => fold.Fold))),
            .. Columns(scores, [.. scores.Folds.SelectMany(fold => fold.Estimators.Select(score => (fold.Count, score)))]),
        ]);

    private static IEnumerable<Column> Columns(Scores scores, (long Count, Score Score)[] rows) =>
        [
            Column.Of("estimator", rows.Select(row => row.Score.Estimator)),
            Column.Of("n", rows.Select(row => (long?)row.Count)),
            Column.Of("measure", rows.Select(_ => scores.IsDensity ? "log_likelihood" : "rmse")),
            Column.Of("score", rows.Select(row => row.Score.Value)),
            Column.Of("standard_error", rows.Select(row => row.Score.StandardError)),
            Column.Of("difference", rows.Select(row => row.Score.Difference)),
            Column.Of("difference_error", rows.Select(row => row.Score.DifferenceError)),
        ];
}
