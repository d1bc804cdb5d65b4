using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class TableDifferenceTests
{
    [Fact]
    public void No_tolerance_excuses_an_integer() =>
        Assert.Contains(
            "by at most 3 ",
            Lines(Column.Of("n", Enumerable.Range(1000, 2)), Column.Of("n", Enumerable.Range(1003, 2)))
        );

    [Fact]
    public void No_tolerance_excuses_a_missing_number() =>
        Assert.Contains("row 2, from `2` to missing", Lines(Column.Of("x", [1.0, 2]), Column.Of("x", [1, double.NaN])));

    [Fact]
    public void A_renamed_column_is_removed_and_added() =>
        Assert.Equal("column `x` was removed\ncolumn `y` was added", Lines(Column.Of("x", [1.0]), Column.Of("y", [1.0])));

    private static string Lines(Column old, Column @new) =>
        string.Join('\n', TableDifference.Between(Table.Of(old), Table.Of(@new)).Ok().Beyond(0.5));
}
