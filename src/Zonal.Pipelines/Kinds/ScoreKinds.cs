using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<Scores> Scores { get; } =
        Kind.Of<Scores>("scores")
            .WithTable(
                "summary",
                "For each `estimator`: `n`, the `measure` (`log_likelihood` or `rmse`), its `score` and `standard_error`, and the paired `difference` from the first with its `difference_error`.",
                ScoreTables.Summary
            )
            .WithTable("folds", "The same for each `fold`.", ScoreTables.Folds)
            .WithWarnings(scores => scores.Warnings)
            .Shown(ScoreSection.Of)
            .Counted(scores => scores.Estimators.Length);
}
