namespace Zonal;

/// <summary>
/// A field's way of writing a direction. The geological ones put x north, y east and z down, so that
/// longitude is the trend and latitude the plunge.
/// </summary>
public sealed class Convention
{
    private static readonly Convention FacingStrikeDip = Plane("strikeDip", "strike", 90, keepsFacing: true);
    private static readonly Convention FacingDipDirection = Plane("dipDirection", "dip_direction", 180, keepsFacing: true);

    private readonly double offset;

    // The first angle is the longitude plus an offset. The second is the latitude, or if it cannot be negative, the colatitude.
    private Convention(string name, ImmutableArray<Angle> angles, double offset, Func<Direction, (double, double)> write) =>
        (Name, Angles, this.offset, Write) = (name, angles, offset, write);

    public static Convention LonLat { get; } = Plain("lonLat", "lon", "lat");

    public static Convention Vector { get; } = Plain("vector", "lon", "lat");

    public static Convention Equatorial { get; } = Plain("equatorial", "ra", "dec");

    public static Convention Magnetic { get; } = Plain("magnetic", "declination", "inclination");

    public static Convention TrendPlunge { get; } = Plain("trendPlunge", "trend", "plunge");

    public static Convention Spherical { get; } =
        new("spherical", [new("azimuth"), new("colatitude", 0, 180)], 0, point => (point.Longitude, 90 - point.Latitude));

    /// <summary>The pole of an orbit.</summary>
    public static Convention Orbit { get; } =
        new(
            "orbit",
            [new("node"), new("inclination", 0, 180)],
            90,
            point => (Direction.Wrapped(point.Longitude + 90), 90 - point.Latitude)
        );

    /// <summary>The downward pole of a plane that dips to the right of its strike.</summary>
    public static Convention StrikeDip { get; } = Plane("strikeDip", "strike", 90);

    /// <summary>The downward pole of a plane.</summary>
    public static Convention DipDirection { get; } = Plane("dipDirection", "dip_direction", 180);

    public string Name { get; }

    internal static ImmutableArray<Convention> All =>
        [LonLat, Vector, Equatorial, Magnetic, TrendPlunge, Spherical, Orbit, StrikeDip, DipDirection];

    /// <summary>The angle that goes round, then the one that is bounded.</summary>
    internal ImmutableArray<Angle> Angles { get; }

    internal Func<Direction, (double Around, double Bounded)> Write { get; }

    internal bool IsPlane => Name == StrikeDip.Name || Name == DipDirection.Name;

    internal bool IsGeological => IsPlane || this == Magnetic || this == TrendPlunge;

    /// <summary>The convention for a line that is derived from the data, such as a fold axis, which is no plane's pole.</summary>
    internal Convention OfLines => IsPlane ? TrendPlunge : this;

    public override string ToString() => Name;

    /// <summary>For writing results. Where the sense of a plane's pole counts, an overturned bed keeps its dip of over 90°.</summary>
    internal Convention Writing(bool isAxial) =>
        isAxial || !IsPlane ? this
        : this == StrikeDip ? FacingStrikeDip
        : FacingDipDirection;

    /// <summary>Columns of finite angles in units of so many degrees, as x, y and z. A bounded angle is held to its range.</summary>
    internal double[][] Read(double[] around, double[] bounded, double unit)
    {
        var (_, least, most) = Angles[1];
        double[] x = GC.AllocateUninitializedArray<double>(around.Length),
            y = GC.AllocateUninitializedArray<double>(around.Length),
            z = GC.AllocateUninitializedArray<double>(around.Length);
        var isPlain = offset == 0 && IsLatitudes(bounded, unit);
        for (var row = 0; !isPlain && row < x.Length; row++)
        {
            var held =
                bounded[row] * unit is var angle && angle < least ? least
                : angle > most ? most
                : angle;
            (x[row], z[row]) = ((around[row] * unit) - offset, least < 0 ? held : 90 - held);
        }
        Numerics.Angles.ToVectors(isPlain ? around : x, isPlain ? bounded : z, x, y, z);
        return [x, y, z];
    }

    /// <summary>Whether the bounded angles need neither converting nor holding to their range.</summary>
    internal bool IsLatitudes(double[] bounded, double unit) =>
        unit == 1 && Angles[1].Least < 0 && Numerics.Angles.AreWithin(bounded, 90);

    private static Convention Plain(string name, string around, string bounded) =>
        new(name, [new(around), new(bounded, -90, 90)], 0, point => (point.Longitude, point.Latitude));

    private static Convention Plane(string name, string around, double fromTrend, bool keepsFacing = false) =>
        new(
            name,
            [new(around), new("dip", 0, 180)],
            fromTrend,
            point =>
            {
                var pole = point.Z < 0 && !keepsFacing ? point.Opposite : point;
                return (Direction.Wrapped(pole.Longitude + fromTrend), 90 - pole.Latitude);
            }
        );

    /// <summary>An angle's column name in results, and its range in degrees.</summary>
    internal sealed record Angle(string Name, double Least = double.MinValue, double Most = double.MaxValue);
}
