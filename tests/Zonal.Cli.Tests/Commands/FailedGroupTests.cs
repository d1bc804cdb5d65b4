using Zonal.Pipelines;

namespace Zonal.Cli.Tests;

public sealed class FailedGroupTests : CommandTests
{
    private const string Sites = "let p = read \"t.csv\" |> groupBy site |> directions declination=dec inclination=inc\n";
    private const string Rows = "site,dec,inc\nA,10,50\nA,14,53\nA,8,47\nB,,\nC,190,-48\nC,186,-52\n";

    public FailedGroupTests() => Files.Write("t.csv", Rows);

    [Theory]
    [InlineData("describe", "describe")]
    [InlineData("kernelDensity bandwidth=10", "kernelDensity")]
    public void An_empty_group_is_reported_and_the_others_are_finished_with_or_without_the_cache(string step, string stage)
    {
        var pipeline = $"{Sites}let d = p |> {step}\nd |> table summary |> select [site, n] |> save \"d\" format=csv\nreport \"r\" [d]";
        foreach (var isRerun in new[] { false, true })
        {
            var result = Run(pipeline);
            Assert.Equal(3, result.Code);
            Assert.Equal(isRerun, result.Errors.Contains("2 of 2 outputs", StringComparison.Ordinal));
            Assert.Contains("the group site = B was set aside: there are no observations", result.Errors);
            Assert.Contains("done, with 1 group (site = B) set aside", result.Errors);
            Assert.Equal(["site,n", "A,3", "C,2"], File.ReadAllLines(Files["out/d/rows.csv"]));
            Assert.Contains("set aside 1 group (site = B)", File.ReadAllText(Files["out/report.html"]));
            var failed = Assert.Single(ManifestJson.Load(Files["out/manifest.json"]).Ok().FailedGroups);
            Assert.Equal(("site = B", stage, 2), (failed.Group, failed.Stage, failed.Line));
        }
    }

    [Fact]
    public void A_later_stage_with_two_inputs_skips_the_failed_group()
    {
        Assert.Equal(3, Run(Sites + "p |> kernelDensity bandwidth=10 |> predict at=p |> save \"d\" format=csv").Code);
        Assert.Equal("sAAACC", string.Concat(File.ReadLines(Files["out/d/predictions.csv"]).Select(line => line[0])));
    }

    [Fact]
    public void A_report_of_points_shows_the_groups_that_have_some()
    {
        Assert.Equal((3, 3), (Run(Sites + "report \"r\" [p]").Code, Run(Sites + "report \"r\" [p]").Code));
        Assert.Contains("site = C", File.ReadAllText(Files["out/report.html"]));
    }

    [Theory]
    [InlineData("site,dec,inc\nA,,\nB,,\n", "describe |> save \"d\"", "no rows are left")]
    [InlineData(Rows, "kernelDensity bandwidth=10 |> poleFigures planes=\"111\" |> save \"d\"", "every group failed")]
    [InlineData(Rows + "C,10,95\n", "describe |> save \"d\"", "out of range")]
    [InlineData("site,dec,inc\nA,1,2\nB,,\n", "kernelDensity bandwidth=10 |> saveNetcdf \"m\"", "group")]
    public void What_is_not_one_groups_fault_fails_the_run(string rows, string steps, string message)
    {
        Files.Write("t.csv", rows);
        Fails(1, Run($"{Sites}p |> {steps}"), message);
    }
}
