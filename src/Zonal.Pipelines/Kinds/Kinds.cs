using Zonal.Data;
using Zonal.Reports;

namespace Zonal.Pipelines;

/// <summary>The kinds of result that the standard stages give.</summary>
public static class Kinds
{
    public static Kind<Table> Table { get; } =
        Kind.Of<Table>("a table")
            .WithTable("rows", "The table itself.", table => table)
            .Streamed((table, watcher) => new(table.Fields, names => watcher.Watch(table.Read(names))));

    public static Kind<Points> Points { get; } =
        Kind.Of<Points>("points")
            .WithTable(
                "points",
                "`lon`, `lat`, `x`, `y`, `z`, the angles in the user's convention, and any `weight`.",
                SampleTables.Points
            )
            .Shown(SampleSections.Of)
            .Streamed((points, watcher) => points with { Batches = watcher.Watch(points.Batches) });

    public static Kind<Cells> Cells { get; } =
        Kind.Of<Cells>("cells")
            .WithTable(
                "cells",
                "`ring` and `sector` from 0, `count`, `density` (1 = uniform), the cell's `share` of the sphere, and its centre.",
                SampleTables.Cells
            )
            .Shown(cells => SampleSections.Of(cells))
            .Counted(cells => cells.Grid.Count);

    public static Kind<Decomposition> Decomposition { get; } =
        Kind.Of<Decomposition>("a decomposition")
            .WithTable(
                "energy",
                "By `degree`, n times the sum of squared moments that is `invariant` and `residual`, and the dimension of each part.",
                split => SampleTables.Energy(split.Energy)
            )
            .Shown(split => EnergySection.Of(split))
            .Counted(split => (split.Data as Cells)?.Grid.Count ?? split.Census.Count);

    public static Kind<Fit> Fit { get; } =
        Kind.Of<Fit>("a fit")
            .WithTable(
                "summary",
                "One row: `n`, `p_symmetric`, `log_bayes_factor` (symmetric against general), `axis_x`, `axis_y`, `axis_z`, and the method's own figures.",
                FitTables.Summary
            )
            .WithTable(
                "coefficients",
                "The estimate as a series: `degree`, `order`, `value`.",
                fit => FitTables.Coefficients(fit.Coefficients)
            )
            .WithTable(
                "grid",
                "Every 2 degrees: `lon`, `lat`, `estimate`, the 95% band `lower` to `upper`, and for a density `per_steradian`.",
                FitTables.Grid
            )
            .WithTable(
                "evidence",
                "From `bayes`: each model's `hypothesis`, `truncation`, `log_evidence` less the largest, and `probability`.",
                FitTables.Evidence
            )
            .WithTable(
                "truncation",
                "From `bayes link=identity`: each level's `log_bayes_factor` and `schwarz` criterion against the highest level.",
                FitTables.Truncations
            )
            .WithWarnings(fit => fit.Warnings)
            .Shown(fit => FitSection.Of(fit))
            .Counted(fit => fit.Coefficients.Coefficients.Length);

    public static Kind<Predictions> Predictions { get; } =
        Kind.Of<Predictions>("predictions")
            .WithTable(
                "predictions",
                "For each point its `row`, its place, `estimate`, `lower` and `upper`, and for a density `per_steradian`.",
                predictions => predictions.Rows
            )
            .Streamed((predictions, watcher) => new((Table)Table.Watched!(predictions.Rows, watcher)));

    internal static Kind<Output> Output { get; } = Kind.Of<Output>("an output");
}
