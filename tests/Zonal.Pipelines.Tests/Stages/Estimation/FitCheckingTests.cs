using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class FitCheckingTests : IDisposable
{
    private const string Sharp = "simulate vonMisesFisher n=300 kappa=20 |> harmonics degree=2";
    private const string Notice = "Harmonic series: the model fails its check.";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_failure_is_a_warning_a_notice_and_a_figure_and_is_saved_with_the_fit()
    {
        var made = work.Run($"let fit = {Sharp}\nfit |> save \"fit\"\nreport \"R\" [fit]").Ok();
        Assert.Single(made.Warnings, warning => warning.Contains("raise the `degree`", StringComparison.Ordinal));
        var page = File.ReadAllText(Output("report.html"));
        Assert.InRange(page.IndexOf(Notice, StringComparison.Ordinal), 0, page.IndexOf("<section>", StringComparison.Ordinal));
        Assert.Contains("<dt>misfit</dt>", page, StringComparison.Ordinal);

        var fit = FitFiles.Read(Output("fit/model.parquet")).Ok();
        Assert.True(fit.Check!.Fails);
        Assert.Equal([CheckPlot.RegionCounts, CheckPlot.CountDispersion], fit.Check.Curves.Select(curve => curve.Plot));
        Assert.Equal(300, fit.Check.Curves[0].Observed.Sum(), 6);
        Assert.Equal(300, fit.Check.Curves[0].Expected.Sum(), 6);

        // A file from before there were checks.
        var section = Reports.CheckSection.Added(new("", "", []), fit with { Check = null });
        Assert.Contains("does not fit the data", section.Failure, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("covariates=[height]", false)]
    [InlineData("", true)]
    public void A_covariate_explains_what_would_otherwise_fail(string covariates, bool fails)
    {
        var random = new Numerics.SplitMix(1);
        string Row(int _)
        {
            var height = -Math.Log(random.Uniform());
            return FormattableString.Invariant(
                $"{360 * random.Uniform()},{(120 * random.Uniform()) - 60},{height},{height + (0.2 * random.Normal())}"
            );
        }
        work.Files.Write("v.csv", string.Join('\n', Enumerable.Range(0, 200).Select(Row).Prepend("lon,lat,height,v")));
        var manifest = work.Run($"read \"v.csv\"{Workspace.Directions} value=v {covariates} |> bayes errors=gaussian |> save \"f\"").Ok();
        Assert.Equal(fails, manifest.Warnings.Any(warning => warning.Contains("skewed", StringComparison.Ordinal)));
    }

    private string Output(string name) => Path.Combine(work.Files["out"], name);
}
