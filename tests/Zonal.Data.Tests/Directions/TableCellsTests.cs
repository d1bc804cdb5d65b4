namespace Zonal.Data.Tests;

public sealed class TableCellsTests : FileTests
{
    [Fact]
    public void RowsForOneCellAddUpAndOtherCellsAreEmpty() =>
        Assert.Equal(
            [0, 0, 1, 5, 0, 0.0],
            Csv("ring,sector,count\n1,0,2\n0,2,1\n1,0,3\n").Counts(new(2, 3)).Ok().Counts.AsEnumerable()
        );

    [Theory]
    [InlineData("2,0,1", "ring")]
    [InlineData("0,0.5,1", "sector")]
    [InlineData("0,0,-1", "count")]
    [InlineData("0,0,", "count")]
    public void AWrongCellIsNamed(string row, string column) =>
        Csv("ring,sector,count\n" + row).Counts(new(2, 3)).FailsWith($"row 1 (line 2), column `{column}`");
}
