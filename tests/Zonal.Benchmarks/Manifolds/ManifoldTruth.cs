using Zonal.Numerics;

namespace Zonal.Benchmarks;

/// <summary>
/// A known function on a manifold: a regression function, and the logarithm of a density. Each has a crease |t|^1.5, which
/// has just under two derivatives in mean square. So the minimax squared error in d dimensions falls as n^(-4 / (4 + d)).
/// </summary>
/// <param name="Name">As the command line and the tables spell it.</param>
/// <param name="Manifold">Where it lives.</param>
/// <param name="Symmetry">The one that is weighed.</param>
/// <param name="Samples">How many are drawn of each size.</param>
/// <param name="Planted">It has the symmetry.</param>
/// <param name="Breach">What is added to break the symmetry; its root mean square is about 0.25.</param>
internal sealed record ManifoldTruth(
    string Name,
    Manifold Manifold,
    Symmetry Symmetry,
    int Samples,
    Func<double[], double> Planted,
    Func<double[], double> Breach
)
{
    private const double Noise = 0.5;

    public static ImmutableArray<ManifoldTruth> All { get; } =
    [
        new(
            "circle",
            Manifold.Circle,
            Symmetry.Cyclic(3),
            8,
            p => Crease(Triple(p[0], p[1])) + (0.5 * Triple(p[1], p[0])),
            p => 0.35 * p[0]
        ),
        new(
            "torus",
            Manifold.Circle.Times(Manifold.Circle),
            Symmetry.Mirror.OnFactor(2),
            4,
            p => Crease(p[1]) + (p[0] * p[2]),
            p => 0.5 * p[1] * p[3]
        ),
        new(
            "rotations",
            Manifold.Rotations,
            Symmetry.Dihedral(3).From(Side.Right),
            3,
            p =>
                (Z: InBody(p, Direction.North), X: InBody(p, new(1, 0, 0))) is var (z, x)
                    ? (1.5 * Crease(z.Z)) + (0.7 * Triple(z.X, z.Y)) + (x.Z * z.Z)
                    : 0,
            p => 0.43 * InBody(p, Direction.North).X
        ),
        new(
            "3-sphere",
            Manifold.UnitVectors(4),
            Symmetry.Axial,
            3,
            p => (2 * Crease(p[3])) + (0.5 * p[3]),
            p => 1.2 * p[0] * p[1]
        ),
        new(
            "sphere-circle",
            Manifold.Sphere.Times(Manifold.Circle),
            Symmetry.Uniform.OnFactor(2),
            3,
            p => (1.5 * Crease(p[0])) + (0.7 * p[2]),
            p => 0.6 * p[1] * p[3]
        ),
    ];

    public double MinimaxSlope => -4.0 / (4 + Manifold.Dimension);

    /// <summary>A way to draw samples by size and seed, and the function that they estimate.</summary>
    public (Func<int, int, Points> Draw, Func<double[], double> Target) Problem(bool isDensity, bool isBroken)
    {
        double Function(double[] point) => Planted(point) + (isBroken ? Breach(point) : 0);
        Points Measured(int count, int seed)
        {
            var random = new SplitMix((ulong)seed);
            double[][] sites = [.. Uniform(random).Take(count)];
            return Points
                .On(Manifold, sites, values: Array.ConvertAll(sites, site => Function(site) + (Noise * random.Normal())))
                .Ok();
        }
        if (!isDensity)
        {
            return (Measured, Function);
        }
        double[] heights = [.. Uniform(new(1)).Take(400_000).Select(point => Math.Exp(Function(point)))];
        var (mean, ceiling) = (heights.Average(), 1.1 * heights.Max());
        Points Drawn(int count, int seed)
        {
            var random = new SplitMix((ulong)seed);
            double[][] kept =
            [
                .. Uniform(random).Where(point => ceiling * random.Uniform() < Math.Exp(Function(point))).Take(count),
            ];
            return Points.On(Manifold, kept).Ok();
        }
        return (Drawn, point => Math.Exp(Function(point)) / mean);
    }

    public IEnumerable<double[]> Uniform(SplitMix random) =>
        Enumerable.Range(0, int.MaxValue).Select(_ => Manifold.Uniform(random));

    private static double Crease(double t) => Math.Abs(t) * Math.Sqrt(Math.Abs(t));

    // The real part of (x + iy)³.
    private static double Triple(double x, double y) => x * ((x * x) - (3 * y * y));

    private static Direction InBody(double[] quaternion, Direction axis) => RotationFactor.Of(quaternion).Inverse * axis;
}
