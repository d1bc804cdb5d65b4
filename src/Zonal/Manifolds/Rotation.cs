using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>A rotation of space, as a unit quaternion. In a product the right factor acts first.</summary>
internal readonly record struct Rotation(double W, double X, double Y, double Z)
{
    public static Rotation Identity { get; } = new(1, 0, 0, 0);

    public Rotation Inverse => new(W, -X, -Y, -Z);

    /// <summary>In radians, from 0 to π.</summary>
    public double Angle => 2 * Math.Atan2(Math.Sqrt((X * X) + (Y * Y) + (Z * Z)), Math.Abs(W));

    public bool IsIdentity => X == 0 && Y == 0 && Z == 0;

    /// <summary>The axis times the angle in radians.</summary>
    public double[] Vector =>
        Math.Sqrt((X * X) + (Y * Y) + (Z * Z)) is > 0 and var sine && Math.CopySign(Angle / sine, W) is var scale
            ? [scale * X, scale * Y, scale * Z]
            : [0, 0, 0];

    /// <summary>In radians, as Rz(α) Ry(β) Rz(γ). Where β is 0 or π, only their sum or difference is determined.</summary>
    public (double Alpha, double Beta, double Gamma) Euler =>
        (Sum: Math.Atan2(Z, W), Difference: Math.Atan2(-X, Y)) is var (sum, difference)
            ? (sum + difference, 2 * Math.Atan2(double.Hypot(X, Y), double.Hypot(W, Z)), sum - difference)
            : default;

    /// <summary>What turns a series with it: the turned series has at R x the value that the first has at x.</summary>
    public Wigner OnSeries => Euler is var (alpha, beta, gamma) ? new(alpha, beta, gamma) : null!;

    public static Rotation operator *(Rotation a, Rotation b) =>
        new(
            (a.W * b.W) - (a.X * b.X) - (a.Y * b.Y) - (a.Z * b.Z),
            (a.W * b.X) + (a.X * b.W) + (a.Y * b.Z) - (a.Z * b.Y),
            (a.W * b.Y) - (a.X * b.Z) + (a.Y * b.W) + (a.Z * b.X),
            (a.W * b.Z) + (a.X * b.Y) - (a.Y * b.X) + (a.Z * b.W)
        );

    public static Direction operator *(Rotation turn, Direction point) =>
        turn * new Rotation(0, point.X, point.Y, point.Z) * turn.Inverse is var turned
            ? new(turned.X, turned.Y, turned.Z)
            : default;

    /// <summary>Anticlockwise, seen from the axis' tip.</summary>
    public static Rotation About(Direction axis, double degrees) =>
        double.SinCosPi(degrees / 360) is var (sin, cos) ? new(cos, sin * axis.X, sin * axis.Y, sin * axis.Z) : default;

    public static Rotation OfEuler(double alpha, double beta, double gamma) =>
        OfVector(0, 0, alpha) * OfVector(0, beta, 0) * OfVector(0, 0, gamma);

    public static Rotation OfVector(double x, double y, double z) =>
        Direction.Along(x, y, z) is { } axis
            ? About(axis, double.RadiansToDegrees(Math.Sqrt((x * x) + (y * y) + (z * z))))
            : Identity;

    /// <summary>Takes z to the axis, and x to the direction there that points south, turned about the axis by the twist.</summary>
    public static Rotation Towards(Direction axis, double twist = 0) =>
        About(Direction.North, axis.Longitude) * About(new(0, 1, 0), 90 - axis.Latitude) * About(Direction.North, twist);

    public double[] Turn(double[] series) => IsIdentity ? series : OnSeries.Turn(series);

    public override string ToString() => $"({W}, {X}, {Y}, {Z})";
}
