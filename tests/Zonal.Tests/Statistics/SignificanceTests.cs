using Zonal.Numerics;

namespace Zonal.Tests;

public class SignificanceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly Distribution Oval = new(DistributionFamily.Kent)
    {
        Kappa = 10,
        Beta = 3,
        Mean = Direction.FromLonLat(40, 25),
    };

    [Fact]
    public void Five_points_at_each_pole_give_Rayleigh_0_and_Bingham_50()
    {
        var tests = Significance
            .Of(Points.Of(Enumerable.Range(0, 10).Select(i => i < 5 ? Direction.North : Direction.North.Opposite)).Ok())
            .Ok()
            .Tests;
        Expect.Close([0, 50], tests.Take(2).Select(test => test.Statistic), 1e-12);
    }

    [Fact]
    public void A_simulated_p_value_is_never_zero() =>
        Assert.All(
            Significance.Of(Simulation.Of(Oval with { Kappa = 500 }, 12).Ok(), [Symmetry.Axial]).Ok().Tests,
            test => Assert.Equal(0.001, test.PValue)
        );

    [Theory]
    [InlineData(100, false)]
    [InlineData(TestSample.LeastAsymptotic, false)]
    [InlineData(TestSample.LeastAsymptotic, true)]
    public void Each_test_holds_its_level_on_2000_uniform_samples(int count, bool axial)
    {
        var results = Workers.Map(
            2000,
            seed => Significance.Of(Points.Of(Fixtures.Sample((ulong)seed, count, _ => 1), axial: axial).Ok()).Ok()
        );
        Assert.All(
            results.SelectMany(result => result.Tests).GroupBy(test => test.Name),
            tests => Assert.InRange(Rejected(tests), 0.035, 0.065)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_moment_series_agrees_with_the_pair_sums(bool axial)
    {
        var sample = TestSample.Of(Weighted(Fixtures.Sample(3, 400, point => 0.9 + (0.1 * point.X)), axial), 0).Ok();
        IEnumerable<double> Statistics(TestSample of) => UniformityTests.Of(of, axial, new()).Select(test => test.Statistic);
        Expect.Close(Statistics(sample), Statistics(sample with { Held = null }), 1e-3);
    }

    [Theory]
    [InlineData("axial")]
    [InlineData("mirror")]
    [InlineData("d3")]
    [InlineData("icosahedral")]
    public void The_limit_of_the_symmetry_test_agrees_with_randomisation(string name)
    {
        var (symmetry, random) = (Symmetry.Parse(name)!.About(Oval.Mean, 20), new SplitMix(5));
        var sample = TestSample
            .Of(
                Weighted(
                    Fixtures
                        .Sample(4, 300, point => Math.Pow(point.Dot(Oval.Mean), 8))
                        .Select(point => symmetry.Draw(random) * point),
                    false
                ),
                2 * SymmetryTest.Degree
            )
            .Ok();
        double Chance(TestSample of) => SymmetryTest.Of(of, false, symmetry, new() { Draws = 2999 }).PValue;
        Assert.Equal(Chance(sample), Chance(sample with { Held = null }), 0.03);
    }

    [Fact]
    public void The_symmetry_test_holds_its_level_on_ten_points()
    {
        var tests = Enumerable
            .Range(0, 1000)
            .Select(seed =>
                SymmetryTest.Of(
                    TestSample.Of(Simulation.Of(Oval with { Beta = 0 }, 10, seed).Ok(), 0).Ok(),
                    false,
                    Symmetry.Axial.About(Oval.Mean),
                    new() { Draws = 19, Seed = seed }
                )
            );
        Assert.InRange(Rejected(tests), 0.03, 0.07);
    }

    [Theory]
    [InlineData(0, 0, 0.1)]
    [InlineData(3, 1, 1)]
    public void A_fitted_axis_rejects_an_oval_cluster_but_not_a_round_one(double beta, double least, double most)
    {
        var tests = Enumerable
            .Range(0, 20)
            .Select(seed =>
                SymmetryTest.Of(
                    TestSample.Of(Simulation.Of(Oval with { Beta = beta }, 500, seed).Ok(), 0).Ok(),
                    false,
                    Symmetry.Axial.AboutAnyAxis(),
                    new() { Draws = 39 }
                )
            );
        Assert.InRange(Rejected(tests), least, most);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(3000)]
    public void Axes_are_antipodal_for_certain(int count) =>
        Assert.Equal(
            1,
            Significance
                .Of(Simulation.Of(new(DistributionFamily.Watson) { Kappa = 4 }, count).Ok(), [Symmetry.Antipodal])
                .Ok()
                .Tests[^1]
                .PValue
        );

    [Fact]
    public void The_symmetry_of_values_is_refused() =>
        Significance.Of(Points.Of([Direction.North], values: [1]).Ok(), [Symmetry.Axial]).FailsWith("value=", "bayes");

    private static Points Weighted(IEnumerable<Direction> points, bool axial) =>
        points.ToArray() is var all ? Points.Of(all, all.Select((_, i) => 1.0 + (i % 3)), axial: axial).Ok() : null!;

    private double Rejected(IEnumerable<TestResult> tests)
    {
        var share = tests.Average(test => test.PValue <= 0.05 ? 1.0 : 0);
        output.WriteLine($"Rejected: {share}");
        return share;
    }
}
