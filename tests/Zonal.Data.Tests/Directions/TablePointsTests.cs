namespace Zonal.Data.Tests;

public sealed class TablePointsTests : FileTests
{
    private const double Cos30 = 0.8660254037844386;
    private static readonly DirectionColumns LonLat = DirectionColumns.LonLat("a", "b");

    public static TheoryData<DirectionColumns, double[]> Conventions =>
        new()
        {
            { LonLat, [0, Cos30, 0.5] },
            { DirectionColumns.Equatorial("a", "b"), [0, Cos30, 0.5] },
            { DirectionColumns.Magnetic("a", "b"), [0, Cos30, 0.5] },
            { DirectionColumns.TrendPlunge("a", "b"), [0, Cos30, 0.5] },
            { DirectionColumns.Spherical("a", "b"), [0, 0.5, Cos30] },
            // Striking east, the plane dips south, so its downward pole trends north.
            { DirectionColumns.StrikeDip("a", "b"), [0.5, 0, Cos30] },
            { DirectionColumns.DipDirection("a", "b"), [0, -0.5, Cos30] },
            // The normal is (sin i sin node, -sin i cos node, cos i).
            { DirectionColumns.Orbit("b", "a"), [0.5, 0, Cos30] },
            { DirectionColumns.Vector("a", "c", "b"), [3 / Math.Sqrt(10), 0, 1 / Math.Sqrt(10)] },
        };

    [Theory]
    [MemberData(nameof(Conventions))]
    public void EachConventionGivesItsVector(DirectionColumns columns, double[] expected)
    {
        var point = Batch("90,30,0", columns).Ok()[0];
        Expect.Close(expected, [point.X, point.Y, point.Z], 1e-15);
    }

    [Theory]
    [InlineData("-90,10,0\n270,10,0\n630,10,0")]
    [InlineData("0,90,0\n123,90,0\n-77,90,0")]
    public void SpellingsOfOnePointAreOnePoint(string rows)
    {
        var batch = Batch(rows, LonLat).Ok();
        Assert.Single(Enumerable.Range(0, 3).Select(row => batch[row]).Distinct());
    }

    [Fact]
    public void NegatingAnAxisChangesNothing()
    {
        var batch = Batch("1,2,-3\n-1,-2,3", DirectionColumns.Vector("a", "b", "c") with { Axial = true }).Ok();
        Assert.Equal(batch[0], batch[1]);
    }

    [Fact]
    public void ALatitudeOf120SuggestsASwap() =>
        Batch("10,20,0\n45,120,0", LonLat).FailsWith("t.csv, row 2 (line 3), column `b`: 120", "swapped");

    [Theory]
    [InlineData("45,120,0", AngleUnit.Degrees, "swapped?")]
    [InlineData("100,45,0", AngleUnit.Radians, "in degrees?")]
    [InlineData("100,120,0", AngleUnit.Degrees, "`invalid=skip` in `read` leaves such rows out")]
    public void SkippingIsAdvisedOnlyWhereTheColumnsAreNotInDoubt(string row, AngleUnit unit, string ending) =>
        Assert.EndsWith(
            ending,
            Batch(row, LonLat with { Unit = unit }).Match(_ => "", error => error.Message),
            StringComparison.Ordinal
        );

    [Fact]
    public void SmallAnglesWithNoUnitLookLikeRadians() =>
        Assert.IsType<Remark.Suspicion>(Assert.Single(Batch("6.2,1.5,0", LonLat).Ok().Remarks));

    [Fact]
    public void ARoundedPoleInRadiansIsThePole() =>
        Assert.Equal(Direction.North, Batch("1,1.5708,0", LonLat with { Unit = AngleUnit.Radians }).Ok()[0]);

    [Fact]
    public void ALongitudeOfMinus999IsFlagged() =>
        Assert.IsType<Remark.Flagged>(Assert.Single(Batch("-999,10,0", LonLat).Ok().Remarks));

    [Fact]
    public void ZeroVectorsAndMissingCellsAreReported()
    {
        var batch = Batch("10,0,0\n0,0,0\n1,NaN,1\n1,,1", DirectionColumns.Vector("a", "b", "c")).Ok();
        Assert.Equal((1, 3), (batch.Count, batch.Remarks.OfType<Remark.LeftOut>().Sum(remark => remark.Rows.Count)));
    }

    [Fact]
    public void WeightsStayWithTheirRows() =>
        Assert.Equal([2.0, 4.0], Batch("10,10,2\n,10,3\n30,10,4", LonLat with { Weight = "c" }).Ok().Weights!);

    [Theory]
    [InlineData("10,10,-1", "negative")]
    [InlineData("10,10,inf", "not finite")]
    public void AWrongWeightIsRefused(string row, string why) =>
        Batch(row, LonLat with { Weight = "c" }).FailsWith("column `c`", why);

    private Fin<PointBatch> Batch(string rows, DirectionColumns columns) =>
        Csv("a,b,c\n" + rows).Directions(columns).Bind(points => points.Batches.Collect()).Map(batches => batches[0]);
}
