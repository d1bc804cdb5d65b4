namespace Zonal.Tests;

/// <summary>Against Table 1 of Dette, Melas and Pepelyshev (2005).</summary>
public class ChebyshevRuleTests
{
    private static readonly (int Count, double[] Heights)[] Printed =
    [
        (2, [0.577]),
        (4, [0.795, 0.188]),
        (6, [0.866, 0.423, 0.267]),
        (9, [0.912, 0.601, 0.529, 0.168]),
        (13, [0.939, 0.724, 0.671, 0.443, 0.247, 0.223]),
        (17, [0.954, 0.778, 0.760, 0.566, 0.458, 0.358, 0.282, 0.008]),
        (23, [0.965, 0.852, 0.797, 0.712, 0.542, 0.533, 0.502, 0.328, 0.186, 0.177, 0.174]),
    ];

    public static TheoryData<int> Degrees => [1, 2, 3, 4, 5, 6, 7];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_unique_rules_are_the_printed_ones(int degree) =>
        Expect.Close(
            Printed[degree - 1].Heights,
            ChebyshevRule.Of(degree).Ok().Select(ring => ring.Height).Where(z => z > 0),
            5e-4
        );

    // Rows 5 and 6 are good to two digits: row 5 gives P8 the mean 0.0027, and rounding to three explains at most 0.0014.
    [Theory]
    [InlineData(5, 5e-3)]
    [InlineData(6, 5e-3)]
    [InlineData(7, 1e-3)]
    public void The_other_printed_rules_lie_beside_exact_ones(int degree, double tolerance)
    {
        var (count, heights) = Printed[degree - 1];
        Expect.Close(heights, ChebyshevRule.Solve(degree, count, heights)!, tolerance);
    }

    [Theory]
    [MemberData(nameof(Degrees))]
    public void The_search_integrates_every_power_with_no_more_rings_than_printed(int degree)
    {
        var rule = ChebyshevRule.Of(degree).Ok();
        var powers = Enumerable.Range(0, (2 * degree) + 1).ToArray();
        Assert.InRange(rule.Length, degree + 1, Printed[degree - 1].Count);
        Expect.Close(
            powers.Select(k => k % 2 == 0 ? 1.0 / (k + 1) : 0),
            powers.Select(k => rule.Average(ring => Math.Pow(ring.Height, k))),
            1e-15
        );
    }

    // Three digits of the heights do not give the printed 0.958.
    [Fact]
    public void The_printed_heights_in_their_4_10_are_nearly_efficient()
    {
        var half = Printed[6].Heights;
        double[] heights = [.. half, 0, .. half.Select(z => -z).Reverse()];
        var sites = heights.SelectMany((z, i) => RingDesigns.Ring(z, 1, i < 8 ? 15 : 16)).Select(site => site.Site);
        var found = Efficiency.Of(Points.Of(sites).Ok(), 7).Ok();
        Assert.True(found is { Census.Count: 360, E: >= 0.94, A: >= 0.987, D: >= 0.992 });
    }
}
