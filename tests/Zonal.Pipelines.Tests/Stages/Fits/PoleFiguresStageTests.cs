using System.Globalization;

namespace Zonal.Pipelines.Tests;

public sealed class PoleFiguresStageTests : IDisposable
{
    private const string Quartz = "cell=[4.913, 4.913, 5.405, 90, 90, 120]";

    private readonly Workspace work = new();

    // One grain, turned 30° about z.
    public PoleFiguresStageTests() =>
        work.Files.Write("t.csv", "a,b,c\n30,3,0\n210,3,180\n120,3,270\n300,3,90\n27,0,0\n33,0,0\n");

    public void Dispose() => work.Dispose();

    // In quartz, the normal of (1 0 -1 1) is 51.79° from c: its tangent is 2c / (a √3).
    [Theory]
    [InlineData("triclinic", "directions=\"101\"", 30, 45)]
    [InlineData("triclinic", "planes=\"(1 0 -1 1)\" frame=a " + Quartz, 60, 38.21)]
    [InlineData("triclinic", "planes=\"10-11\" frame=aStar " + Quartz, 30, 38.21)]
    [InlineData("triclinic", "directions=\"11-23\" frame=a " + Quartz, 90, 47.73)]
    [InlineData("triclinic", "directions=\"001\" frame=a cell=[9, 8, 5, 90, 120, 90]", 210, 60)]
    public void A_grains_pole_lies_where_its_lattice_puts_it(string crystal, string poles, double lon, double lat)
    {
        Run(crystal, poles).Ok();
        Expect.Close([lon, lat], Numbers("select peak_lon, peak_lat from '@/p/summary.parquet'"), 3);
        Expect.Close([lat], Numbers("select degrees(asin(crystal_z)) from '@/p/summary.parquet'"), 0.01);
    }

    [Fact]
    public void Each_figure_averages_one_and_is_drawn()
    {
        Run("hexagonal", "planes=[\"0001\", \"10-10\"] frame=a").Ok();
        Expect.Close([1, 1], Numbers("select sum(density * share) from '@/p/grid.parquet' group by pole"), 1e-9);
        Assert.Contains("Pole figure of (1 0 -1 0)", File.ReadAllText(work.Files["out/report.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hexagonal", "planes=\"10-11\"", "give `cell=")]
    [InlineData("hexagonal", "planes=\"10-10\"", "`frame=aStar`")]
    [InlineData("cubic", "planes=\"10-10\"", "hexagonal cell")]
    [InlineData("cubic", "planes=\"1010\"", "sum to 0")]
    [InlineData("cubic", "planes=\"000\"", "not all 0")]
    [InlineData("cubic", "directions=[111, 110, 100]", "in quotes")]
    [InlineData("cubic", "planes=\"111\" cell=[1, 1, 1, 20, 20, 90]", "enclose a volume")]
    [InlineData("cubic", "", "name from 1 to")]
    public void A_pole_that_is_not_settled_is_refused(string crystal, string poles, string advice) =>
        Run(crystal, poles).FailsWith(advice);

    [Fact]
    public void The_two_languages_agree() =>
        Assert.Equal(
            Plan.Parse("readFit \"f\" |> poleFigures directions=\"1-12\" cell=[1, 2, 3, 90, 90, 90] frame=a |> save \"p\"").Ok().Hash,
            Plan.Of(
                Pipeline
                    .ReadFit("f")
                    .PoleFigures(new() { Directions = [[1, -1, 2]], Cell = new(1, 2, 3), Frame = CrystalFrame.A })
                    .Save("p")
            ).Hash
        );

    // A sharp kernel is a Gaussian in three dimensions, whose mean square is its peak over 2^(3/2).
    [Fact]
    public void The_texture_index_of_one_kernel_follows_from_its_peak()
    {
        work.Files.Write("t.csv", "a,b,c\n40,55,20\n40,55,20\n");
        work.Run(
                $"let f = {Points("cubic")} |> kernelDensity bandwidth=3\nf |> table summary |> save \"s\"\n"
                    + $"f |> predict at=({Points("cubic")}) |> save \"p\""
            )
            .Ok();
        var ratio = Numbers("select max(estimate / texture_index) from '@/s/rows.parquet', '@/p/predictions.parquet'")[0];
        Assert.Equal(1, ratio / Math.Pow(2, 1.5), 0.03);
    }

    [Theory]
    [InlineData("decompose |> bayes degree=3")]
    [InlineData("decompose |> bayes degree=3 link=identity")]
    public void The_texture_index_of_a_series_is_the_mean_square_of_its_grid(string estimate)
    {
        work.Run($"simulate vonMisesFisher on=rotations kappa=1 n=300 |> {estimate} |> save \"f\"").Ok();
        var (index, square) = (
            Numbers("select texture_index from '@/f/summary.parquet'")[0],
            Numbers("select sum(estimate * estimate * share) from '@/f/grid.parquet'")[0]
        );
        Assert.InRange(index, 2, 10);
        Assert.Equal(1, index / square, 0.03);
    }

    // The fit gives some weight to a model that is axial about z only above its low degrees, and that must not be spun about z.
    [Fact]
    public void A_nearly_symmetric_fit_keeps_its_asymmetry_in_a_pole_figure()
    {
        work.Run(
                "let f = simulate vonMisesFisher on=rotations kappa=1 n=300 |> decompose |> bayes degree=3 link=identity\n"
                    + "f |> save \"f\"\nf |> poleFigures directions=\"100\" |> save \"p\""
            )
            .Ok();
        Expect.Close(
            Numbers("select sum(estimate * share * (1 - 2 * (y * y + z * z))) from '@/f/grid.parquet'"),
            Numbers("select sum(density * share * cos(radians(lat)) * cos(radians(lon))) from '@/p/grid.parquet'"),
            0.015
        );
    }

    private static string Points(string crystal) =>
        $"read \"t.csv\" |> rotations euler=[a, b, c] convention=bunge crystal={crystal}";

    private Fin<Manifest> Run(string crystal, string poles) =>
        work.Run($"let p = {Points(crystal)} |> kernelDensity bandwidth=6 |> poleFigures {poles}\np |> save \"p\"\nreport \"r\" [p]");

    private double[] Numbers(string query) =>
        [.. work.Query(query).SelectMany(row => row.Split(',')).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
}
