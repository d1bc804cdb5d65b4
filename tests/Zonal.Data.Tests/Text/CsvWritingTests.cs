namespace Zonal.Data.Tests;

public sealed class CsvWritingTests : FileTests
{
    [Fact]
    public void AFormulaStaysTextAndASignedNumberIsUntouched() =>
        Shows("t/'=1+1/'-1+2/'@a/-012", Table.Of(Column.Of("t", ["=1+1", "-1+2", "@a", "-012"])));

    [Fact]
    public void AFormulaInAHeaderStaysText() => Shows("'=a,'@b/1,2", Table.Of(Column.Of("=a", ["1"]), Column.Of("@b", ["2"])));

    [Fact]
    public void ARowOfMissingCellsSurvivesReading()
    {
        var written = Shown(Table.Of(Column.Of("a", [1, double.NaN]), Column.Of("b", [2, double.NaN]))).Ok();
        Assert.Equal(2, Csv(written.Replace('/', '\n')).CountRows().Ok());
    }
}
