using Zonal.Numerics;

namespace Zonal.Tests;

public class GirdleTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const int Samples = 500;

    private static readonly Direction Axis = Direction.FromLonLat(40, 20);

    [Theory]
    [InlineData(12, 140, 3)]
    [InlineData(24, 140, 3)]
    [InlineData(100, 100, 5)]
    [InlineData(50, 360, 12)]
    public void The_ellipse_covers_the_axis(int count, double arc, double scatter)
    {
        var random = new SplitMix(1);
        Direction Pole(int _) => Axis.Carry(Direction.FromLonLat(arc * random.Uniform(), scatter * random.Normal()));
        var girdles = Spans
            .Generate(Samples, _ => Describe(Spans.Generate(count, Pole), axial: true).Girdle)
            .OfType<GirdleFit>()
            .ToArray();
        var coverage = girdles.Count(Covers) / (double)girdles.Length;
        output.WriteLine($"{count} axes: {girdles.Length} girdles, coverage {coverage}");
        Assert.InRange(girdles.Length, 0.95 * Samples, Samples);
        Assert.InRange(coverage, 0.92, 0.98);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(40)]
    public void Uniform_points_are_seldom_a_girdle_or_two_ended(int count)
    {
        var random = new SplitMix(2);
        Direction Any(int _) => Direction.FromVector(random.Normal(), random.Normal(), random.Normal()).Ok();
        var samples = Spans.Generate(Samples, _ => Spans.Generate(count, Any));
        var girdles = samples.Count(sample => Describe(sample, axial: true).Girdle is not null);
        output.WriteLine($"{count} uniform axes: {girdles} girdles");
        Assert.InRange(girdles, 0, 0.02 * Samples);
        Assert.InRange(samples.Count(sample => Describe(sample, axial: false).IsTwoEnded), 0, 0.02 * Samples);
    }

    [Fact]
    public void A_cluster_is_no_girdle()
    {
        var random = new SplitMix(3);
        var cluster = Spans.Generate(50, _ => Direction.FromLonLat(20 * random.Normal(), 10 * random.Normal()));
        Assert.Null(Describe(cluster, axial: true).Girdle);
        Assert.False(Describe(cluster, axial: false).IsTwoEnded);
    }

    [Fact]
    public void Sites_along_a_fold_are_told_from_a_traverse()
    {
        var random = new SplitMix(4);
        Points Traverse(int perSite)
        {
            var offsets = Spans.Generate(60 / perSite, _ => 5 * random.Normal());
            return Points
                .Of(
                    Spans.Generate(60, i => Axis.Carry(Direction.FromLonLat(2 * i, offsets[i / perSite] + random.Normal()))),
                    axial: true
                )
                .Ok();
        }
        bool HasRuns(Points points) => Description.Of(points).Ok().Girdle!.HasRunsAcross(points).Ok();
        Assert.Equal((false, true), (HasRuns(Traverse(1)), HasRuns(Traverse(6))));
    }

    private static Description Describe(Direction[] points, bool axial) =>
        Description.Of(Points.Of(points, axial: axial).Ok()).Ok();

    // A quarter of the way round, the great circle is at the ellipse's short axis.
    private static bool Covers(GirdleFit girdle)
    {
        var circle = girdle.Circle(4);
        return double.Hypot(
                Axis.Dot(circle[0]) / double.SinPi(girdle.Alpha95 / 180),
                Axis.Dot(circle[1]) / double.SinPi(girdle.MinorAlpha95 / 180)
            ) <= 1;
    }
}
