namespace Zonal.Data.Tests;

public sealed class FormulaTests : FileTests
{
    private static readonly Expr A = Expr.Column("a");
    private static readonly Expr B = Expr.Column("b");

    [Theory]
    [InlineData("<", "true/false/\"\"")]
    [InlineData("<=", "true/true/\"\"")]
    [InlineData(">", "false/false/\"\"")]
    [InlineData(">=", "false/true/\"\"")]
    [InlineData("=", "false/true/\"\"")]
    [InlineData("<>", "true/false/\"\"")]
    [InlineData("in", "false/true/\"\"")]
    [InlineData("coalesce", "9/2/1")]
    public void ColumnsOfNumbersCompareAsNumbers(string name, string expected) =>
        Gives(expected, "9,10\n2,2.0\n,1", Expr.Call(name, A, B));

    [Fact]
    public void NotEqualToIsUnknownWhereACellIsMissing() => Gives("true/false/\"\"", "9,10\n2,2.0\n,1", A.NotEqualTo(B));

    [Fact]
    public void PowerRaisesItsOwnFormulaToTheExponent() => Gives("8/0.25", "2,3\n4,-1", A.Power(B));

    [Fact]
    public void LogicHasThreeValues() => Gives("false/\"\"", "false,\ntrue,", A & B);

    [Fact]
    public void IfChoosesByRow() => Gives("up/down/\"\"", "1,0\n-1,0\n,0", Expr.If(A > 0, "up", "down"));

    [Fact]
    public void NamibiaIsNotMissing() => Gives("false/false/true", "NA,1\nZA,1\n,1", Expr.Call("isMissing", A));

    [Fact]
    public void AWholeNumberComparesWithAColumnOfFractions() => Gives("true", "2020-01-01,2020.5", Expr.Call("year", A) < B);

    [Fact]
    public void ATimeComparesWithADateInQuotes() =>
        Gives("true/false", "2020-01-01T23:00-02:00,1\n2020-01-01,1", A > "2020-01-02");

    [Fact]
    public void IfDoesNotReadTheBranchThatARowSkips() => Gives("4/0/6", "1,2\n0,broken\n1,3", Expr.If(A > 0, B * 2, 0));

    [Fact]
    public void CoalesceReadsItsSecondValueOnlyWhereTheFirstIsMissing() =>
        Gives("1/5", "1,broken\n,5", Expr.Call("coalesce", A, B));

    [Fact]
    public void AndStopsAtAFalseCondition() => Gives("false/true/false", "0,broken\n1,3\n,-1", A > 0 & B > 0);

    [Fact]
    public void OrStopsAtATrueCondition() => Gives("true/false/true", "1,broken\n0,-3\n,1", A > 0 | B > 0);

    [Fact]
    public void ABadCellInTheChosenBranchIsNamedByItsOwnRow() =>
        Csv("a,b\n0,x\n1,2\n1,y\n").Derive("c", Expr.If(A > 0, B * 2, 0)).Ok().Numbers("c").FailsWith("row 3", "`y`");

    [Theory]
    [InlineData("galaxy", "in quotes: \"galaxy\"")]
    [InlineData("V", "``V-Mag``")]
    [InlineData("NA", "isMissing")]
    public void AWordThatIsNoColumnGetsWhatWasMeant(string word, string advice) =>
        Csv("a,V-Mag\nx,1\n").Filter(A.EqualTo(Expr.Column(word))).FailsWith(advice);

    [Fact]
    public void MistakesAreNamedBeforeAnyRowIsRead()
    {
        var table = Table.Of(Column.Of("a", [1.5]));
        table.Filter(A).FailsWith("must be true or false", "`a`");
        table.Filter(A.EqualTo("x")).FailsWith("must be a number");
        table.Filter(B > 0).FailsWith("no column `b`");
        table.Derive("r", Expr.Call("sqr", A)).FailsWith("`sqrt`");
        table.Derive("r", Expr.Call("abs", A, A)).FailsWith("takes 1 argument");
    }

    private void Gives(string expected, string rows, Expr formula) =>
        Shows("a/" + expected, Csv("a,b\n" + rows).Derive("a", formula).Bind(table => table.Select("a")));
}
