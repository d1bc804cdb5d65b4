namespace Zonal.Data;

/// <summary>A fold test as flat tables.</summary>
internal static class FoldTables
{
    public static Table Summary(FoldTest test) =>
        Table.Of(
            Column.Of("n", new long?[] { test.Census.Count }),
            Column.Of("blocks", new long?[] { test.HasBlocks ? test.Independent : null }),
            Column.Of("unfolding", [test.Best]),
            Column.Of("unfolding_lower", [test.Lower]),
            Column.Of("unfolding_upper", [test.Upper]),
            Column.Of("verdict", [Spelled(test.Verdict)]),
            Column.Of("eigenvalue_in_situ", [test.EigenvalueAt(0)]),
            Column.Of("eigenvalue_unfolded", [test.EigenvalueAt(100)]),
            Column.Of("eigenvalue_best", [test.BestEigenvalue]),
            Column.Of("draws", new long?[] { test.Draws.Length })
        );

    public static Table Curve(FoldTest test) =>
        Table.Of(Column.Of("unfolding", test.Percents), Column.Of("eigenvalue", test.Eigenvalues));

    public static Table Draws(FoldTest test) => Table.Of(Column.Of("unfolding", test.Draws));

    private static string Spelled(FoldVerdict verdict) =>
        verdict switch
        {
            FoldVerdict.BeforeFolding => "before_folding",
            FoldVerdict.AfterFolding => "after_folding",
            FoldVerdict.DuringFolding => "during_folding",
            FoldVerdict.Unexplained => "unexplained",
            _ => "inconclusive",
        };
}
