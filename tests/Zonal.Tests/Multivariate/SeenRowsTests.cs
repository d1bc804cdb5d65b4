using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Tests;

public class SeenRowsTests
{
    [Fact]
    public void Distances_are_those_of_a_direct_search()
    {
        var (seen, fresh) = (Drawn(20, 50, seed: 1), Drawn(5, 50, seed: 2));
        var found = Remembered(seen).Nearest(fresh);
        Expect.Close(
            Spans.Generate(
                5,
                i => Math.Sqrt(Enumerable.Range(0, 20).Min(j => FeatureRows.SquaredDistance(fresh.Row(i), seen.Row(j))))
            ),
            Array.ConvertAll(found, each => each.Distance),
            1e-10
        );
    }

    [Theory]
    [InlineData(30, 3)]
    [InlineData(100, 60)]
    [InlineData(400, 700)]
    public void Few_rows_of_the_same_law_are_unusual_and_all_of_a_distant_one(int count, int features)
    {
        var model = Remembered(Drawn(count, features, seed: 3));
        int Unusual(Matrix rows) => model.Nearest(rows).Count(found => model.Novelty(found) > 1);
        Assert.InRange(Unusual(Drawn(200, features, seed: 4)), 0, 10);
        Assert.Equal(200, Unusual(Drawn(200, features, seed: 4, shift: 8)));
    }

    [Fact]
    public void The_scans_of_one_block_do_not_shrink_the_limit()
    {
        var rows = Drawn(30, 20, seed: 5);
        var twice = Spans.Generate(60, i => i / 2);
        Assert.Equal(Remembered(rows).Limits[0], Remembered(FeatureRows.Take(rows, twice), twice).Limits[0], 1e-6);
    }

    [Fact]
    public void A_loose_kind_of_row_does_not_widen_the_limit_about_a_tight_one()
    {
        var drawn = Drawn(60, 20, seed: 6);
        var model = Remembered(Matrix.Of(60, 20, (i, j) => i < 30 ? drawn[i, j] : (6 * drawn[i, j]) + (j == 0 ? 25 : 0)));
        Assert.True(model.Novelty(model.Nearest(Matrix.Of(1, 20, (_, j) => j == 19 ? 5 : 0))[0]) > 1);
    }

    private static SeenRows Remembered(Matrix rows, int[]? blocks = null) =>
        SeenRows.Of(rows, Spans.Generate(rows.Rows, i => $"{i}"), blocks)!;

    // The spreads fall off as a shape's coefficients do. The shift is of the last feature, which hardly varies.
    private static Matrix Drawn(int count, int features, ulong seed, double shift = 0)
    {
        var random = new SplitMix(seed);
        return Matrix.Of(count, features, (_, j) => (random.Normal() / (j + 1)) + (j == features - 1 ? shift : 0));
    }
}
