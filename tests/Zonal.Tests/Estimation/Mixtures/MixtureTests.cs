using MathNet.Numerics;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Tests;

public class MixtureTests
{
    public static TheoryData<int> Cases => [.. Enumerable.Range(0, KnownSets.All.Length)];

    [Theory]
    [InlineData(0.01)]
    [InlineData(7)]
    [InlineData(1e9)]
    public void Round_normalisers_match_their_closed_forms(double kappa)
    {
        Assert.Equal(
            Math.Log((1 - Math.Exp(-2 * kappa)) / (2 * kappa)),
            LawMoments.Of(MixtureFamily.Fisher, 3, false, kappa, 0).LogNormaliser,
            1e-10
        );
        var girdle = Math.Log(Math.Sqrt(Math.PI / kappa) / 2 * SpecialFunctions.Erf(Math.Sqrt(kappa)));
        Assert.Equal(girdle, LawMoments.Of(MixtureFamily.Watson, 3, true, kappa, 0).LogNormaliser, 1e-10);
        Assert.Equal(
            LawMoments.Of(MixtureFamily.Watson, 3, false, kappa, 0).LogNormaliser,
            LawMoments.Of(MixtureFamily.Bingham, 3, false, kappa, kappa).LogNormaliser,
            1e-8
        );
    }

    [Theory]
    [InlineData(MixtureFamily.Kent, false, 3, 1)]
    [InlineData(MixtureFamily.Kent, false, 600, 294)]
    [InlineData(MixtureFamily.Bingham, false, 4, 40)]
    [InlineData(MixtureFamily.Bingham, false, 500, 900)]
    [InlineData(MixtureFamily.Bingham, true, 1, 300)]
    public void An_oval_law_integrates_to_one(MixtureFamily family, bool isGirdle, double a, double b)
    {
        var law = new SetLaw(family, SetLaw.FrameAbout([0.6, 0, 0.8]), isGirdle, a, b);
        var (surface, grid) = (new ParametricSurface(new(new(Manifold.Sphere, family), [law], [1], 0)), RingGrid.Gauss(400));
        Assert.Equal(1, grid.Analyse(new(surface.EstimatesOn(grid), grid.Rings, grid.Sectors), 0)[0], 1e-7);
    }

    [Theory]
    [InlineData(DistributionFamily.VonMisesFisher, MixtureFamily.Fisher, 2, 0)]
    [InlineData(DistributionFamily.VonMisesFisher, MixtureFamily.Fisher, 1e8, 0)]
    [InlineData(DistributionFamily.Kent, MixtureFamily.Kent, 20, 8)]
    [InlineData(DistributionFamily.Watson, MixtureFamily.Watson, -6, 0)]
    [InlineData(DistributionFamily.Bingham, MixtureFamily.Bingham, 12, 5)]
    [InlineData(DistributionFamily.Bingham, MixtureFamily.Bingham, -20, 1.5)]
    public void One_set_recovers_its_law_from_the_simulator_and_from_its_own_draws(
        DistributionFamily drawn,
        MixtureFamily family,
        double kappa,
        double beta
    )
    {
        var (law, options) = (
            KnownSets.Oval(drawn, 50, 30, kappa, beta),
            new MixtureOptions
            {
                Family = family,
                Components = 1,
                Background = false,
            }
        );
        var fit = Estimate.Mixture(Simulation.Of(law, 20_000).Ok(), options).Ok();
        var again = Estimate.Mixture(Simulation.FromFit(fit, 20_000).Ok(), options).Ok();
        Assert.All(
            fit.Sets.Concat(again.Sets),
            set =>
            {
                Assert.Equal(kappa, set.Kappa, 0.05 * Math.Abs(kappa));
                Assert.Equal(beta, set.Beta, 0.08 * beta);
                Assert.InRange(set.Axis.AngleTo(law.Mean), 0, 2 * set.MajorRadius);
            }
        );
        Assert.Equal(1, fit.Coefficients[0, 0], 1e-6);
    }

    [Fact]
    public void Sites_that_are_not_named_get_a_warning_and_independent_rows_get_none()
    {
        static bool Warns(int size, int seed) =>
            Estimate
                .Mixture(
                    Points
                        .Of(ClumpedSamples.Around(ClumpedSamples.Fisher((ulong)seed, 100 / size, 40), size, 2, (ulong)seed))
                        .Ok()
                )
                .Ok()
                .Warnings.Any(warning => warning.Contains("`block=`", StringComparison.Ordinal));
        Assert.All(Enumerable.Range(0, 5), seed => Assert.Equal((true, false), (Warns(5, seed), Warns(1, seed))));
    }

