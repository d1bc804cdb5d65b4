namespace Zonal.Tests;

public class CloudExpansionTests
{
    private static Fin<Descriptor> Fit(int degree, Func<Vec3, bool> keep, int resolution = 8, Func<Vec3, int, Vec3>? move = null)
    {
        var points = Positions
            .Of(RadialMesh.Of(Bodies.Lumpy(), resolution).Coordinates)
            .ToArray()
            .Where(keep)
            .Select(move ?? ((point, _) => point));
        return new Describer(degree).Describe(
            "",
            Solids.Cloud(new([.. points.SelectMany(point => new[] { point.X, point.Y, point.Z })], []), default)
        );
    }

    [Fact]
    public void Uneven_points_on_a_series_give_it_back_exactly()
    {
        var found = Fit(4, point => point.X < 0.8 * point.Length).Ok();
        Expect.Close(Bodies.Lumpy().Values, found.Radius!.Values, 1e-10);
        Assert.Equal(0, found.Errors[4], 1e-7);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void A_gap_too_wide_for_the_degree_is_smoothed_over_with_a_warning()
    {
        var found = Fit(14, point => point.Z < 0.85 * point.Length).Ok();
        Assert.Contains("smoothed", Assert.Single(found.Warnings), StringComparison.Ordinal);
        Expect.Close(Bodies.Lumpy().Values, found.Radius!.Values[..25], 0.01);
    }

    [Fact]
    public void Too_few_points_are_refused() => Fit(6, _ => true, resolution: 2).FailsWith("needs 49 points", "has 42");

    [Fact]
    public void One_sided_points_are_refused() => Fit(2, point => point.Z > 0).FailsWith("do not surround");

    [Fact]
    public void Points_on_two_nested_surfaces_are_refused() =>
        Fit(8, _ => true, move: (point, i) => (1 + (i % 2)) * point).FailsWith("star-shaped");
}
