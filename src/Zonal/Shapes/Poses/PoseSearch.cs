using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>How a signature lies on a target: inverted or not, and then turned. The overlap is their product, at most 1.</summary>
internal sealed record PoseMatch(Rotation Turn, bool IsInverted, double Overlap)
{
    /// <summary>The distance between the two signatures.</summary>
    public double Residual => Math.Sqrt(Math.Max(0, 2 - (2 * Overlap)));
}

/// <summary>Finds the rotation that lays a signature best on a target, by Newton's method from several starts.</summary>
internal sealed class PoseSearch
{
    // Within this relative gap, the variation among like shapes can swap two axes or turn them far in their plane.
    private const double TiedGap = 0.2;

    // A pose counts as another one from this angle on. Nearer ones differ by noise, and not by a flip.
    private const double RivalAngle = Math.PI / 4;

    // The faces of a coarse mesh break a symmetry by a few thousandths. An asymmetry of that size gives no margin.
    private const double LeastEffect = 0.01;

    private const double LongestStep = 0.5;
    private const double ShortestStep = 1e-7;
    private const int MostSteps = 40;

    // Overlaps closer than this differ by rounding. The earlier start then wins, which keeps a symmetric shape on its own axes.
    private const double Rounding = 1e-12;

    private static readonly Rotation[] Signs = [Rotation.Identity, new(0, 1, 0, 0), new(0, 0, 1, 0), new(0, 0, 0, 1)];
    private static readonly Rotation[] AboutLongest = Spun(new(1, 0, 0));
    private static readonly Rotation[] AboutShortest = Spun(Direction.North);

    // The 24 rotations of a cube, and each of them after an eighth of a turn about each axis.
    private static readonly Rotation[] Everywhere =
    [
        .. from eighth in PrincipalFrame.Units.Select(axis => About(axis, Math.PI / 4)).Prepend(Rotation.Identity)
        from cycle in new Rotation[] { Rotation.Identity, new(0.5, 0.5, 0.5, 0.5), new(-0.5, 0.5, 0.5, 0.5) }
        from swap in new[] { Rotation.Identity, Rotation.About(Direction.North, 90) }
        from sign in Signs
        select eighth * cycle * swap * sign,
    ];

    private readonly PoseSignature target;

    // The products of these with a signature are the derivatives of its overlap, by small turns about x, y and z.
    private readonly double[][] slopes;
    private readonly double[][] bends;

    public PoseSearch(PoseSignature target)
    {
        this.target = target;
        var rates = Spans.Generate(3, axis => SignatureTurns.Rate(target.Values, axis));
        double[] Bend(int a, int b) =>
            Array.ConvertAll(Spans.Added(SignatureTurns.Rate(rates[a], b), SignatureTurns.Rate(rates[b], a)), sum => sum / 2);
        slopes = Array.ConvertAll(rates, rate => Array.ConvertAll(rate, value => -value));
        bends = [Bend(0, 0), Bend(1, 1), Bend(2, 2), Bend(0, 1), Bend(0, 2), Bend(1, 2)];
    }

    public PoseMatch Best(PoseSignature shape, bool mayReflect) => Highest(Peaks(shape, mayReflect));

    /// <summary>
    /// The best pose, and its least margin over one that is clearly another. A margin is the correlation between what the change of
    /// pose does to the shape and what it does to the target. So differences that both poses share, such as length, do not count.
    /// </summary>
    public (PoseMatch Best, double Margin) Find(PoseSignature shape, bool mayReflect)
    {
        var peaks = Peaks(shape, mayReflect);
        var best = Highest(peaks);
        var posed = Posed(shape, best);
        var changes = peaks
            .Select(peak => new PoseMatch(peak.Turn * best.Turn.Inverse, peak.IsInverted != best.IsInverted, peak.Overlap))
            .Where(change => change.IsInverted || change.Turn.Angle > RivalAngle)
            .Concat(Flanks(posed));
        double Margin(PoseMatch change) =>
            2 * (best.Overlap - change.Overlap) / (Effect(posed, change) * Effect(target.Values, change));
        return (best, Math.Clamp(changes.Min(Margin), 0, 1));
    }

    /// <summary>The nearest peak, for when the target has moved a little.</summary>
    public PoseMatch Refine(PoseSignature shape, PoseMatch from) => Climb(Handed(shape.Values, from), from.Turn, from.IsInverted);

    /// <summary>The signature's values in a pose.</summary>
    public static double[] Posed(PoseSignature shape, PoseMatch pose) =>
        SignatureTurns.Turned(Handed(shape.Values, pose), pose.Turn);

    private static double[] Handed(double[] values, PoseMatch pose) => pose.IsInverted ? SignatureTurns.Inverted(values) : values;

    private static double Effect(double[] values, PoseMatch change) =>
        Math.Max(
            LeastEffect,
            Math.Sqrt(FeatureRows.SquaredDistance(values, SignatureTurns.Turned(Handed(values, change), change.Turn)))
        );

