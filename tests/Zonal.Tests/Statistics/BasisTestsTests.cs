using MathNet.Numerics.Distributions;
using Zonal.Numerics;

namespace Zonal.Tests;

public class BasisTestsTests
{
    [Theory]
    [InlineData("circle", 2)]
    [InlineData("S7", 8)]
    [InlineData("S127", 128)]
    [InlineData("rotations", 9)]
    public void Rayleighs_test_has_its_closed_form(string name, int freedom)
    {
        var points = Manifolds.Sample(Manifolds.Named(name), 1, 40);
        double Kernel(double cosine) => name == "rotations" ? 3 * ((4 * cosine * cosine) - 1) : freedom * cosine;
        var statistic = points.Sum(a => points.Sum(b => Kernel(Spans.Dot(a, b)))) / points.Length;
        var test = Run(Manifolds.Named(name), points)["rayleigh"];
        Expect.Close([statistic, 1 - ChiSquared.CDF(freedom, statistic)], [test.Statistic, test.PValue], 1e-6);
    }

    [Theory]
    [InlineData(40, 1e-10)]
    [InlineData(3000, 1e-3)]
    public void Watsons_and_Kuipers_statistics_match_the_textbook_sums(int n, double tolerance)
    {
        var points = Manifolds.Sample(Manifold.Circle, 2, n);
        double[] gaps =
        [
            .. points
                .Select(point => 0.5 + (Math.Atan2(point[1], point[0]) / Math.Tau))
                .Order()
                .Select((share, i) => share - ((i + 0.5) / n)),
        ];
        var tests = Run(Manifold.Circle, points);
        Expect.Close(
            [
                gaps.Sum(gap => gap * gap) - (n * Math.Pow(gaps.Average(), 2)) + (1.0 / 12 / n),
                Math.Sqrt(n) * (gaps.Max() - gaps.Min() + (1.0 / n)),
            ],
            [tests["watson"].Statistic, tests["kuiper"].Statistic],
            tolerance * Math.Sqrt(n)
        );
    }

    [Fact]
    public void The_five_percent_points_are_those_of_Stephens() =>
        Expect.Close([0.05, 0.05], CircleTests.Chances([0.187, 1.747], 1e9), 5e-4);

    [Theory]
    [InlineData("circle", 10)]
    [InlineData("torus", 40)]
    public void Uniform_samples_give_uniform_p_values(string name, int n)
    {
        var manifold = Manifolds.Named(name);
        var runs = Spans.Generate(
            80,
            seed => Run(manifold, Manifolds.Sample(manifold, (ulong)seed, n), options: new() { Draws = 39, Seed = seed })
        );
        Assert.All(runs[0].Keys, test => Assert.InRange(runs.Average(run => run[test].PValue), 0.4, 0.61));
    }

    [Fact]
    public void The_data_driven_test_finds_three_peaks_that_Rayleighs_misses()
    {
        var tests = Run(
            Manifold.Circle,
            Manifolds.Sample(Manifold.Circle, 3, 200, point => (1 + Math.Cos(3 * Math.Atan2(point[1], point[0]))) / 2)
        );
        Assert.True(tests["data_driven"].PValue < 1e-6 && tests["rayleigh"].PValue > 0.01);
    }

    [Theory]
    [InlineData("circle", "mirror", 200)]
    [InlineData("circle", "c3", 2000)]
    [InlineData("rotations", "d3'", 200)]
    [InlineData("S3", "axial", 2000)]
    [InlineData("torus", "uniform@2", 200)]
    public void A_true_symmetry_stands_and_a_broken_one_falls(string name, string group, int n)
    {
        var (manifold, random) = (Manifolds.Named(name), new SplitMix(8));
        var symmetry = Manifolds.Posed(manifold, group);
        var broken = Manifolds.Sample(manifold, 5, n, point => Math.Pow((1 + point[^1]) / 2, 6));
        double Chance(double[][] points) =>
            Run(manifold, points, symmetry, new() { Draws = 99 })[$"symmetry_{symmetry.Name}"].PValue;
        Assert.InRange(Chance(broken), 0, 0.01);
        Assert.InRange(Chance(Array.ConvertAll(broken, point => manifold.Moved(symmetry, point, random))), 0.02, 1);
    }

    // A point of no weight takes the sample past what is held, and changes nothing else.
    [Fact]
    public void The_limiting_laws_agree_with_randomisation()
    {
        var torus = Manifolds.Named("torus");
        var points = Manifolds.Sample(torus, 6, Census.PreviewSize + 1, point => (1 + point[0]) * (1 + point[2]) / 4);
        IEnumerable<double> Chances(int count) =>
            Significance
                .Of(
                    Points
                        .On(torus, points[..count], Enumerable.Range(0, count).Select(i => i < Census.PreviewSize ? 1.0 : 0))
                        .Ok(),
                    [Symmetry.Mirror],
                    new() { Draws = 499, Factor = 2 }
                )
                .Ok()
                .Tests[^2..]
                .Select(test => test.PValue);
        Expect.Close(Chances(Census.PreviewSize), Chances(Census.PreviewSize + 1), 0.07);
    }

    [Fact]
    public void Dependence_is_found_where_both_margins_are_uniform()
    {
        var points = Manifolds.Sample(Manifolds.Named("sphere x circle"), 7, 200, point => (1 + (point[2] * point[3])) / 2);
        Assert.InRange(
            Run(Manifolds.Named("sphere x circle"), points, options: new() { Factor = 1, Draws = 199 })["independence"].PValue,
            0,
            0.01
        );
    }

    [Fact]
    public void Independence_needs_a_product() =>
        Significance
            .Of(
                Points
                    .On(
                        Manifold.Circle,
                        [
                            [1, 0],
                        ]
                    )
                    .Ok(),
                options: new() { Factor = 1 }
            )
            .FailsWith("product");

    private static Dictionary<string, TestResult> Run(
        Manifold manifold,
        double[][] points,
        Symmetry? symmetry = null,
        TestOptions? options = null
    ) =>
        Significance
            .Of(Points.On(manifold, points).Ok(), symmetry is null ? [] : [symmetry], options)
            .Ok()
            .Tests.ToDictionary(test => test.Name);
}
