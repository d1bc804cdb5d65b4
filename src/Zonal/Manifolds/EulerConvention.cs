namespace Zonal;

/// <summary>
/// The axes of three turns, each about the body's axis as the turns before have left it: <see cref="Zyx"/> with the angles
/// (a, b, c) is the matrix Rz(a) Ry(b) Rx(c), which takes the body's coordinates to the fixed ones.
/// </summary>
public enum EulerConvention
{
    /// <summary>(φ1, Φ, φ2) of texture analysis: the same as <see cref="Zxz"/>, from the crystal's coordinates to the specimen's.</summary>
    Bunge,
    Zxz,
    Zyz,
    Xyx,
    Xzx,
    Yxy,
    Yzy,

    /// <summary>Yaw, pitch and roll.</summary>
    Zyx,
    Zxy,
    Xyz,
    Xzy,
    Yxz,
    Yzx,
}

/// <summary>Between rotations and Euler angles in degrees.</summary>
internal static class EulerAngles
{
    private static readonly Direction[] Units = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private static readonly int[][] Axes =
    [
        .. Enum.GetValues<EulerConvention>()
            .Select(convention => convention == EulerConvention.Bunge ? EulerConvention.Zxz : convention)
            .Select(convention => $"{convention}".Select(letter => char.ToLowerInvariant(letter) - 'x').ToArray()),
    ];

    /// <summary>The middle angle lies from this to 180 degrees more.</summary>
    public static double LeastMiddle(this EulerConvention convention) =>
        Axes[(int)convention][0] == Axes[(int)convention][2] ? 0 : -90;

    public static Rotation Read(this EulerConvention convention, double first, double middle, double last)
    {
        var axes = Axes[(int)convention];
        return Rotation.About(Units[axes[0]], first)
            * Rotation.About(Units[axes[1]], middle)
            * Rotation.About(Units[axes[2]], last);
    }

    /// <summary>Bernardes and Viollet (2022). Where the first and last axes coincide, the last angle is 0.</summary>
    public static double[] Write(this EulerConvention convention, Rotation turn)
    {
        var (i, j, least) = (Axes[(int)convention][2], Axes[(int)convention][1], convention.LeastMiddle());
        var k = 3 - i - j;
        var sign = (i - j) * (j - k) * (k - i) / 2;
        double[] q = [turn.X, turn.Y, turn.Z];
        var (a, b, c, d) =
            least == 0
                ? (turn.W, q[i], q[j], sign * q[k])
                : (turn.W - q[j], q[i] + (sign * q[k]), q[j] + turn.W, (sign * q[k]) - q[i]);
        var middle = 2 * Math.Atan2(double.Hypot(c, d), double.Hypot(a, b));
        var sum = middle > Math.PI - 1e-12 ? Math.Atan2(d, c) : Math.Atan2(b, a);
        var difference = middle < 1e-12 ? sum : Math.Atan2(d, c);
        return
        [
            Direction.Wrapped(double.RadiansToDegrees((least == 0 ? 1 : sign) * (sum + difference))),
            least + double.RadiansToDegrees(middle),
            Direction.Wrapped(double.RadiansToDegrees(sum - difference)),
        ];
    }
}
