namespace Zonal.Data;

public enum AngleUnit
{
    Degrees,
    Radians,
}

/// <summary>Which columns of a table hold directions, and in which convention.</summary>
public sealed record DirectionColumns : PointColumns
{
    internal DirectionColumns(Convention convention, params ImmutableArray<string> columns)
        : base(columns) => Convention = convention;

    public Convention Convention { get; }

    /// <summary>Degrees, unless given; but then angles that look like radians get a warning.</summary>
    public AngleUnit? Unit { get; init; }

    /// <summary>Whether a direction and its opposite are the same observation. By default only the poles of planes are.</summary>
    public bool? Axial { get; init; }

    internal bool IsAxial => Axial ?? Convention.IsPlane;

    public static DirectionColumns LonLat(string lon, string lat) => new(Convention.LonLat, lon, lat);

    public static DirectionColumns Spherical(string azimuth, string colatitude) => new(Convention.Spherical, azimuth, colatitude);

    public static DirectionColumns Vector(string x, string y, string z) => new(Convention.Vector, x, y, z);

    public static DirectionColumns Equatorial(string ra, string dec) => new(Convention.Equatorial, ra, dec);

    public static DirectionColumns Magnetic(string declination, string inclination) =>
        new(Convention.Magnetic, declination, inclination);

    public static DirectionColumns TrendPlunge(string trend, string plunge) => new(Convention.TrendPlunge, trend, plunge);

    public static DirectionColumns StrikeDip(string strike, string dip) => new(Convention.StrikeDip, strike, dip);

    public static DirectionColumns DipDirection(string dipDirection, string dip) =>
        new(Convention.DipDirection, dipDirection, dip);

    public static DirectionColumns Orbit(string inclination, string node) => new(Convention.Orbit, node, inclination);
}
