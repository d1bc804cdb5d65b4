namespace Zonal.Data.Tests;

public sealed class GroupingTests : FileTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(1 << 20)]
    public void GroupsComeInOrderOfValueWithinAnyMemoryBudget(long budget)
    {
        using var spill = new Spill(budget);
        var table = Csv("k,x,t,b,d\n10,1.5,é,true,2020-01-01\n,2,,,\n9,,b,false,\n10,4,c,,\n");
        Assert.All(
            [table, table.Settled().Ok()],
            source =>
                Shows(
                    "k,x,t,b,d/9,,b,false,/10,1.5,é,true,2020-01-01T00:00:00Z/10,4,c,,/,2,,,",
                    Grouping.Split(source, ["k"], spill).Map(Grouping.Stack)
                )
        );
    }

    [Fact]
    public void ASpilledRowKeepsItsPlace()
    {
        using var spill = new Spill(0);
        var table = Csv("k,x\n" + string.Concat(Enumerable.Repeat("a,1\nb,2\n", 20_000)) + "b,oops\n");
        Grouping.Split(table, ["k"], spill).Ok()[1].Rows.Numbers("x").FailsWith("row 40001 (line 40002)");
    }

    [Fact]
    public void TooManyGroupsAreRefused()
    {
        using var spill = new Spill();
        Grouping.Split(Table.Of(Column.Of("k", Enumerable.Range(0, Grouping.MaxGroups + 1))), ["k"], spill).FailsWith("limit");
    }
}
