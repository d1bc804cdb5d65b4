using Zonal.Numerics;

namespace Zonal.Tests;

public class ManifoldClumpTests
{
    private static readonly Dictionary<string, Manifold> Manifolds = new()
    {
        ["circle"] = Manifold.Circle,
        ["torus"] = Manifold.Circle.Times(Manifold.Circle),
        ["rotations"] = Manifold.Rotations,
        ["cubic"] = new(new RotationFactor(Symmetry.None, Symmetry.Of(SymmetryGroup.Octahedral))),
        ["sphere x circle"] = Manifold.Sphere.Times(Manifold.Circle),
        ["9-sphere"] = Manifold.UnitVectors(10),
    };

    public static TheoryData<string> Names => [.. Manifolds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tests_of_clumps_are_those_of_their_sites(string name)
    {
        var (ofSites, ofRows) = (Significance.Of(Clumps(name, 1)).Ok(), Significance.Of(Clumps(name, 6)).Ok());
        double Sobolev(Significance result) => result.Tests.Single(test => test.Name == "sobolev").Statistic;

        Assert.Equal(1, ofSites.Clumping.Factor);
        Assert.InRange(ofRows.Clumping.Factor, 5, 8);
        Assert.InRange(Sobolev(ofRows) / Sobolev(ofSites), 0.75, 1.2);
    }

    [Fact]
    public void Grains_do_not_make_a_random_texture_uneven()
    {
        var fit = Estimate.Bayes(Decomposition.Of(Clumps("cubic", 6), Symmetry.Uniform).Ok()).Ok();

        Assert.InRange(fit.Diagnostic("clumping"), 5, 8);
        Assert.InRange(fit.Verdict!.Probability, 0.05, 1);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(36)]
    public void The_points_of_a_compass_are_not_clumps(int count)
    {
        var random = new SplitMix(2);
        var angles = Spans.Generate(600, _ => Math.Tau * (Math.Floor(count * (1 + (0.2 * random.Normal()))) % count) / count);
        var points = Points.On(Manifold.Circle, angles.Select(angle => new[] { Math.Cos(angle), Math.Sin(angle) })).Ok();

        Assert.Equal(Clumping.None, Description.Of(points).Ok().Clumping);
    }

    // The same hundred uniform sites for any size. Each row is written as a random one of its equivalents.
    private static Points Clumps(string name, int size)
    {
        const double Scatter = 0.002;
        var (manifold, random) = (Manifolds[name], new SplitMix(1));
        var (sites, equivalents) = (Spans.Generate(100, _ => manifold.Uniform(random)), new Equivalents(manifold));
        double[] Near(double[] site) =>
            equivalents.Any(Array.ConvertAll(site, part => part + (Scatter * random.Normal())), random);
        return Points.On(manifold, [.. sites.SelectMany(site => Spans.Generate(size, _ => Near(site)))]).Ok();
    }
}
