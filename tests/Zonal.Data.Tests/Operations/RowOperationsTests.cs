namespace Zonal.Data.Tests;

public sealed class RowOperationsTests : FileTests
{
    private static readonly Expr A = Expr.Column("a");

    [Fact]
    public void FilterReportsTheRowsThatItCannotJudge() =>
        Assert.Equal(
            2,
            Assert.IsType<Remark.LeftOut>(Assert.Single(Remarks(Csv("a,b\n1,1\n,2\n").Filter(A > 0).Ok()))).Rows.Row(0)
        );

    [Fact]
    public void ARowKeepsItsPlaceThroughFilters() =>
        Csv("a,b\n1,1\n2,2\n3,x\n").Filter(A > 1).Ok().Filter(A > 2).Ok().Numbers("b").FailsWith("row 3 (line 4)");

    [Fact]
    public void DeriveReplacesAColumnWhereItStands() => Shows("a,b/2,5", Csv("a,b\n1,5\n").Derive("a", A * 2));

    [Fact]
    public void SelectReorders() => Shows("c,a/3,1", Csv("a,b,c\n1,2,3\n").Select("c", "a"));

    [Fact]
    public void DistinctKeepsTheFirstOfEqualValues() =>
        Shows("a,b/1,p/0,r/,t", Csv("a,b\n1,p\n1.0,q\n0,r\n-0.0,s\n,t\nNA,u\n").Distinct("a"));
}
