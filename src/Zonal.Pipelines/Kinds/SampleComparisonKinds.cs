using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<SampleComparison> SampleComparison { get; } =
        Kind.Of<SampleComparison>("a comparison of samples")
            .WithTable(
                "tests",
                "The `name`, `statistic`, `p_value` and `draws` of `watson_f`, `bootstrap_mean`, `bootstrap_spread` and `permutation`.",
                SampleComparisonTables.Tests
            )
            .WithTable(
                "samples",
                "Each `sample` with its `n`, `n_independent`, mean and angular `spread`.",
                SampleComparisonTables.Samples
            )
            .WithTable(
                "pairs",
                "For each `first` and `second` sample, the `angle` between their means, its 95% interval `angle_lower` to `angle_upper`, "
                    + "`critical_angle`, `p_value`, `adjusted_p_value`, and any `reversal_class`.",
                SampleComparisonTables.Pairs
            )
            .WithTable(
                "map",
                "Places among the points, each with a `bandwidth`, the `densest` sample, its `ratio` to the rest, a `score`, "
                    + "a corrected `p_value`, and whether that is `significant`.",
                SampleComparisonTables.Map
            )
            .WithWarnings(result => result.Warnings)
            .Shown(result => SampleComparisonSection.Of(result))
            .Counted(result => result.Tests.Length);
}
