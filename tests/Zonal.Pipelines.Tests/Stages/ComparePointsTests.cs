using System.Globalization;
using Zonal.Numerics;

namespace Zonal.Pipelines.Tests;

public sealed class ComparePointsTests : IDisposable
{
    private const string Directions = " |> directions declination=dec inclination=inc";
    private static readonly double[] Pole = [0, 0, 1];
    private static readonly SampleComparisonOptions Quick = new() { Permutations = 199 };
    private readonly Workspace space = new();

    // Eight directions, three times as they are and once reversed.
    public ComparePointsTests()
    {
        (double Dec, double Inc)[] eight =
        [
            (19.6, 57.2),
            (0.7, 45.9),
            (2, 56.1),
            (15.1, 54.5),
            (357.7, 45.4),
            (10, 44.1),
            (17.9, 50.9),
            (7.2, 53.9),
        ];
        var rows =
            from copy in Enumerable.Range(0, 4)
            from each in eight
            select copy < 3
                ? FormattableString.Invariant($"{each.Dec},{each.Inc},n,u{copy}\n")
                : FormattableString.Invariant($"{(each.Dec + 180) % 360},{-each.Inc},r,u{copy}\n");
        space.Files.Write("both.csv", "dec,inc,polarity,unit\n" + string.Concat(rows));
    }

    [Theory]
    [InlineData("read \"both.csv\"")]
    [InlineData("read \"both.csv\" |> groupBy polarity")]
    public void Opposite_means_pass_the_reversal_test_whatever_their_numbers(string table)
    {
        space.Run($"{table}{Directions} |> compare reversal=true |> save \"c\"").Ok();
        Assert.Equal(["24", "8"], space.Query("select n from '@/c/samples.parquet'"));
        Assert.Equal(
            ["True,True"],
            space.Query("select angle < 1e-6 and angle_lower = 0, reversal_class in ('A', 'B', 'C') from '@/c/pairs.parquet'")
        );
    }

