using Zonal.Numerics;

namespace Zonal.Tests;

public sealed class ModelChecksTests
{
    private const int Samples = 8;

    public static TheoryData<string> QuickMisfits { get; } =
    [.. CheckCases.Wrong.Where(each => each.IsQuick).Select(each => each.Name)];

    [Fact]
    public void Right_models_seldom_fail()
    {
        ModelCheck[] checks =
        [
            .. from each in CheckCases.Right
            where each.IsQuick
            from seed in Enumerable.Range(0, Samples)
            select each.Run(seed).Check!,
        ];
        Assert.All(checks, check => Assert.InRange(check.Misfit, 0.01, 3));
        Assert.InRange(checks.Count(check => check.Fails), 0, 0.05 * checks.Length);
    }

    [Theory]
    [InlineData("clumped points, bayes")]
    [InlineData("a tight cluster, bayes")]
    [InlineData("an exposure, bayes")]
    [InlineData("counts, bayes")]
    [InlineData("Student errors, bayes")]
    [InlineData("binned values, bayes")]
    public void What_a_model_allows_for_is_no_failure(string name) =>
        Assert.InRange(CheckCases.Right.Single(each => each.Name == name).Run(0).Diagnostic("misfit"), 0, 1);

    [Theory]
    [MemberData(nameof(QuickMisfits))]
    public void Plain_misfits_fail_and_are_named(string name)
    {
        var wrong = CheckCases.Wrong.Single(each => each.Name == name);
        var fits = Spans.Generate(4, wrong.Run);
        Assert.All(fits, fit => Assert.Contains(fit.Check!.Finding, fit.Warnings));
        Assert.InRange(fits.Count(fit => fit.Check!.Finding.Contains(wrong.Fault!, StringComparison.Ordinal)), 3, 4);
    }

    [Fact]
    public void Clumps_pass_only_where_the_fit_allowed_for_them()
    {
        var points = CheckCases.Right.Single(each => each.Name == "clumped points, bayes").Draw(new(1));
        var series = Estimate.Harmonics(points, 2).Ok();
        var allowing = series with { Diagnostics = new Clumping(6, 2).Figures };
        Assert.True(Estimate.Checked(series, points).Ok().Check!.Fails);
        Assert.False(Estimate.Checked(allowing, points).Ok().Check!.Fails);
    }

    // Two hemispheres with 70 and 30 of 100 uniform points give Pearson's 16.
    [Fact]
    public void The_dispersion_is_Pearsons_statistic()
    {
        var cells = Cells.OfCounts([70, 30], new(2, 1)).Ok();
        var check = Estimate.Checked(Estimate.Harmonics(cells, 0).Ok(), cells).Ok().Check!;
        Expect.Close([16], check.Curves.Single(curve => curve.Plot == CheckPlot.CountDispersion).Observed, 1e-6);
        Assert.True(check.Fails);
    }

    // The exponential law has the L-skewness 1/3 and the L-kurtosis 1/6 (Hosking 1990), and the tolerances are 0.08 and 0.06.
    [Fact]
    public void The_shape_is_that_of_the_L_moments()
    {
        const int Count = 20_000;
        var shape = ResidualShape.Of(Spans.Generate(Count, i => -Math.Log((i + 0.5) / Count)), 1);
        Expect.Close([1 / 3.0 / 0.08, ((1 / 6.0) - 0.1226) / 0.06], [shape.Skew, shape.Tails], 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rows_own_share_of_a_kernel_is_what_a_fit_without_it_lacks(bool isAxial)
    {
        var places = Fixtures.Sample(5, 60, _ => 1);
        Fit Fitted(Direction[] some) =>
            Estimate.KernelDensity(Points.Of(some, axial: isAxial).Ok(), new() { Bandwidth = 15 }).Ok();
        var (all, others) = (Fitted(places), Fitted(places[1..]));
        var share = KernelOptimism.OwnShares((SmootherSurface)all.Surface, PointBatch.Of(places[..1]), all.Census).Shares[0];
        Assert.Equal(1 - (59 * others.At(places[0]).Estimate / (60 * all.At(places[0]).Estimate)), share, 6);
    }

    [Fact]
    public void Too_few_rows_and_exact_values_are_said_to_be_so()
    {
        var few = Points.Of(Fixtures.Probes[..5]).Ok();
        var unknown = Estimate.Checked(Estimate.Harmonics(few, 0).Ok(), few).Ok();
        Assert.Contains("cannot be checked", unknown.Check!.Finding, StringComparison.Ordinal);
        Assert.True(double.IsNaN(unknown.Diagnostic("misfit")));

        var sites = Fixtures.Sample(1, 100, _ => 1);
        var exact = Points.Of(sites, values: sites.Select(site => site.X * site.Z)).Ok();
        var fit = Estimate.Checked(Estimate.Harmonics(exact, 2).Ok(), exact).Ok();
        Assert.Contains("no noise to check", fit.Check!.Finding, StringComparison.Ordinal);
        Assert.Empty(fit.Warnings);
        Estimate.Checked(fit, few).FailsWith("a regression without them");
    }
}
