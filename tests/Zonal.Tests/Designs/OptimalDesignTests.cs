using MathNet.Numerics.LinearAlgebra;

namespace Zonal.Tests;

public class OptimalDesignTests
{
    private static readonly Direction[] Octahedron =
    [
        new(1, 0, 0),
        new(-1, 0, 0),
        new(0, 1, 0),
        new(0, -1, 0),
        new(0, 0, 1),
        new(0, 0, -1),
    ];

    private static readonly Direction[] Upper = [.. Tangents.Spiral(400, bottom: -0.4)];

    public static TheoryData<DesignCriterion> Criteria => [.. Enum.GetValues<DesignCriterion>()];

    [Theory]
    [MemberData(nameof(Criteria))]
    public void Twelve_runs_on_the_octahedron_are_two_at_each_vertex(DesignCriterion criterion) =>
        Assert.Equal([2, 2, 2, 2, 2, 2], On(Octahedron, new(1, criterion, Runs: 12)).Ok().Runs.ToArray());

    [Theory]
    [MemberData(nameof(Criteria))]
    public void The_certificate_is_the_equivalence_theorems_bound(DesignCriterion criterion)
    {
        var design = On(Upper, new(3, criterion)).Ok();
        Assert.Equal(Bound(design, criterion, Upper), Certificate(design), 1e-9);
        Assert.InRange(Certificate(design), 0.999, 1);
        Assert.InRange(design.Sites.Length, 16, 49);
    }

    [Fact]
    public void Ten_thousand_candidates_are_certified_at_degree_seven()
    {
        Direction[] candidates = [.. Tangents.Spiral(10_000, bottom: -0.8)];
        Assert.InRange(Bound(On(candidates, new(7, DesignCriterion.A)).Ok(), DesignCriterion.A, candidates), 0.999, 1);
    }

    [Fact]
    public void A_regions_certificate_holds_at_places_that_were_not_candidates()
    {
        var region = new DesignRegion(North: 70, Hidden: new(Direction.FromLonLat(30, -40), 50));
        var design = OptimalDesign.In(region, new(2)).Ok();
        Assert.All(
            design.Sites,
            site => Assert.True(site.Latitude < 70 + 1e-9 && site.AngleTo(region.Hidden!.Value.Centre) > 50 - 1e-9)
        );
        var bound = Bound(design, DesignCriterion.D, [.. Tangents.Spiral(30_011).Where(region.Contains)]);
        Assert.InRange(Certificate(design), 0.999, bound + 1e-9);
    }

    // With all weight at latitudes ±30, M = diag(1, 3/4, 9/8, 9/8); the determinant rises with the mean of z² up to 1/3.
    [Fact]
    public void A_narrow_band_at_degree_one_is_measured_on_its_edges()
    {
        var design = OptimalDesign.In(new(-30, 30), new(1)).Ok();
        Assert.Equal(Math.Pow(0.75 * 1.125 * 1.125, 0.25), design.Efficiency.D, 1e-4);
        Assert.All(design.Sites, site => Assert.Equal(30, Math.Abs(site.Latitude), 1e-6));
    }

    // The largest zero of P3 is √0.6, at latitude 50.77.
    [Theory]
    [InlineData(50, true)]
    [InlineData(52, false)]
    public void Full_efficiency_is_ruled_out_just_where_the_theorem_says(double latitude, bool ruledOut)
    {
        var design = OptimalDesign.In(new(-latitude, latitude), new(2)).Ok();
        Assert.Equal(ruledOut, design.Warnings.Any(warning => warning.Contains("Theorem 3.6", StringComparison.Ordinal)));
        Assert.Equal(ruledOut, design.Efficiency.E < 0.99);
    }

    [Theory]
    [MemberData(nameof(Criteria))]
    public void Two_runs_added_to_the_equator_go_to_the_poles(DesignCriterion criterion)
    {
        var design = On([.. Tangents.Spiral(400), .. Octahedron], new(1, criterion, 2, Points.Of(Octahedron[..4]).Ok())).Ok();
        Assert.Equal(Octahedron[4..], design.Sites.ToArray());
        Assert.Equal(1, design.Efficiency.E, 1e-12);
    }

    [Fact]
    public void An_exact_designs_certificate_is_its_efficiency_where_the_identity_is_possible()
    {
        var design = OptimalDesign.In(new(), new(2, DesignCriterion.A, Runs: 9)).Ok();
        var efficiency = 9 / DenseInformation.Of(design).Inverse().Trace();
        Assert.InRange(Certificate(design), efficiency - 1e-3, efficiency + 1e-12);
        Assert.Equal(9, design.Runs.Sum());
    }

    [Fact]
    public void Axes_are_designed_for_the_even_degrees() =>
        Assert.InRange(OptimalDesign.On(Points.Of(Upper, axial: true).Ok(), new(2)).Ok().Efficiency.D, 0.999, 1 + 1e-12);

    [Fact]
    public void Too_few_candidates_are_refused() => On(Octahedron, new(2)).FailsWith("9 coefficients", "6 distinct places");

    [Fact]
    public void Candidates_on_one_ring_are_singular() =>
        On([.. Enumerable.Range(0, 36).Select(i => Direction.FromLonLat(10 * i, 20))], new(1)).FailsWith("singular");

    [Fact]
    public void Too_few_added_runs_are_singular() =>
        On(Upper, new(2, Runs: 2, Given: Points.Of(Octahedron).Ok())).FailsWith("still singular", "raise `points`");

    [Fact]
    public void A_band_inside_the_hidden_cap_is_empty() =>
        OptimalDesign.In(new(South: 60, Hidden: new(Direction.North, 40)), new(1)).FailsWith("the region is empty");

    private static Fin<Design> On(Direction[] candidates, DesignGoal goal) => OptimalDesign.On(Points.Of(candidates).Ok(), goal);

    private static double Certificate(Design design) => design.Diagnostics.Single(figure => figure.Key == "certificate").Value;

    private static double Bound(Design design, DesignCriterion criterion, Direction[] places)
    {
        var information = DenseInformation.Of(design);
        var (inverse, rows) = (information.Inverse(), DenseInformation.Rows(design.Degree, places));
        Matrix<double> gradient = criterion switch
        {
            DesignCriterion.D => inverse,
            DesignCriterion.A => inverse * inverse,
            _ => inverse * DenseInformation.Mean(design.Degree, places) * inverse,
        };
        return (gradient * information).Trace() / (rows * gradient).PointwiseMultiply(rows).RowSums().Maximum();
    }
}
