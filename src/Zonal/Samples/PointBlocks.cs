using System.Globalization;

namespace Zonal;

/// <summary>Names the blocks of points in memory. Points from a table name theirs among its columns instead.</summary>
public static class PointBlocks
{
    internal static readonly Error NotForCounts = Error.New(
        "`count=` cannot go with `block=`; add up the counts of each block with `groupBy`, or list one row for each observation"
    );

    /// <summary>The same points with a label for each, in their order. Equal labels make a block, wherever they stand.</summary>
    public static Fin<Points> WithBlocks(this Points points, IEnumerable<string> labels)
    {
        string[] cells = [.. labels];
        var bad = Array.FindIndex(cells, string.IsNullOrEmpty);
        return points.HasCounts ? NotForCounts
            : bad >= 0 ? Error.New($"the block at index {bad} is missing; every point needs a label")
            : points
                .WithCells("the list of blocks", cells.Length, (batch, rows) => batch with { Blocks = cells[rows] })
                .Map(attached => attached with { HasBlocks = true });
    }

    /// <summary>The same with a number for each point.</summary>
    public static Fin<Points> WithBlocks(this Points points, IEnumerable<int> labels) =>
        points.WithBlocks(labels.Select(label => label.ToString(CultureInfo.InvariantCulture)));

    /// <summary>For an estimator that takes every row as independent.</summary>
    internal static Fit NotingUnusedBlocks(this Fit fit, Sample sample, string what) =>
        Decomposition.Observed(sample) is Points { HasBlocks: true }
            ? fit with
            {
                Warnings = fit.Warnings.Add(
                    $"{what} takes no notice of `block=`, so it may draw each block, and its band and any verdict are too sure; "
                        + "`bayes` with its defaults allows for blocks"
                ),
            }
            : fit;
}
