namespace Zonal;

/// <summary>
/// A field's way of writing a direction. The geological ones put x north, y east and z down, so that
/// longitude is the trend and latitude the plunge.
/// </summary>
public sealed class Convention
{
    private Convention(
        string name,
        ImmutableArray<Angle> angles,
        Func<double, double, Direction> read,
        Func<Direction, (double, double)> write
    ) => (Name, Angles, Read, Write) = (name, angles, read, write);

    public static Convention LonLat { get; } = Plain("lonLat", "lon", "lat");

    public static Convention Vector { get; } = Plain("vector", "lon", "lat");

    public static Convention Equatorial { get; } = Plain("equatorial", "ra", "dec");

    public static Convention Magnetic { get; } = Plain("magnetic", "declination", "inclination");

    public static Convention TrendPlunge { get; } = Plain("trendPlunge", "trend", "plunge");

    public static Convention Spherical { get; } =
        new(
            "spherical",
            [new("azimuth"), new("colatitude", 0, 180)],
            (azimuth, colatitude) => Direction.FromLonLat(azimuth, 90 - colatitude),
            point => (point.Longitude, 90 - point.Latitude)
        );

    /// <summary>The pole of an orbit.</summary>
    public static Convention Orbit { get; } =
        new(
            "orbit",
            [new("node"), new("inclination", 0, 180)],
            (node, inclination) => Direction.OrbitNormal(inclination, node),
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

    internal Func<double, double, Direction> Read { get; }

    internal Func<Direction, (double Around, double Bounded)> Write { get; }

    internal bool IsPlane => this == StrikeDip || this == DipDirection;

    internal bool IsGeological => IsPlane || this == Magnetic || this == TrendPlunge;

    public override string ToString() => Name;

    private static Convention Plain(string name, string around, string bounded) =>
        new(name, [new(around), new(bounded, -90, 90)], Direction.FromLonLat, point => (point.Longitude, point.Latitude));

    private static Convention Plane(string name, string around, double fromTrend) =>
        new(
            name,
            [new(around), new("dip", 0, 90)],
            (bearing, dip) => Direction.FromLonLat(bearing - fromTrend, 90 - dip),
            point =>
            {
                var pole = point.Z < 0 ? point.Opposite : point;
                return (Direction.Wrapped(pole.Longitude + fromTrend), 90 - pole.Latitude);
            }
        );

    /// <summary>An angle's column name in results, and its range in degrees.</summary>
    internal sealed record Angle(string Name, double Least = double.MinValue, double Most = double.MaxValue);
}
