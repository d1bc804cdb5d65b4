using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public class CellsTests
{
    [Fact]
    public void The_comets_have_the_reference_ring_counts() =>
        Assert.Equal(
            [9, 15, 16, 17, 18, 27, 30, 31, 29, 36, 31, 37, 33, 41, 29, 35, 33, 35, 32, 39, 28, 17, 19, 15, 6],
            Cells.Of(Fixtures.Comets, new(25, 25)).Ok().Counts.Chunk(25).Select(ring => (int)ring.Sum())
        );

    [Theory]
    [InlineData(0, 90, 0, 0)]
    [InlineData(0, -90, 24, 0)]
    [InlineData(14.4, 82.8, 1, 1)]
    [InlineData(359.99999999999997, 0, 12, 0)]
    [InlineData(14.3999, 82.8001, 0, 0)]
    public void A_point_on_an_edge_belongs_to_the_cell_that_begins_there(double lon, double lat, int ring, int sector) =>
        Assert.Equal((ring * 25) + sector, new CellGrid(25, 25).CellOf(Direction.FromLonLat(lon, lat)));

    [Fact]
    public void Rings_of_equal_area_have_equal_shares_and_hold_their_centres() =>
        Assert.All(
            Enumerable.Range(0, 7),
            ring =>
            {
                var grid = new CellGrid(7, 3, RingSpacing.Area);
                Assert.Equal(1 / 21.0, grid.Share(ring), 1e-15);
                Assert.Equal((ring * 3) + 2, grid.CellOf(grid.Centre(ring, 2)));
            }
        );

    [Fact]
    public void An_axis_counts_half_at_each_end() =>
        Assert.Equal(
            [0.5, 0, 0, 0.5],
            Cells.Of(Points.Of([Direction.FromLonLat(200, -30)], axial: true).Ok(), new(2, 2)).Ok().Counts.AsEnumerable()
        );

    [Fact]
    public void Cell_means_agree_with_a_midpoint_sum()
    {
        const int Steps = 300;
        var (grid, table) = (new CellGrid(4, 5), new Legendre(6));
        var fine = new CellGrid(4 * Steps, 5 * Steps);
        var expected = new double[HarmonicIndex.Count(6)];
        for (var i = 0; i < Steps * Steps; i++)
        {
            var point = fine.Centre(Steps + (i / Steps), (3 * Steps) + (i % Steps));
            Numerics.Spans.AddScaled(
                expected,
                fine.Share(Steps + (i / Steps)) / grid.Share(1),
                table.Harmonics(point.X, point.Y, point.Z)
            );
        }
        Expect.Close(
            expected,
            Cells
                .OfCounts(Enumerable.Range(0, 20).Select(cell => cell == 8 ? 1.0 : 0), grid)
                .Ok()
                .Moments(6)
                .Ok()
                .Means.Coefficients,
            2e-5
        );
    }

    [Fact]
    public void Too_many_cells_are_refused() => Cells.Of(Fixtures.Comets, new(2000, 2000)).FailsWith("1,000,000 cells");

    [Fact]
    public void ACellsMeanValueIsWeightedAndAnEmptyCellHasNone()
    {
        var site = Direction.FromLonLat(10, 45);
        var cells = Cells.Of(Points.Of([site, site], weights: [1, 2], values: [0, 3]).Ok(), new(2, 2)).Ok();
        Assert.Equal((2, double.NaN), (cells.MeanValue(0, 0), cells.MeanValue(1, 0)));
    }
}
