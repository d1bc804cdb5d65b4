using Zonal.Reports;

namespace Zonal.Pipelines.Tests;

public class FigureTests
{
    [Fact]
    public void A_name_in_backticks_is_set_as_code_and_stays_text()
    {
        var section = new Section("t", "", [new("chart", "", "See `<b>`.", [])]);
        Assert.Contains(
            "See <code>&lt;b&gt;</code>.",
            PageWriter.Render(Page.Of("t", [section])).Sections,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(true, "\"range\":[0,90]")]
    [InlineData(false, "\"range\":null")]
    public void A_profile_of_axes_spans_one_hemisphere(bool axial, string range)
    {
        var points = Points.Of(Enumerable.Range(0, 30).Select(i => Direction.FromLonLat(47 * i, 2 * i)), axial: axial).Ok();
        var chart = Profile.Chart([("fit", Estimate.Harmonics(points, 2).Ok())], Direction.North);
        Assert.Contains(range, chart.Data["x"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_sensitivity_of_a_local_design_on_the_sphere_is_coloured_from_zero()
    {
        using var work = new Workspace();
        work.Run("report \"t\" [design equalWeight degree=1 points=6 |> localDesign polynomial=constant span=100]").Ok();
        Assert.Matches("\"label\":\"Sensitivity\"[^{}]*\"fromZero\":true", File.ReadAllText(work.Files["out/report.html"]));
    }

    [Fact]
    public void A_chart_keeps_apart_values_that_are_close_and_far_from_zero()
    {
        double[] dates = [2460000.125, 2460000.25, 2460001.5];
        var series = Figure.Chart("", "", new("x"), new("y"), new Series("", Mark.Line, 0, dates, dates)).Data["series"]![0]!;
        Assert.Equal(dates, series["x"]!.AsArray().Select(x => (double)x!));
        Assert.Equal(dates, series["y"]!.AsArray().Select(y => (double)y!));
    }
}
