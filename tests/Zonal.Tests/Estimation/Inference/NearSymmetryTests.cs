using Zonal.Numerics;

namespace Zonal.Tests;

public sealed class NearSymmetryTests
{
    // The tilt gives a likelihood ratio of about exp(19 ± 6) on two degrees of freedom.
    [Fact]
    public void A_tilt_of_a_girdle_is_found_in_200_points()
    {
        var samples = Spans.Generate(10, sample => Points.Of(Fixtures.Sample(500 + (ulong)sample, 200, ClumpedSamples.Tilted)).Ok());
        Assert.InRange(samples.Count(points => Axial(points).Verdict!.Probability < 0.05), 9, 10);
    }

    // The tilt adds 400 (0.15² / 3) / 0.2² = 75 to a χ² on 2 degrees of freedom, and the ripples need 120 general functions.
    [Fact]
    public void A_slight_tilt_is_found_beside_sharp_zonal_ripples()
    {
        var (sites, random) = (Fixtures.Sample(3, 400, _ => 1), new SplitMix(4));
        double Value(Direction site) => Math.Cos(10 * Math.Acos(site.Z)) + (0.15 * site.X) + (0.2 * random.Normal());
        var fit = Axial(Points.Of(sites, values: Array.ConvertAll(sites, Value)).Ok());
        Assert.InRange(fit.Verdict!.Probability, 0, 0.001);
        Assert.EndsWith("nearly axial", fit.Evidence.MaxBy(model => model.Probability)!.Spectrum, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sphere", "axial")]
    [InlineData("sphere", "octahedral")]
    [InlineData("torus", "uniform@2")]
    [InlineData("rotations", "d3'")]
    public void A_departure_has_its_stated_mean_square_and_leaves_the_invariant_functions_alone(string name, string group)
    {
        var manifold = Manifolds.Named(name);
        var symmetry = Manifolds.Posed(manifold, group);
        var breaking = DeparturePrior.Breaking(manifold, symmetry, span: 4, limit: 12);
        var degree = breaking.Length - 1;
        var space = Space.Of(Points.On(manifold, Manifolds.Sample(manifold, 1, 5)).Ok(), Rotation.Identity);
        var (functions, invariant) = (space.Invariant(symmetry with { BrokenTo = degree }, degree), new Basis(manifold, symmetry, degree));
        var departure = DeparturePrior.All(functions, invariant, breaking)[0];
        Assert.Equal(invariant.Count, departure.IsInvariant.Count(isInvariant => isInvariant));
        Assert.Equal(0.15 * 0.15, departure.Blend(functions.Degrees, new double[functions.Degrees.Length]).Sum(), 12);
    }

    private static Fit Axial(Points points) => Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();
}
