namespace Zonal.Data.Tests;

public sealed class AngleCellsTests : FileTests
{
    [Theory]
    [InlineData("lonLat", "12°30'W;45°15'S", "-12.5;-45.25")]
    [InlineData("lonLat", "12E;45n", "12;45")]
    [InlineData("lonLat", "W 12 30;N 45 15 00", "-12.5;45.25")]
    [InlineData("equatorial", "01:30:00;-00:30:00", "22.5;-0.5")]
    [InlineData("equatorial", "01 30 00;+10 30 00", "22.5;10.5")]
    [InlineData("equatorial", "1h30m;10d30m", "22.5;10.5")]
    [InlineData("equatorial", "1°30';10°S", "1.5;-10")]
    [InlineData("magnetic", "10W;-60°", "350;-60")]
    [InlineData("orbit", "100°30';120:15", "100.5;120.25")]
    [InlineData("strikeDip", "N30E;45SE", "30;45")]
    [InlineData("strikeDip", "N30E;45NW", "210;45")]
    [InlineData("strikeDip", "N30°W;45° SW", "150;45")]
    [InlineData("strikeDip", "090;80N", "270;80")]
    [InlineData("dipDirection", "S30E;45SE", "150;45")]
    [InlineData("trendPlunge", "S30W;20", "210;20")]
    [InlineData("trendPlunge", "NNE;20N", "22.5;20")]
    public void TypedAnglesGiveThePointOfTheirDecimalDegrees(string convention, string typed, string plain) =>
        SamePoints(Batch(plain, Columns(convention)), Batch(typed, Columns(convention)));

    [Theory]
    [InlineData("lonLat", "45N;12E", "`a`: `45N`", "E or W")]
    [InlineData("lonLat", "12E;45W", "`b`: `45W`", "N or S")]
    [InlineData("lonLat", "-12W;45", "`a`", "a sign and a letter")]
    [InlineData("lonLat", "12;120°N", "`b`", "out of range")]
    [InlineData("lonLat", "unknown;45", "`a`", "missing=[..]")]
    [InlineData("lonLat", "12,5;45.5", "`a`", "decimal")]
    [InlineData("equatorial", "187:30:00;10", "`a`", "unit=degrees")]
    [InlineData("equatorial", "10;1h30m", "`b`", "swapped")]
    [InlineData("strikeDip", "N100E;45S", "`a`", "more than 90°")]
    [InlineData("strikeDip", "N45E;45NE", "`b`", "neither side")]
    [InlineData("dipDirection", "120;45NW", "`b`", "points away")]
    public void AnAngleThatCannotFitIsRefusedWithItsPlace(string convention, string row, string column, string why) =>
        Batch(row, Columns(convention)).FailsWith("t.csv, row 1 (line 2), column " + column, why);

    [Theory]
    [InlineData("187:30:00;10", "187.5;10")]
    [InlineData("1h30m;10", "22.5;10")]
    public void SayingDegreesChangesOnlyARightAscensionWithNoMarks(string typed, string plain) =>
        SamePoints(Batch(plain, Columns("equatorial")), Batch(typed, Columns("equatorial") with { Unit = AngleUnit.Degrees }));

    [Fact]
    public void DegreesAreRefusedWhereRadiansWereSaid() =>
        Batch("1°;1°", Columns("lonLat") with { Unit = AngleUnit.Radians }).FailsWith("`unit`");

    [Fact]
    public void SmallMarkedAnglesDoNotLookLikeRadians() => Assert.Empty(Batch("1°;1°", Columns("lonLat")).Ok().Remarks);

    [Theory]
    [InlineData("equatorial", "01:30:00;10\n1.5;10")]
    [InlineData("strikeDip", "N30E;45SE\nN30E;45")]
    public void ARowThatMayMeanSomethingElseIsFlagged(string convention, string rows) =>
        Assert.Equal(1, Assert.IsType<Remark.Flagged>(Assert.Single(Batch(rows, Columns(convention)).Ok().Remarks)).Rows.Count);

    [Theory]
    [InlineData("06:30", CircleUnit.Hours, "6.5")]
    [InlineData("06:30", CircleUnit.Degrees, "6.5")]
    [InlineData("6h", CircleUnit.Degrees, "90")]
    [InlineData("WSW", CircleUnit.Degrees, "247.5")]
    public void AnglesOnACircleAreReadInItsUnit(string typed, CircleUnit unit, string plain) =>
        Assert.Equal(OnCircle(plain, unit).Ok().Coordinates, OnCircle(typed, unit).Ok().Coordinates);

    [Fact]
    public void ColonsOnACircleNeedAUnit() => OnCircle("06:30", null).FailsWith("unit=hours");

    [Fact]
    public void AColumnOfTextIsReadLikeAFile() =>
        SamePoints(
            Batch("-12.5;45", Columns("lonLat")),
            First(Csv("a;b\n12.5W;45N").Settled().Bind(table => table.Directions(Columns("lonLat"))))
        );

    [Fact]
    public void AHeaderBehindAHashIsFoundAboveTypedAngles() =>
        Shows("ra,dec/01:30:00,10:30:00", Read("# ra dec\n01:30:00 10:30:00\n"));

    [Fact]
    public void ColumnsAreFoundWhateverTheirCaseAndPadding() =>
        SamePoints(Batch("10;20", Columns("lonLat")), First(Csv(" A ,\" B\"\n10,20").Directions(Columns("lonLat"))));

    private static DirectionColumns Columns(string convention) =>
        new(Convention.All.Single(known => known.Name == convention), "a", "b");

    private static void SamePoints(Fin<PointBatch> expected, Fin<PointBatch> actual) =>
        Expect.Close(expected.Ok().Coordinates.SelectMany(part => part), actual.Ok().Coordinates.SelectMany(part => part), 1e-14);

    private static Fin<PointBatch> First(Fin<Points> points) =>
        points.Bind(all => all.Batches.Collect()).Map(batches => batches[0]);

    private Fin<PointBatch> Batch(string rows, DirectionColumns columns) => First(Csv("a;b\n" + rows).Directions(columns));

    private Fin<PointBatch> OnCircle(string cell, CircleUnit? unit) =>
        First(Csv("a\n" + cell).Angles(AngleColumns.Of("a") with { Unit = unit }));
}