    private static PoseMatch Highest(List<PoseMatch> peaks) =>
        peaks.Aggregate((first, later) => later.Overlap > first.Overlap + Rounding ? later : first);

    private static Rotation About(Vec3 axis, double angle) => Rotation.OfVector(angle * axis.X, angle * axis.Y, angle * axis.Z);

    private static Rotation[] Spun(Direction axis) =>
        [.. from eighths in Enumerable.Range(0, 4) from sign in Signs select Rotation.About(axis, 45 * eighths) * sign];

    // Solves (damping - Hessian) step = gradient, with the least damping that makes the matrix positive definite.
    private static Vec3 NewtonStep(Vec3 gradient, (Vec3 X, Vec3 Y, Vec3 Z) hessian)
    {
        var size = hessian.X.Length + hessian.Y.Length + hessian.Z.Length;
        for (var damping = 1e-9; ; damping = Math.Max(2 * damping, 0.01 * size))
        {
            var (a, b, c) = (
                new Vec3(damping, 0, 0) - hessian.X,
                new Vec3(0, damping, 0) - hessian.Y,
                new Vec3(0, 0, damping) - hessian.Z
            );
            var determinant = a.Dot(b.Cross(c));
            if (double.IsNaN(determinant))
            {
                return default;
            }
            if (a.X > 0 && a.Cross(b).Z > 0 && determinant > 0)
            {
                return 1 / determinant * new Vec3(gradient.Dot(b.Cross(c)), gradient.Dot(c.Cross(a)), gradient.Dot(a.Cross(b)));
            }
        }
    }

    private List<PoseMatch> Peaks(PoseSignature shape, bool mayReflect)
    {
        var peaks = new List<PoseMatch>();
        foreach (var isInverted in mayReflect ? [false, true] : new[] { false })
        {
            var values = isInverted ? SignatureTurns.Inverted(shape.Values) : shape.Values;
            peaks.AddRange(Starts(shape).Select(start => Climb(values, start, isInverted)));
        }
        return peaks;
    }

    private Rotation[] Starts(PoseSignature shape)
    {
        var (own, other) = (shape.Frame.Gaps, target.Frame.Gaps);
        var (isLongTied, isShortTied) = (Math.Min(own.Long, other.Long) < TiedGap, Math.Min(own.Short, other.Short) < TiedGap);
        return shape.IsCloud || target.IsCloud || (isLongTied && isShortTied) ? Everywhere
            : isLongTied ? AboutShortest
            : isShortTied ? AboutLongest
            : Signs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PoseMatch Climb(double[] values, Rotation turn, bool isInverted)
    {
        Span<double> turned = stackalloc double[PoseSignature.Length];
        var overlap = Overlap(values, turn, turned);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var gradient = new Vec3(Spans.Dot(slopes[0], turned), Spans.Dot(slopes[1], turned), Spans.Dot(slopes[2], turned));
            var step = NewtonStep(gradient, Hessian(turned));
            var share = Math.Min(1, LongestStep / step.Length);
            var next = Overlap(values, About(step, share) * turn, turned);
            while (next < overlap - Rounding && share * step.Length > ShortestStep)
            {
                share /= 2;
                next = Overlap(values, About(step, share) * turn, turned);
            }
            (turn, overlap) = (About(step, share) * turn, next);
            if (share * step.Length <= ShortestStep)
            {
                break;
            }
        }
        return new(turn, isInverted, overlap);
    }

    // Fills `turned`.
    private double Overlap(double[] values, Rotation turn, Span<double> turned)
    {
        SignatureTurns.Turn(values, turn, turned);
        return Spans.Dot(target.Values, turned);
    }

    private (Vec3 X, Vec3 Y, Vec3 Z) Hessian(ReadOnlySpan<double> turned)
    {
        var (xy, xz, yz) = (Spans.Dot(bends[3], turned), Spans.Dot(bends[4], turned), Spans.Dot(bends[5], turned));
        return (
            new(Spans.Dot(bends[0], turned), xy, xz),
            new(xy, Spans.Dot(bends[1], turned), yz),
            new(xz, yz, Spans.Dot(bends[2], turned))
        );
    }

    // A shape that can spin about an axis has a ridge, on which all the starts may end at one place.
    private IEnumerable<PoseMatch> Flanks(double[] posed)
    {
        var (x, y, z) = Hessian(posed);
        var vectors = SymmetricEigen.Of(new Matrix([x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z], 3, 3)).Vectors;
        var flattest = new Vec3(vectors[2, 0], vectors[2, 1], vectors[2, 2]);
        return new[] { About(flattest, RivalAngle), About(flattest, -RivalAngle) }.Select(turn => new PoseMatch(
            turn,
            false,
            Spans.Dot(target.Values, SignatureTurns.Turned(posed, turn))
        ));
    }
}