    [Fact]
    public void A_Fisher_set_solves_the_likelihood_equation()
    {
        var points = Simulation.Of(KnownSets.Fisher(10, 10, 5), 50).Ok();
        var rows = KnownSets.Rows(points);
        var mean = Spans.Generate(3, i => rows.Average(row => row[i]));
        var set = Assert.Single(
            Estimate
                .Mixture(
                    points,
                    new()
                    {
                        Family = MixtureFamily.Fisher,
                        Components = 1,
                        Background = false,
                    }
                )
                .Ok()
                .Sets
        );
        Expect.Close(Factor.Unit(mean), set.Centre, 1e-12);
        Assert.Equal(Math.Sqrt(Spans.SumOfSquares(mean)), (1 / Math.Tanh(set.Kappa)) - (1 / set.Kappa), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Known_sets_are_found_in_most_of_a_few_samples(int index)
    {
        var known = KnownSets.All[index];
        var fits = Spans.Generate(3, seed => Estimate.Mixture(known.Sample(seed)).Ok());
        Assert.InRange(fits.Count(fit => fit.Sets.Length == known.Sets.Length), 2, 3);
        Assert.InRange(fits.SelectMany(known.Covered).Average(holds => holds ? 1.0 : 0), 0.6, 1);
    }

    [Fact]
    public void Uniform_points_have_no_set() => Assert.Empty(Estimate.Mixture(Simulation.Of(new(), 300).Ok()).Ok().Sets);

    [Fact]
    public void Rounding_as_coarse_as_the_spread_adds_no_set()
    {
        var drawn = Simulation.Of(KnownSets.Fisher(40, 10, 130), 2000).Ok().Collect().Ok();
        var rounded = drawn.Select(row =>
            Direction.FromLonLat(5 * Math.Round(row.Direction.Longitude / 5), 5 * Math.Round(row.Direction.Latitude / 5))
        );
        Assert.InRange(Assert.Single(Estimate.Mixture(Points.Of(rounded).Ok()).Ok().Sets).Kappa, 105, 135);
    }

    [Fact]
    public void A_repeated_row_gives_a_set_of_finite_width_and_a_warning()
    {
        var drawn = Simulation.Of(KnownSets.Fisher(40, 10, 30), 100).Ok().Collect().Ok().Select(row => row.Direction);
        var fit = Estimate
            .Mixture(Points.Of([.. drawn, .. Enumerable.Repeat(Direction.North, 15)]).Ok(), new() { Components = 2 })
            .Ok();
        Assert.Equal(30, fit.Sets[0].Kappa, 10.0);
        Assert.InRange(fit.Sets[1].Kappa, 1, 1e4);
        Assert.Contains(fit.Warnings, warning => warning.Contains("spacing of its rows", StringComparison.Ordinal));
    }

    [Fact]
    public void The_band_at_a_centre_has_the_width_that_the_information_gives()
    {
        // There the density is 2κ, and the log of κ has variance 1 / n.
        var fit = Estimate
            .Mixture(
                Simulation.Of(KnownSets.Fisher(0, 0, 50), 10_000).Ok(),
                new() { Family = MixtureFamily.Fisher, Components = 1 }
            )
            .Ok();
        var band = fit.At(fit.Sets[0].Axis);
        Assert.Equal(0.0196, Math.Log(band.Upper / band.Estimate), 0.001);
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_by_name()
    {
        Points Uniform(Manifold manifold) => Simulation.Of(new() { Manifold = manifold }, 30).Ok();
        Estimate.Mixture(Uniform(Manifold.Circle.Times(Manifold.Circle))).FailsWith("circle x circle");
        Estimate.Mixture(Uniform(Manifold.Circle), new() { Family = MixtureFamily.Kent }).FailsWith("`fisher`");
        Estimate.Mixture(Uniform(Manifold.Sphere) with { Exposure = Exposure.Of(_ => 1) }).FailsWith("`exposure`");
        Estimate.Mixture(Uniform(Manifold.Sphere), new() { Components = 9 }).FailsWith("fewer `components`");
        Estimate.Mixture(Points.Of(Enumerable.Repeat(Direction.North, 9)).Ok()).FailsWith("one place");
    }
}