    [Fact]
    public void A_rejection_of_antipodal_symmetry_points_to_the_reversal_test()
    {
        space
            .Run(
                $"let p = read \"both.csv\"{Directions}\nreport \"r\" [(p |> test symmetry=antipodal), (p |> compare reversal=true)]"
            )
            .Ok();
        var page = File.ReadAllText(space.Files["out/report.html"]);
        Assert.Contains("compare reversal=true.", page, StringComparison.Ordinal);
        Assert.Contains("The reversal test passes", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_group_of_one_point_is_set_aside_and_the_others_are_compared()
    {
        var rows = Enumerable.Range(0, 25).Select(i => $"{"ABC"[i / 12]},{i * 7 % 11},{40 + (i * 5 % 9)}");
        space.Files.Write("few.csv", "unit,lon,lat\n" + string.Join('\n', rows));
        space.Run("read \"few.csv\" |> groupBy unit |> directions lon=lon lat=lat |> compare |> save \"c\"").Ok();
        Assert.Equal(["2"], space.Query("select count(*) from '@/c/samples.parquet'"));
        Assert.Matches("(?s)failed_groups.*unit = C", File.ReadAllText(space.Files["out/manifest.json"]));
    }

    [Fact]
    public void Groups_are_compared_together_and_in_pairs_with_the_same_bytes_on_any_threads()
    {
        string[] Run(int threads)
        {
            space.Run($"read \"both.csv\" |> groupBy unit{Directions} |> compare permutations=199 |> save \"c\"", threads).Ok();
            return space.Snapshot("*.parquet");
        }
        Assert.Equal(Run(1), Run(3));
        Assert.Equal(
            ["0,False,3", "180,True,3"],
            space.Query(
                "select round(angle)::int, adjusted_p_value < 0.05, count(*) from '@/c/pairs.parquet' group by all order by 1"
            )
        );
    }

    [SharedFact]
    public void Watsons_F_is_that_of_the_PmagPy_example()
    {
        Points Read(int file) =>
            Points
                .Of(
                    File.ReadLines(Repository.Shared($"data/public/geology/watsons_f_example_file{file}.dat"))
                        .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                        .Select(cells => Direction.FromLonLat(Number(cells[0]), Number(cells[1])))
                )
                .Ok();
        var watson = SampleComparison.Of(Read(1), Read(2)).Ok().Test("watson_f");
        Assert.Equal(5.2307, watson.Statistic, 4);
        Assert.Equal(0.0101, watson.PValue, 4);
    }

    [SharedFact]
    public void The_McMurdo_sites_pass_the_reversal_test()
    {
        File.Copy(Repository.Shared("data/public/geology/mcmurdo_sites.txt"), space.Files["sites.txt"]);
        space
            .Run(
                "read \"sites.txt\" |> filter (dir_comp_name = \"A\" and (dir_polarity = \"n\" or dir_polarity = \"r\")) |> groupBy dir_polarity"
                    + " |> directions declination=dir_dec inclination=dir_inc |> compare reversal=true |> save \"c\""
            )
            .Ok();
        Assert.Equal(1.35, Number(space.Query("select statistic from '@/c/tests.parquet' where name = 'watson_f'")[0]), 2);
        Assert.Equal(["False"], space.Query("select reversal_class = 'failed' from '@/c/pairs.parquet'"));
    }

    // The second sample is the first, turned. Quaternions turn by half the angle.
    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    [InlineData(6, 1)]
    public void A_turned_sample_has_another_mean_and_the_same_spread(int width, int perDegree)
    {
        var manifold = perDegree == 2 ? Manifold.Rotations : Manifold.UnitVectors(width);
        double[] centre = [1, .. new double[width - 1]];
        double[][] half = Cluster(centre, 200, 30, 1);
        double[][] first = [.. half, .. half.Select(point => point.Select((part, i) => i == 0 ? part : -part).ToArray())];
        var (sin, cos) = double.SinCosPi(10.0 / 180);
        var second = first.Select(p => (double[])[(cos * p[0]) - (sin * p[1]), (sin * p[0]) + (cos * p[1]), .. p[2..]]);
        var result = SampleComparison.Of(Points.On(manifold, first).Ok(), Points.On(manifold, second).Ok(), Quick).Ok();
        var pair = result.Pairs[0];
        Assert.Equal(10 * perDegree, pair.Angle, 6);
        Assert.InRange(pair.Lower, 7 * perDegree, 9.5 * perDegree);
        Assert.InRange(pair.Upper, 10.5 * perDegree, 13 * perDegree);
        Assert.Equal([true, true, false, true], result.Tests.Select(test => test.PValue <= 0.05));
    }

    [Fact]
    public void One_tight_cluster_on_a_circle_is_not_taken_for_clumps()
    {
        Points Tight(ulong seed) => Points.On(Manifold.Circle, Cluster([1, 0], 200, 400, seed)).Ok();
        Assert.All(
            SampleComparison.Of(Tight(1), Tight(2), Quick).Ok().Samples,
            sample => Assert.Equal(400, sample.EffectiveCount, 6)
        );
    }

    [Fact]
    public void Equivalent_orientations_of_a_crystal_are_one_sample()
    {
        var cubic = new Manifold(new RotationFactor(Symmetry.None, Symmetry.Octahedral));
        var (points, random) = (Cluster([0.5, 0.5, 0.1, 0.7], 500, 40, 1), new SplitMix(2));
        var others = points.Select(point => new Equivalents(cubic).Any(point, random));
        var result = SampleComparison.Of(Points.On(cubic, points).Ok(), Points.On(cubic, others).Ok(), Quick).Ok();
        Assert.InRange(result.Pairs[0].Angle, 0, 1e-4);
        Assert.All(result.Tests, test => Assert.InRange(test.PValue, 0.9, 1));
    }

    [Fact]
    public void Uniform_samples_have_no_means_to_compare_and_the_map_finds_a_planted_patch()
    {
        double[] patch = [0, 0.6, 0.8];
        var random = new SplitMix(1);
        double[][] Uniform(int count) => Spans.Generate(count, _ => Manifold.Sphere.Uniform(random));
        var result = SampleComparison
            .Of(OnSphere(Uniform(3000)), OnSphere([.. Uniform(5000), .. Cluster(patch, 100, 200, 2)]), Quick)
            .Ok();
        Assert.True(double.IsNaN(result.Test("bootstrap_mean").PValue));
        Assert.InRange(result.Test("permutation").PValue, 0, 0.01);
        Assert.Equal("second", result.Map[0].Densest);
        Assert.InRange(result.Map[0].PValue, 0, 0.05);
        Assert.InRange(Spans.Dot([.. result.Map[0].Place], patch), double.CosPi(15.0 / 180), 1);
    }

    [Fact]
    public void A_small_sample_is_told_from_a_very_large_one_by_its_spread()
    {
        var result = SampleComparison.Of(OnSphere(Cluster(Pole, 10, 30, 1)), OnSphere(Cluster(Pole, 50, 20_000, 2)), Quick).Ok();
        Assert.InRange(result.Test("bootstrap_spread").PValue, 0, 0.01);
        Assert.InRange(result.Test("permutation").PValue, 0, 0.01);
        // Fisher's angular standard deviation is 81° / √κ.
        Assert.Equal(81 / Math.Sqrt(50), result.Samples[1].Spread, 0.15);
    }

    [Fact]
    public void Copies_of_a_row_in_a_block_count_once()
    {
        var (first, second) = (Cluster(Pole, 30, 15, 1), Cluster(Pole, 30, 20, 2));
        static Points Repeated(double[][] points) =>
            OnSphere([.. points.SelectMany(point => Enumerable.Repeat(point, 6))])
                .WithBlocks(Enumerable.Range(0, 6 * points.Length).Select(row => row / 6))
                .Ok();
        var once = SampleComparison.Of(OnSphere(first), OnSphere(second), Quick).Ok();
        var blocked = SampleComparison.Of(Repeated(first), Repeated(second), Quick).Ok();
        Expect.Close(once.Tests.Select(test => test.PValue), blocked.Tests.Select(test => test.PValue), 0.02);
    }

    [Fact]
    public void A_mask_is_no_difference_once_it_is_named()
    {
        var (whole, masked) = (
            OnSphere(Cluster(Pole, 5, 400, 1)),
            OnSphere([.. Cluster(Pole, 5, 800, 2).Where(point => point[0] > 0)])
        );
        Assert.InRange(SampleComparison.Of(whole, masked, Quick).Ok().Test("permutation").PValue, 0, 0.01);
        var result = SampleComparison.Of(whole, masked.Through(Exposure.Of(point => point.X > 0 ? 1 : 0)).Ok(), Quick).Ok();
        Assert.All(result.Tests.Skip(1), test => Assert.InRange(test.PValue, 0.011, 1));
        Assert.Contains(result.Warnings, warning => warning.Contains("rows of `first` were left out", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("p |> compare", "needs a second sample")]
    [InlineData("p |> compare by=unit", "put `groupBy`")]
    [InlineData("p |> compare with=p block=unit", "the stage that makes them")]
    [InlineData("p |> compare with=(read \"both.csv\"" + Directions + " axial=true)", "read them alike")]
    [InlineData("read \"both.csv\"" + Directions + " axial=true |> compare reversal=true", "have no polarity")]
    [InlineData("read \"both.csv\" |> filter (inc > 0)" + Directions + " |> compare reversal=true", "each polarity")]
    [InlineData("read \"both.csv\" |> groupBy unit" + Directions + " |> compare reversal=true", "takes two groups")]
    public void Impossible_requests_say_what_to_change(string line, string advice) =>
        space.Run($"let p = read \"both.csv\"{Directions}\n{line} |> save \"x\"").FailsWith(advice);

    public void Dispose() => space.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Points OnSphere(double[][] points) => Points.On(Manifold.Sphere, points).Ok();

    private static double[][] Cluster(double[] centre, double kappa, int count, ulong seed)
    {
        var random = new SplitMix(seed);
        return Spans.Generate(count, _ => VectorDraws.Fisher(Factor.Unit(centre), kappa, random));
    }
}
