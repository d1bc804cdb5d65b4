using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<FoldTest> FoldTest { get; } =
        Kind.Of<FoldTest>("a fold test")
            .WithTable(
                "summary",
                "One row: `n`, any `blocks`, the best `unfolding` in percent with its 95% interval `unfolding_lower` to "
                    + "`unfolding_upper`, the `verdict`, and the largest eigenvalue in situ, unfolded and at its best.",
                FoldTables.Summary
            )
            .WithTable("curve", "The largest `eigenvalue` at each `unfolding` from -50 to 150 percent.", FoldTables.Curve)
            .WithTable("draws", "The best `unfolding` in each draw of the bootstrap.", FoldTables.Draws)
            .WithWarnings(test => test.Warnings)
            .Shown(test => FoldSection.Of(test))
            .Counted(_ => 1);
}
