using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

public static partial class Kinds
{
    public static Kind<LocalFit> LocalFit { get; } =
        Kind.Of<LocalFit>("a local regression")
            .WithTable("summary", "One row: `n`, the method, `span`, `df`, `residual_df` and `noise_sd`.", LocalTables.Summary)
            .WithTable(
                "fitted",
                "At the data: the site, `row`, `value`, `estimate`, the 95% band `lower` to `upper`, and `residual`.",
                LocalTables.Fitted
            )
            .WithTable(
                "grid",
                "`estimate`, `lower` and `upper` at 201 or 51 by 51 nodes across the data, or every 4 degrees.",
                LocalTables.Grid
            )
            .WithTable("predictions", "With `at`: each site, its `row`, `estimate`, `lower` and `upper`.", LocalTables.Asked)
            .WithWarnings(fit => fit.Warnings)
            .Shown(LocalSections.Of)
            .Counted(fit => fit.Smoother.Data.Count);

    public static Kind<LocalDesign> LocalDesign { get; } = OfLocalDesign<LocalDesign>("a local design", design => design);

    public static Kind<LocalDesignPoints> LocalDesignPoints { get; } =
        OfLocalDesign<LocalDesignPoints>("a local design's points", points => points.Design);

    private static Kind<T> OfLocalDesign<T>(string noun, Func<T, LocalDesign> design)
        where T : class =>
        Kind.Of<T>(noun)
            .WithTable(
                "points",
                "Where to measure: the site, its `weight`, and with `points` its `runs`.",
                value => LocalTables.Points(design(value))
            )
            .WithTable(
                "summary",
                "One row: the method, `criterion`, `max_sensitivity`, `efficiency_bound`, `converged`, and the first two for equal weights.",
                value => LocalTables.Summary(design(value))
            )
            .WithTable(
                "sensitivity",
                "Each candidate's `weight` and `sensitivity` before rounding, and its `uniform_sensitivity`.",
                value => LocalTables.Sensitivity(design(value))
            )
            .WithTable(
                "interest",
                "Each point of interest, its `importance` and its `variance`.",
                value => LocalTables.Interest(design(value))
            )
            .WithWarnings(value => design(value).Warnings)
            .Shown(value => LocalSections.Of(design(value)))
            .Counted(value => design(value).Support.Length);
}
