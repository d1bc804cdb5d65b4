using System.Globalization;

namespace Zonal.Pipelines.Tests;

public sealed class RobustnessStageTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    // Dette and Wiens (2007): the losses of U1 by α and then β, and of M by α.
    [Theory]
    [InlineData(
        2,
        "9.19 9.22 9.24 9.27 9.29 9.31 7.57 7.59 7.61 7.64 7.66 5.94 5.96 5.99 6.01 4.31 4.33 4.36 2.68 2.71 1.06",
        "9 7.4 5.8 4.2 2.6 1"
    )]
    [InlineData(
        6,
        "50.42 51.38 52.34 53.30 54.26 55.22 40.59 41.55 42.51 43.47 44.43 30.75 31.71 32.68 33.64 20.92 21.88 22.84 11.09 12.05 1.26",
        "49 39.4 29.8 20.2 10.6 1"
    )]
    public void The_example_gives_Tables_1_and_2(int degree, string uniform, string minimax)
    {
        RunExample(degree);
        Expect.Close(Parsed(uniform), Numbers("select loss from '@/losses/rows.parquet' order by alpha, beta"), 0.005);
        Expect.Close(
            Parsed(minimax),
            Numbers("select reference_loss from '@/losses/rows.parquet' where beta = 0 order by alpha"),
            1e-9
        );
    }

    // The paper's column p = 2 is the mean of squares, without the root.
    [Theory]
    [InlineData(2, "1.017 1.035 1.107 1.333 1.216 1.400 2.493 3.238 1.319 1.858 7.104 7.074")]
    [InlineData(6, "1.072 1.127 1.364 1.463 1.167 1.269 1.888 4.113 1.440 16.33 8999.2 661.5")]
    [InlineData(13, "1.108 1.177 1.495 1.507 1.154 1.239 1.716 4.813 1.596 31630 1.80e11 5.94e6")]
    public void The_example_gives_Table_4(int degree, string printed)
    {
        RunExample(degree);
        var found = Numbers(
            "select printed from read_parquet('@/u*/rows.parquet', filename = true) where r > 1 or p = 0 order by filename, r desc, p desc"
        );
        Assert.Equal(12, found.Length);
        // The largest are printed with three digits.
        Assert.All(
            Enumerable.Zip(Parsed(printed), found),
            pair => Assert.Equal(pair.First, pair.Second, pair.First < 10 ? 0.001 : pair.First * (pair.First < 1e6 ? 4e-4 : 3e-3))
        );
    }

    // At an exact design, the length in (4.5) is the same everywhere.
    [Fact]
    public void The_minimax_weights_of_an_exact_design_are_inverse_deviations_and_serve_in_a_fit()
    {
        work.Run(
                """
                let sites = design degree=2 |> robustness variance=((2 + z) ** 2) |> table points
                sites |> save "sites"
                sites |> directions lon=lon lat=lat weight=minimax_weight value=z |> harmonics degree=1 |> save "fit"
                """
            )
            .Ok();
        Expect.Close(Enumerable.Repeat(2.0, 15), Numbers("select minimax_weight * (2 + z) from '@/sites/rows.parquet'"), 1e-12);
        Expect.Close([0, 0, 1 / Math.Sqrt(3), 0], Numbers("select value from '@/fit/coefficients.parquet'"), 1e-12);
    }

    [Theory]
    [InlineData("design degree=2 |> robustness degree=4", "singular at degree 4")]
    [InlineData("design degree=2 |> robustness variance=(z - 2)", "must be positive")]
    [InlineData("design degree=2 |> robustness alpha=0.8 beta=0.8", "at most 1")]
    [InlineData("design degree=2 |> robustness over=(design degree=3)", "is not in `over`")]
    [InlineData(Workspace.Sites + Workspace.Directions + " |> robustness", "needs `degree=`")]
    public void Bad_input_is_refused(string text, string message) => work.Run($"{text} |> save \"x\"").FailsWith(message);

    [Fact]
    public void A_report_sets_designs_side_by_side_and_names_a_singular_one()
    {
        work.Run(
                "let good = design degree=2\nlet poor = design degree=1 |> efficiency degree=2\nlet same = good |> efficiency\nreport \"t\" [poor, same]"
            )
            .Ok();
        Assert.Contains(
            "same has a relative variance of 1. The rival poor is singular.",
            File.ReadAllText(work.Files["out/report.html"])
        );
    }

    private static double[] Parsed(string text) =>
        Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    private double[] Numbers(string sql) => Parsed(string.Join(' ', work.Query(sql)));

    private void RunExample(int degree) =>
        work.Run(
                File.ReadAllText(Repository.File("pipelines/robust-designs.zonal"))
                    .Replace("degree = 6", $"degree = {degree}", StringComparison.Ordinal)
                    .Replace("report ", "// ", StringComparison.Ordinal)
            )
            .Ok();
}
