using Zonal.Numerics;

namespace Zonal.Tests;

public class SymmetryTests
{
    public static TheoryData<string, int> FiniteGroups => new()
    {
        { "antipodal", 2 }, { "mirror", 2 }, { "c2", 2 }, { "c5", 5 }, { "d2", 4 }, { "d3", 6 }, { "tetrahedral", 12 }, { "octahedral", 24 }, { "icosahedral", 60 },
    };

    [Theory]
    [MemberData(nameof(FiniteGroups))]
    public void The_invariant_dimension_is_the_mean_character(string name, int order)
    {
        var group = Symmetry.Parse(name)!.Group;
        Assert.Equal(order, group.Elements.Length);
        Assert.All(Enumerable.Range(0, 41), degree => Assert.Equal(group.Dimension(degree), group.Basis(degree).Rows));
    }

    [Theory]
    [InlineData("tetrahedral", new[] { 0, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 })]
    [InlineData("octahedral", new[] { 0, 4, 6, 8, 9, 10, 12, 13, 14, 15 })]
    [InlineData("icosahedral", new[] { 0, 6, 10, 12, 15 })]
    public void The_polyhedral_groups_have_invariants_at_the_degrees_of_their_Molien_series(string name, int[] degrees) =>
        Assert.Equal(degrees, Enumerable.Range(0, 16).Where(degree => Symmetry.Parse(name)!.Group.Basis(degree).Rows > 0));

    [Theory]
    [MemberData(nameof(FiniteGroups))]
    public void Projecting_a_series_averages_it_over_the_group(string name, int order)
    {
        var (random, symmetry) = (new SplitMix(4), Symmetry.Parse(name)!.About(Direction.FromLonLat(70, 20), twist: 15));
        var series = HarmonicSeries.Of(12, (_, _) => random.Normal());
        var expected = Fixtures.Probes.Select(point => symmetry.Elements.Sum(motion => series.At(motion * point)) / order).ToArray();
        Expect.Close(expected, Fixtures.Probes.Select(new HarmonicSeries(symmetry.Project(series.Values)).At), 1e-11);
        Expect.Close(expected, Fixtures.Probes.Select(new HarmonicSeries(symmetry.Spaces(12).Project(series.Values)).At), 1e-11);
    }

    [Theory]
    [InlineData("c1")]
    [InlineData("c03")]
    [InlineData("d361")]
    [InlineData("cubic")]
    public void Other_names_are_no_symmetry(string name) => Assert.Null(Symmetry.Parse(name));

    [Fact]
    public void A_fit_splits_into_its_mean_around_the_axis_and_the_rest()
    {
        var series = HarmonicSeries.Expand(2, point => 2 + point.Z + (3 * point.X * point.Y));
        var fit = new Fit("given", Convention.LonLat, false, false, Census.Empty, new SeriesSurface(series, new([0]), 0));
        var split = FitDecomposition.Of(fit, Symmetry.Axial, degree: 2).Ok();
        Expect.Close(Fixtures.Probes.Select(point => 2 + point.Z), Fixtures.Probes.Select(split.Invariant.At), 1e-12);
        // The mean of z² is 1/3, and that of x²y² is 1/15.
        Expect.Close([1 / 3.0, 0, 0, 9 / 15.0], split.Energy.SelectMany(row => new[] { row.Invariant, row.Residual }), 1e-12);
    }

    [Fact]
    public void Values_that_depend_only_on_height_have_no_residual_energy_at_uneven_sites()
    {
        var sites = Fixtures.Sample(5, 300, point => (1 + point.X) / 2);
        var energy = Decomposition.Of(Points.Of(sites, values: sites.Select(site => 7 + site.Z)).Ok(), Symmetry.Axial, 3).Ok().Energy;
        Expect.Close([300, 0, 0, 0, 0, 0], energy.SelectMany(row => new[] { row.Invariant, row.Residual }), 1e-7);
    }
}
