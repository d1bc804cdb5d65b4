namespace Zonal.Data;

internal static class RobustnessTables
{
    private const int Steps = 5;

    public static Table Summary(Robustness found)
    {
        var (rows, alpha, beta) = (Criteria(found), found.Options.Alpha, found.Options.Beta);
        return Table.Of(
            Column.Of("criterion", rows.Select(row => row.Name)),
            Column.Of("bias", rows.Select(row => row.Own.Bias)),
            Column.Of("variance", rows.Select(row => row.Own.Variance)),
            Column.Of("dependence", rows.Select(row => row.Own.Dependence)),
            Column.Of("loss", rows.Select(row => row.Own.Loss(alpha, beta))),
            Column.Of("reference_loss", rows.Select(row => row.Reference.Loss(alpha, beta))),
            Column.Of(
                "minimax_variance",
                rows.Select(row => row.Own.Variance - found.Estimation.Variance + found.MinimaxVariance)
            ),
            Column.Of("measure", rows.Select(_ => found.Layout.Source)),
            Column.Of("sites", rows.Select(_ => found.Layout.Places.Length)),
            Column.Of("runs", rows.Select(_ => found.Runs))
        );
    }

    public static Table Losses(Robustness found)
    {
        var rows = (
            from criterion in Criteria(found)
            from i in Enumerable.Range(0, Steps + 1)
            from j in Enumerable.Range(0, Steps + 1 - i)
            select (criterion.Name, criterion.Own, criterion.Reference, Alpha: (double)i / Steps, Beta: (double)j / Steps)
        ).ToArray();
        return Table.Of(
            Column.Of("criterion", rows.Select(row => row.Name)),
            Column.Of("alpha", rows.Select(row => row.Alpha)),
            Column.Of("beta", rows.Select(row => row.Beta)),
            Column.Of("loss", rows.Select(row => row.Own.Loss(row.Alpha, row.Beta))),
            Column.Of("reference_loss", rows.Select(row => row.Reference.Loss(row.Alpha, row.Beta)))
        );
    }

    public static Table Points(Robustness found) =>
        Table.Of([
            .. SampleTables.Places(found.Design.Convention, found.Layout.Places),
            Column.Of("weight", found.Layout.Design),
            Column.Of("share", found.Layout.Shares),
            Column.Of("variance", found.Variances),
            Column.Of(
                "worst_bias",
                found.LeastFavourableBias.IsEmpty ? found.Variances.Select(_ => double.NaN) : found.LeastFavourableBias
            ),
            Column.Of("minimax_weight", found.MinimaxWeights),
            Column.Of("minimax_allocation", found.Layout.Design.Zip(found.MinimaxWeights, (m, w) => m / w)),
        ]);

    private static (string Name, WorstCase Own, WorstCase Reference)[] Criteria(Robustness found) =>
        [("estimation", found.Estimation, found.Reference), ("prediction", found.Prediction, found.Predicting(found.Reference))];
}
