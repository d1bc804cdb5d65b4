using System.Globalization;

namespace Zonal.Pipelines.Tests;

public sealed class StatisticsStagesTests : IDisposable
{
    private const string Vectors = "|> directions x=x y=y z=z";
    private const string Radians = "|> directions lon=theta lat=phi unit=radians";

    private readonly Workspace workspace = new();

    [SharedTheory]
    [InlineData("comets_ccf2009.csv", Vectors, 4.52118, 14.09089, 0.37001, 2.60544, 0.27607, 0.1011)]
    [InlineData("venus.csv", Radians, 5.08008, 8.79287, 0.38994, 2.30172, 0.25844, 0.1272)]
    public void Uniformity_tests_match_sphunif(
        string file,
        string steps,
        double rayleigh,
        double bingham,
        double ajne,
        double gine,
        double cramer,
        double chance
    )
    {
        Run($"{Read("directions/" + file)} {steps} |> test");
        Expect.Close([rayleigh, bingham, ajne, gine, cramer], Numbers("statistic", "tests", "name <> 'gine_gn'"), 5e-6);
        Expect.Close([chance], Numbers("p_value", "tests", "name = 'cramer_von_mises'"), 5e-5);
    }

    [SharedFact]
    public void The_eight_planets_match_sphunif()
    {
        Run($"{Read("directions/planets.csv")} |> filter (row() <= 8) {Vectors} |> test");
        Expect.Close([1.2894, 0.001], Numbers("statistic, p_value", "tests", "name = 'cramer_von_mises'"), 5e-5);
    }

    [SharedFact]
    public void Sunspots_are_not_uniform_but_pass_as_axially_symmetric()
    {
        Run($"{Read("directions/sunspots_births_cycle23.csv")} {Radians} |> decompose symmetry=axial |> test");
        Assert.Equal(
            ["bingham", "gine_gn", "gine_fn", "cramer_von_mises"],
            workspace.Query("select name from '@/r/tests.parquet' where p_value < 1e-9 and name not in ('rayleigh', 'ajne')")
        );
        Assert.InRange(Numbers("p_value", "tests", "name = 'symmetry_axial'")[0], 0.05, 1);
    }

    [SharedFact]
    public void Table_B2_matches_Fisher_Lewis_and_Embleton()
    {
        Run($"{Read("geology/fisher_lewis_embleton_B2.csv")} |> directions declination=dec inclination=inc |> describe");
        Expect.Close([144.2, 57.2, 2.7, 109], Numbers("mean_declination, mean_inclination, alpha95, round(k)", "summary"), 0.05);
    }

    [SharedFact]
    public void The_Osler_sites_match_PmagPy()
    {
        Run(
            $"{Read("geology/osler_sites.txt")} |> filter (dir_tilt_correction = 100 and dir_polarity = \"r\") |> directions declination=dir_dec inclination=dir_inc |> describe"
        );
        Expect.Close([25, 114.967445, -57.572956], Numbers("n, mean_declination, mean_inclination", "summary"), 5e-7);
        Expect.Close([40.1644, 4.6245], Numbers("k, alpha95", "summary"), 5e-5);
    }

    [SharedFact]
    public void The_gofish_example_matches_PmagPy()
    {
        Run($"{Read("geology/gofish_fishrot.out")} columns=[d, i] |> directions declination=d inclination=i |> describe");
        Expect.Close([10.783553, 39.602583, 59.37977], Numbers("mean_declination, mean_inclination, k", "summary"), 5e-6);
    }

    [Fact]
    public void Vectors_of_any_length_count_alike_and_a_zero_is_reported()
    {
        workspace.Files.Write("v.csv", "x,y,z\n10,0,0\n0,1,0\n0,0,0\n");
        Assert.NotEmpty(Run($"read \"v.csv\" {Vectors} |> describe").Warnings);
        Expect.Close([2, 45], Numbers("n, mean_lon", "summary"), 1e-12);
    }

    [Fact]
    public void Missing_values_do_not_dilute_the_mean()
    {
        workspace.Files.Write(
            "v.csv",
            "lon,lat,v\n1,1,\n2,2,NaN\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{i},{i},5\n"))
        );
        Assert.NotEmpty(Run($"read \"v.csv\" {Workspace.Directions} value=v |> describe").Warnings);
        Assert.Equal([20, 5, 0], Numbers("n, value_mean, value_sd", "summary"));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_threads()
    {
        const string Text = """
            let many = simulate kent n=70000 kappa=5 beta=1
            many |> describe |> save "a"
            many |> test symmetry=[axial, c2] |> save "b"
            simulate n=20 |> test symmetry=mirror axis=auto |> save "c"
            """;
        workspace.Run(Text, threads: 1).Ok();
        var alone = workspace.Snapshot("*.parquet");
        Directory.Delete(workspace.Files["out"], recursive: true);
        workspace.Run(Text, threads: 3).Ok();
        Assert.Equal(alone, workspace.Snapshot("*.parquet"));
    }

    [Theory]
    [InlineData("simulate watson n=5", "needs `kappa=`")]
    [InlineData("simulate kent n=5 kappa=2 beta=3", "half of `kappa`")]
    [InlineData("simulate n=5 kappa=2", "has no `kappa`")]
    [InlineData("simulate n=5 |> test axis=x", "name one too")]
    [InlineData("simulate n=5 |> bin |> decompose |> test", "leave out `bin`")]
    public void A_request_that_makes_no_sense_is_refused(string steps, string message) =>
        workspace.Run(steps + " |> save \"r\"").FailsWith(message);

    public void Dispose() => workspace.Dispose();

    private static string Read(string file) => $"read \"{Repository.Shared("data/public/" + file).Replace('\\', '/')}\"";

    private Manifest Run(string steps) => workspace.Run(steps + " |> save \"r\"").Ok();

    private double[] Numbers(string columns, string table, string where = "true") =>
        [
            .. workspace
                .Query($"select {columns} from '@/r/{table}.parquet' where {where}")
                .SelectMany(row => row.Split(','))
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
        ];
}
