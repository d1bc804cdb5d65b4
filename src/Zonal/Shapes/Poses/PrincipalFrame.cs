using Zonal.Numerics;

namespace Zonal;

/// <summary>Principal axes, longest first, with the signs that give the largest sum of skewnesses without reflecting.</summary>
/// <param name="Turn">Takes the axes to x, y and z.</param>
/// <param name="Spreads">The standard deviation along each axis.</param>
/// <param name="Skews">The skewness along each axis.</param>
internal sealed record PrincipalFrame(Rotation Turn, double[] Spreads, double[] Skews)
{
    private static readonly int[][] HalfTurns =
    [
        [1, 1, 1],
        [1, -1, -1],
        [-1, 1, -1],
        [-1, -1, 1],
    ];

    public static Vec3[] Units { get; } = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>The relative differences between the first two spreads, and between the last two.</summary>
    public (double Long, double Short) Gaps =>
        (1 - (Spreads[1] / Spreads[0]), Spreads[1] > 0 ? 1 - (Spreads[2] / Spreads[1]) : 0);

    /// <summary>Half the lead of these signs' sum of skewnesses.</summary>
    public double SignMargin => (Skews.Sum() - HalfTurns.Skip(1).Max(signs => Sum(signs, Skews))) / 2;

    /// <summary>The root mean square distance from the centre.</summary>
    public double Gyration => Math.Sqrt(Spans.SumOfSquares(Spreads));

    public static PrincipalFrame Of(Shape shape)
    {
        var inertia = Inertia.Of(shape);
        return Of(inertia, Spans.Generate(3, axis => inertia.Skewness(shape, axis)));
    }

    public static PrincipalFrame Of(Inertia inertia, double[] skews)
    {
        var signs = HalfTurns.MaxBy(signs => Sum(signs, skews))!;
        return new(
            Onto(Spans.Generate(3, axis => signs[axis] * inertia.Axes[axis])),
            Array.ConvertAll(inertia.Variances, variance => Math.Sqrt(Math.Max(0, variance))),
            Spans.Generate(3, axis => signs[axis] * skews[axis])
        );
    }

    /// <summary>The rows of a rotation's matrix.</summary>
    public static Vec3[] Rows(Rotation turn) => Array.ConvertAll(Units, unit => Turned(turn.Inverse, unit));

    public static Vec3 Turned(Rotation turn, Vec3 point)
    {
        var turned = turn * new Rotation(0, point.X, point.Y, point.Z) * turn.Inverse;
        return new(turned.X, turned.Y, turned.Z);
    }

    private static double Sum(int[] signs, double[] skews) =>
        (signs[0] * skews[0]) + (signs[1] * skews[1]) + (signs[2] * skews[2]);

    // Each row of this table is the quaternion times four of its parts; the longest loses the fewest digits (Shepperd 1978).
    private static Rotation Onto(Vec3[] rows)
    {
        var (a, b, c) = (rows[0], rows[1], rows[2]);
        double[][] multiples =
        [
            [1 + a.X + b.Y + c.Z, c.Y - b.Z, a.Z - c.X, b.X - a.Y],
            [c.Y - b.Z, 1 + a.X - b.Y - c.Z, a.Y + b.X, a.Z + c.X],
            [a.Z - c.X, a.Y + b.X, 1 - a.X + b.Y - c.Z, b.Z + c.Y],
            [b.X - a.Y, a.Z + c.X, b.Z + c.Y, 1 - a.X - b.Y + c.Z],
        ];
        var parts = multiples.MaxBy(row => Spans.SumOfSquares(row))!;
        Spans.Scale(parts, 1 / Math.Sqrt(Spans.SumOfSquares(parts)));
        return new(parts[0], parts[1], parts[2], parts[3]);
    }
}
