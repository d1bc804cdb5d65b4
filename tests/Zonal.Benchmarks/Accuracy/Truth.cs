using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Benchmarks;

/// <summary>A known function on the sphere, to draw data from and to measure estimates against.</summary>
/// <param name="Name">As the tables print it.</param>
/// <param name="IsSymmetric">Whether it is axially symmetric about z.</param>
/// <param name="Target">The error to reach at n = 658, relative to the kernel estimate's.</param>
/// <param name="Shape">Positive, up to a constant.</param>
internal sealed record Truth(string Name, bool IsSymmetric, double Target, Func<Direction, double> Shape)
{
    public static RingGrid Grid { get; } = RingGrid.Gauss(90);

    public static Direction[] Nodes { get; } = Grid.Points() is var (x, y, z) ? Spans.Generate(x.Length, i => new Direction(x[i], y[i], z[i])) : [];

    public static ImmutableArray<Truth> All { get; } =
    [
        new("exp(1.2 z⁴)", true, 0.24, point => Math.Exp(1.2 * Math.Pow(point.Z, 4))),
        new("exp(-8 z²)", true, 0.03, point => Math.Exp(-8 * point.Z * point.Z)),
        new("two bands", true, 0.07, point => 0.1 + Math.Exp(-40 * Math.Pow(Math.Abs(point.Z) - 0.35, 2))),
        new("exp(-4 z²)(1 + 0.4 x)", false, 0.68, point => Math.Exp(-4 * point.Z * point.Z) * (1 + (0.4 * point.X))),
        new("exp(6 x + 2.5 (y² - z²))", false, 0.26, point => Math.Exp((6 * point.X) + (2.5 * ((point.Y * point.Y) - (point.Z * point.Z))))),
        new("three bumps", false, 0.63, point => Bump(point, 20, 40, 6) + Bump(point, 140, -10, 15) + Bump(point, 260, -50, 30)),
    ];

    public static double Mean(IEnumerable<double> atNodes) => Spans.Dot(Grid.NodeWeights(), [.. atNodes]);

    public static double SquaredError(IEnumerable<double> estimates, double[] truth) => Mean(estimates.Select((estimate, i) => Math.Pow(estimate - truth[i], 2)));

    /// <summary>The share of the sphere where the band holds the truth.</summary>
    public static double Coverage(Band[] bands, double[] truth) => Mean(bands.Select((band, i) => band.Lower <= truth[i] && truth[i] <= band.Upper ? 1.0 : 0));

    /// <summary>The ratio of two means over paired samples, and its standard error by the delta method.</summary>
    public static (double Ratio, double Error) Ratio(double[] ours, double[] theirs)
    {
        var ratio = ours.Sum() / theirs.Sum();
        return (ratio, Math.Sqrt(ours.Select((each, i) => Math.Pow(each - (ratio * theirs[i]), 2)).Sum() * ours.Length / (ours.Length - 1)) / theirs.Sum());
    }

    public static Direction Uniform(SplitMix random) => Direction.Along(random.Normal(), random.Normal(), random.Normal())!.Value;

    public double[] Density() => Mean(Nodes.Select(Shape)) is var mean ? [.. Nodes.Select(node => Shape(node) / mean)] : [];

    /// <summary>Scaled to a standard deviation of 1 over the sphere.</summary>
    public Func<Direction, double> Signal() =>
        Math.Sqrt(Mean(Nodes.Select(node => Math.Pow(Shape(node), 2))) - Math.Pow(Mean(Nodes.Select(Shape)), 2)) is var spread ? point => Shape(point) / spread : Shape;

    public Points Draw(int count, int seed)
    {
        var (random, ceiling) = (new SplitMix((ulong)seed), 1.1 * Nodes.Max(Shape));
        return Points.Of(Enumerable.Range(0, int.MaxValue).Select(_ => Uniform(random)).Where(point => ceiling * random.Uniform() < Shape(point)).Take(count)).Ok();
    }

    private static double Bump(Direction point, double lon, double lat, double concentration) =>
        concentration * Math.Exp(concentration * (point.Dot(Direction.FromLonLat(lon, lat)) - 1));
}
