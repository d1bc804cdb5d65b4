namespace Zonal;

/// <summary>A point on the unit sphere. Angles are in degrees.</summary>
public readonly record struct Direction
{
    // Adding zero turns -0 into 0, so that one point has one spelling.
    internal Direction(double x, double y, double z) => (X, Y, Z) = (x + 0.0, y + 0.0, z + 0.0);

    public static Direction North { get; } = new(0, 0, 1);

    public double X { get; }

    public double Y { get; }

    public double Z { get; }

    /// <summary>From 0 up to 360, and 0 at the poles.</summary>
    public double Longitude => Wrapped(Math.Atan2(Y, X) / Math.PI * 180);

    public double Latitude => Math.Atan2(Z, double.Hypot(X, Y)) / Math.PI * 180;

    public Direction Opposite => new(-X, -Y, -Z);

    /// <summary>The one of this direction and its opposite that stands for their axis: the one with z &gt; 0.</summary>
    internal Direction AsAxis =>
        (
            Z != 0 ? Z
            : Y != 0 ? Y
            : X
        ) > 0
            ? this
            : Opposite;

    /// <exception cref="ArgumentOutOfRangeException">The latitude is beyond ±90, or an angle is not finite.</exception>
    public static Direction FromLonLat(double longitude, double latitude)
    {
        if (!(Math.Abs(latitude) <= 90 && double.IsFinite(longitude)))
        {
            throw new ArgumentOutOfRangeException(nameof(latitude), "A latitude lies from -90 to 90, and a longitude is finite.");
        }
        Span<double> point = [0, 0, 0];
        Numerics.Angles.ToVectors([longitude], [latitude], point[..1], point[1..2], point[2..]);
        return new(point[0], point[1], point[2]);
    }

    /// <summary>The direction of a vector of any length; fails for one that is zero or not finite.</summary>
    public static Fin<Direction> FromVector(double x, double y, double z) =>
        Along(x, y, z) is { } direction ? direction : Error.New("a vector that is zero or not finite has no direction");

    /// <summary>The pole of an orbit, from its inclination and the longitude of its ascending node.</summary>
    public static Direction OrbitNormal(double inclination, double node) => FromLonLat(node - 90, 90 - inclination);

    public double Dot(Direction other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>In degrees, accurate for the nearest and the farthest pairs alike.</summary>
    public double AngleTo(Direction other)
    {
        var (x, y, z) = Cross(other);
        return Math.Atan2(Math.Sqrt((x * x) + (y * y) + (z * z)), Dot(other)) / Math.PI * 180;
    }

    public override string ToString() => $"(lon {Wording.Rounded(Longitude, 10)}, lat {Wording.Rounded(Latitude, 10)})";

    internal static Direction? Along(double x, double y, double z)
    {
        var largest = Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), Math.Abs(z)));
        if (!(largest > 0 && double.IsFinite(largest)))
        {
            return null;
        }
        if (largest is < 1e-100 or > 1e100)
        {
            (x, y, z) = (x / largest, y / largest, z / largest);
        }
        var length = Math.Sqrt((x * x) + (y * y) + (z * z));
        return new(x / length, y / length, z / length);
    }

    internal static double Wrapped(double degrees)
    {
        var turn = degrees is >= 0 and < 360 ? degrees : degrees - (360 * Math.Floor(degrees / 360));
        return turn is > 0 and < 360 ? turn : 0;
    }

    internal (double X, double Y, double Z) Cross(Direction other) =>
        ((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>Takes a point given about the north pole to the same place about this direction.</summary>
    internal Direction Carry(Direction local)
    {
        var sin = double.Hypot(X, Y);
        var (cosLon, sinLon) = sin > 0 ? (X / sin, Y / sin) : (1, 0);
        var outward = (local.X * Z) + (local.Z * sin);
        return new(
            (outward * cosLon) - (local.Y * sinLon),
            (outward * sinLon) + (local.Y * cosLon),
            (local.Z * Z) - (local.X * sin)
        );
    }
}
