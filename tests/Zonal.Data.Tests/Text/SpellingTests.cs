using System.Globalization;

namespace Zonal.Data.Tests;

public sealed class SpellingTests : FileTests
{
    [Theory]
    [InlineData("-3", ColumnType.Integer)]
    [InlineData("+.5e-3", ColumnType.Number)]
    [InlineData("\u22121.5", ColumnType.Number)]
    [InlineData("-inf", ColumnType.Number)]
    [InlineData("NA", ColumnType.Number)]
    [InlineData("TRUE", ColumnType.Boolean)]
    [InlineData("2024-01-31 12:00:00+01:00", ColumnType.Time)]
    [InlineData("2024/01/31", ColumnType.Time)]
    [InlineData("01/02/2024", ColumnType.Text)]
    [InlineData("007", ColumnType.Text)]
    [InlineData("12345678901234567890", ColumnType.Text)]
    [InlineData("1e", ColumnType.Text)]
    [InlineData("1e+", ColumnType.Text)]
    [InlineData("80E", ColumnType.Text)]
    [InlineData("+", ColumnType.Text)]
    [InlineData("1.2.3", ColumnType.Text)]
    [InlineData("info", ColumnType.Text)]
    [InlineData("12-", ColumnType.Text)]
    public void ACellHasTheNarrowestTypeThatKeepsIt(string cell, ColumnType type) =>
        Assert.Equal(type, Csv($"a,b\n1,{cell}\n").TypeOf("b").Ok());

    [Fact]
    public void NumbersReadBackToTheSameBits()
    {
        var random = new Random(2);
        double[] numbers =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue))),
            double.NegativeInfinity,
        ];
        Assert.Equal(
            numbers,
            Csv(Shown(Table.Of(Column.Of("x", numbers))).Ok().Replace('/', '\n')).Numbers("x").Ok().AsEnumerable()
        );
    }

    [Fact]
    public void NAIsMissingOnlyOutsideText() => Shows("a,b/NA,/ZA,1", Read("a,b\nNA,NA\nZA,1\n"));

    [Theory]
    [InlineData("a,b\n100.5-,1\n2.0,1\n")]
    [InlineData("a;b\n100,5-;1\n2;1\n")]
    public void AMinusMayFollowADecimalNumber(string text) => Shows("a,b/-100.5,1/2,1", Read(text));

    [Theory]
    [InlineData("-1.5-")]
    [InlineData("1.5--")]
    [InlineData("1.2.3-")]
    public void ATrailingMinusMakesNoOtherCellANumber(string cell) =>
        Assert.Equal(ColumnType.Text, Csv($"a,b\n1,{cell}\n").TypeOf("b").Ok());

    [Fact]
    public void ANamedMissingNumberCoversItsOtherSpellings() =>
        Shows("a,b/1,/2,3", Read("a,b\n1,-999.00\n2,3\n", new() { Missing = ["-999"] }));

    [Theory]
    [InlineData("-00:30:00")]
    [InlineData("12.5N")]
    [InlineData("12 30 15")]
    public void AnAngleInAnotherNotationIsRefused(string cell) =>
        Csv($"a,b\n1,{cell}\n").Numbers("b").FailsWith("decimal degrees");

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void TheLocaleChangesNothing(string name)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(name);
        try
        {
            Shows(
                "I,t/-1.5,2024-01-31T11:00:00Z",
                Read("I,t\n-1.50,2024-01-31T12:00+01:00\n").Bind(table => table.Select("i", "t"))
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
