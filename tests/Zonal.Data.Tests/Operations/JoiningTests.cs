namespace Zonal.Data.Tests;

public sealed class JoiningTests : FileTests
{
    [Theory]
    [InlineData(JoinKind.Inner, "k,v,v_right/1,a,x/1,a,y")]
    [InlineData(JoinKind.Left, "k,v,v_right/1,a,x/1,a,y/2,b,/,c,")]
    public void KeysMatchByValueAndAMissingKeyMatchesNothing(JoinKind kind, string expected) => Shows(expected, Joined(kind));

    [Fact]
    public void UnmatchedAndRepeatedRowsAreReported() =>
        Assert.Collection(
            Remarks(Joined(JoinKind.Inner).Ok()),
            lost => Assert.Equal(2, Assert.IsType<Remark.LeftOut>(lost).Rows.Count),
            repeated => Assert.IsType<Remark.Flagged>(repeated)
        );

    [Fact]
    public void TablesThatShareNoColumnAreRefused() => Csv("a\n1\n").Join(Csv("b\n1\n", "r.csv")).FailsWith("share no column");

    private Fin<Table> Joined(JoinKind kind) =>
        Csv("k,v\n1,a\n2,b\n,c\n").Join(Csv("k,v\n1.0,x\n,z\n1,y\n", "r.csv"), ["k"], kind);
}
