using Zonal.Numerics;

namespace Zonal;

/// <summary>Where the pole of a geocentric dipole would be, if its field had the observed direction at the site.</summary>
public static class GeomagneticPoles
{
    /// <summary>
    /// The points have declination as longitude and inclination as latitude. There is one site for each, in order. The poles
    /// are in longitude and latitude.
    /// </summary>
    public static Fin<Points> VirtualPoles(this Points points, IEnumerable<Direction> sites) =>
        PairedRows
            .Of(points, "the list of sites", [.. sites.Select(site => new[] { site.Longitude, site.Latitude })], width: 2)
            .Bind(VirtualPoles);

    /// <summary>The same for directions from one site.</summary>
    public static Fin<Points> VirtualPoles(this Points points, Direction site) =>
        Poles(points, points.Batches, (batch, row) => Pole(batch[row], site.Longitude, site.Latitude));

    /// <summary>Each row has its site's longitude and latitude.</summary>
    internal static Fin<Points> VirtualPoles(PairedRows sites) =>
        Poles(
            sites.Points,
            sites.Batches,
            (batch, row) => Pole(batch[row], batch.Coordinates[^2][row], batch.Coordinates[^1][row])
        );

    private static Fin<Points> Poles(Points points, Flow<PointBatch> batches, Func<PointBatch, int, Direction> poleOf) =>
        from _ in Polarity.RequireDirections(points, "`virtualPoles`")
        select points.MovedTo(
            points.Manifold.WrittenAs(Convention.LonLat),
            batches.Select(batch =>
                batch with
                {
                    Coordinates = PointBatch.Columns(Spans.Generate(batch.Count, row => poleOf(batch, row))),
                }
            )
        );

    // As tan I = 2 cot p, the pole lies along the field with its horizontal part doubled and its vertical part reversed. The
    // site stays as angles, since at a geographic pole only its longitude says which way is north.
    private static Direction Pole(Direction field, double longitude, double latitude)
    {
        var (north, east, up) = (2 * field.X, 2 * field.Y, field.Z);
        var (sinLon, cosLon) = double.SinCosPi(longitude / 180);
        var (sinLat, cosLat) = double.SinCosPi(latitude / 180);
        var outward = (up * cosLat) - (north * sinLat);
        return Direction
            .Along((outward * cosLon) - (east * sinLon), (outward * sinLon) + (east * cosLon), (up * sinLat) + (north * cosLat))!
            .Value;
    }
}
