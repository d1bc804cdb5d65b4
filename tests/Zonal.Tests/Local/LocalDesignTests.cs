namespace Zonal.Tests;

public class LocalDesignTests
{
    private static readonly SiteSet Nine = Sites.Even(9);
    private static readonly LocalOptions Average = new()
    {
        Polynomial = LocalPolynomial.Constant,
        Kernel = LocalKernel.Window,
        Span = 0.3,
    };

    [Fact]
    public void A_narrow_average_is_best_measured_equally_at_the_points_of_interest() =>
        Expect.Close(
            Enumerable.Range(0, 17).Select(i => i % 2 == 0 ? 1.0 / 9 : 0),
            LocalDesign.Of(Nine, Sites.Even(17), Average with { Span = 0.1 }).Ok().Weights,
            1e-7
        );

    [Fact]
    public void Mullers_wide_average_is_best_measured_at_three_points() =>
        Expect.Close(
            Enumerable.Range(0, 9).Select(i => i % 3 == 1 ? 1.0 / 3 : 0),
            LocalDesign.Of(Nine, Nine, Average).Ok().Weights,
            1e-4
        );

    [Fact]
    public void Mullers_wide_average_has_the_known_criteria_and_sensitivities()
    {
        var design = LocalDesign.Of(Nine, Nine, Average).Ok();
        Expect.Close(
            [30, 38.25, 27, 27],
            [design.UniformCriterion, design.UniformSensitivities.Max(), design.Criterion, design.Optimum.Sensitivities.Max()],
            1e-5
        );
    }

    [Theory]
    [InlineData(LocalKernel.Tricube)]
    [InlineData(LocalKernel.Mclain)]
    public void With_six_degrees_of_freedom_every_point_of_interest_is_measured(LocalKernel kernel)
    {
        var design = LocalDesign.Of(Nine, Nine, new() { Kernel = kernel, DegreesOfFreedom = 6 }).Ok();
        Assert.Equal((9, true), (design.Support.Length, design.HasConverged));
    }

    [Fact]
    public void A_singular_optimum_is_found_and_certified()
    {
        var design = LocalDesign.Of(Sites.Line(0.25), Nine, new() { Polynomial = LocalPolynomial.Quadratic, Span = 0.9 }).Ok();
        Assert.Equal([5], design.Support);
        Expect.Close([1, 1], [design.Criterion, design.EfficiencyBound], 1e-6);
    }

    [Fact]
    public void Extrapolating_a_parabola_gives_the_design_of_Hoel_and_Levine()
    {
        // The Lagrange polynomials of -1, 0 and 1 are 1, -3 and 3 at x = 2.
        var design = LocalDesign.Of(Sites.Line(2), Nine, Average with { Polynomial = LocalPolynomial.Quadratic, Span = 5 }).Ok();
        Expect.Close([1, 0, 0, 0, 3, 0, 0, 0, 3], design.Weights.Select(weight => 7 * weight), 1e-6);
        Assert.Equal(49, design.Criterion, 1e-6);
    }

    [Fact]
    public void Weights_follow_the_root_of_importance_where_neighbourhoods_are_apart() =>
        Expect.Close(
            [0.25, 0.75],
            LocalDesign.Of(Sites.Line(0, 1) with { Weights = [1, 9] }, Sites.Line(0, 1), Average).Ok().Weights,
            1e-7
        );

    [Theory]
    [InlineData(LocalPolynomial.Linear, LocalKernel.Window)]
    [InlineData(LocalPolynomial.Linear, LocalKernel.Mclain)]
    [InlineData(LocalPolynomial.Quadratic, LocalKernel.Tricube)]
    public void Designs_on_the_sphere_are_certified(LocalPolynomial polynomial, LocalKernel kernel) =>
        Assert.InRange(
            LocalDesign
                .Of(
                    Sites.Sphere(12, 1),
                    Sites.Sphere(120, 1),
                    new()
                    {
                        Polynomial = polynomial,
                        Kernel = kernel,
                        Span = 55,
                    }
                )
                .Ok()
                .EfficiencyBound,
            0.99999,
            1
        );

    [Fact]
    public void A_search_that_is_cut_short_says_so_and_its_bound_still_holds()
    {
        var design = LocalDesign.Of(Nine, Nine, Average, maxSteps: 1).Ok();
        Assert.Contains("did not converge", Assert.Single(design.Warnings), StringComparison.Ordinal);
        Assert.InRange(design.EfficiencyBound, 0, 27 / design.Criterion);
    }

    [Fact]
    public void Rounding_reports_the_efficiency_that_it_loses() =>
        Assert.Equal(27 / (3 * (2 + 4 + 4.0)), LocalDesign.Of(Nine, Nine, Average, runs: 4).Ok().EfficiencyBound, 1e-6);

    [Fact]
    public void Too_few_runs_are_refused() => LocalDesign.Of(Nine, Nine, Average, runs: 2).FailsWith("3 sites", "raise `points`");

    [Fact]
    public void A_point_of_interest_out_of_reach_is_named() =>
        LocalDesign.Of(Sites.Line(0, 3), Nine, Average).FailsWith("too few candidates", "x = 3");
}
