using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

/// <summary>Numbered equations and tables are those of Dette, Melas and Pepelyshev (2005).</summary>
public class DesignsTests
{
    [Theory]
    [InlineData(DesignKind.Gauss, 0, 1)]
    [InlineData(DesignKind.Gauss, 7, 120)]
    [InlineData(DesignKind.RadauNorth, 1, 4)]
    [InlineData(DesignKind.RadauSouth, 6, 79)]
    [InlineData(DesignKind.Lobatto, 0, 2)]
    [InlineData(DesignKind.Lobatto, 2, 12)]
    [InlineData(DesignKind.Lobatto, 7, 107)]
    [InlineData(DesignKind.EqualRings, 0, 1)]
    [InlineData(DesignKind.EqualRings, 4, 81)]
    [InlineData(DesignKind.Hoel, 1, 4)]
    [InlineData(DesignKind.Hoel, 2, 14)]
    [InlineData(DesignKind.Hoel, 3, 22)]
    public void An_optimal_design_makes_the_harmonics_orthonormal(DesignKind kind, int degree, int sites)
    {
        var design = Designs.Of(kind, degree).Ok();
        var rows = design.Sites.Select(site => new Legendre(degree).Harmonics(site.X, site.Y, site.Z)).ToArray();
        var pairs = Enumerable
            .Range(0, rows[0].Length)
            .SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (I: i, J: j)))
            .ToArray();
        Assert.Equal(sites, rows.Length);
        Assert.Empty(design.Warnings);
        Expect.Close(
            pairs.Select(pair => pair.I == pair.J ? 1.0 : 0),
            pairs.Select(pair => rows.Zip(design.Weights, (row, weight) => weight * row[pair.I] * row[pair.J]).Sum()),
            1e-13
        );
    }

    [Theory]
    [InlineData(DesignKind.RadauNorth, 60)]
    [InlineData(DesignKind.Lobatto, 60)]
    [InlineData(DesignKind.EqualRings, 12)]
    public void High_degrees_keep_the_identity(DesignKind kind, int degree) =>
        Assert.InRange(Designs.Of(kind, degree).Ok().Efficiency.IdentityError, 0, 1e-9);

    [Fact]
    public void The_Radau_rule_of_degree_2_is_their_4_5()
    {
        var root = Math.Sqrt(6);
        Expect.Close(
            [1, 1 / 9.0, (root - 1) / 5, (16 + root) / 36, (-1 - root) / 5, (16 - root) / 36],
            LineRules.Radau(3).SelectMany(ring => new[] { ring.Height, ring.Weight / 2 }),
            1e-15
        );
    }

    [Fact]
    public void The_Lobatto_design_of_degree_2_has_twelve_equal_weights() =>
        Expect.Close(Enumerable.Repeat(1 / 12.0, 12), Designs.Of(DesignKind.Lobatto, 2).Ok().Weights, 1e-15);

    [Theory]
    [InlineData(DesignKind.Gauss, 7, 360)]
    [InlineData(DesignKind.Lobatto, 3, 100)]
    [InlineData(DesignKind.Hoel, 3, 50)]
    [InlineData(DesignKind.Grid, 4, 101)]
    public void A_design_has_exactly_the_runs_asked_for(DesignKind kind, int degree, int runs) =>
        Assert.Equal(runs, Designs.Of(kind, degree, runs).Ok().Runs.Sum());

    [Fact]
    public void Equal_rings_with_360_runs_match_the_second_row_of_Table_4()
    {
        var design = Designs.Of(DesignKind.EqualRings, 7, 360).Ok();
        Assert.Equal(360, design.Sites.Distinct().Count());
        Assert.True(design.Efficiency is { E: >= 0.958, A: >= 0.987, D: >= 0.992 });
    }

    [Fact]
    public void Eight_runs_are_too_few_for_degree_2() => Designs.Of(DesignKind.Gauss, 2, 8).FailsWith("8 runs", "9 are needed");

    [Theory]
    [InlineData(DesignKind.Gauss, 2, 12, null, "at least 15 sites")]
    [InlineData(DesignKind.Hoel, 4, null, null, "up to degree 3")]
    [InlineData(DesignKind.Hoel, 2, null, 3, "not a product design")]
    [InlineData(DesignKind.Lobatto, 0, null, 1, "at least 2")]
    [InlineData(DesignKind.EqualRings, 4, null, 8, "found no equally weighted heights")]
    [InlineData(DesignKind.Grid, -1, null, null, "from 0 to 200")]
    [InlineData(DesignKind.Grid, 1, null, 0, "from 1 to 1000")]
    public void An_impossible_design_is_refused(DesignKind kind, int degree, int? runs, int? rings, string message) =>
        Designs.Of(kind, degree, runs, rings).FailsWith(message);

    [Fact]
    public void Too_few_rings_are_said_to_be_singular() =>
        Assert.Contains(
            Designs.Of(DesignKind.Grid, 2, rings: 2).Ok().Warnings,
            warning => warning.Contains("singular", StringComparison.Ordinal)
        );

    [Fact]
    public void Hoels_weights_of_order_2_are_whole_in_120_runs() =>
        Assert.Equal(
            [.. Enumerable.Repeat(8, 6), .. Enumerable.Repeat(9, 8)],
            Designs.Apportion(Designs.Of(DesignKind.Hoel, 2).Ok(), 2, 120).Ok().Runs.Order()
        );

    [Fact]
    public void Sites_that_get_no_run_are_reported()
    {
        var points = Points.Of(Designs.Of(DesignKind.Gauss, 1).Ok().Sites, [0, 1, 2, 3, 4, 5]).Ok();
        var design = Designs.Apportion(points, 1, 4).Ok();
        Assert.Equal(Designs.Of(DesignKind.Gauss, 1).Ok().Sites.Skip(2), design.Sites);
        Assert.Equal(2, design.Warnings.Length);
    }
}
