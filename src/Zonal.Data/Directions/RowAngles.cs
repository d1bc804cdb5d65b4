namespace Zonal.Data;

/// <summary>
/// A bed or a site for each point, from the table that the points were read from. They stay as two angles in degrees, since a
/// vector forgets the strike of a bed that is upside down, and the meridian of a site at a pole.
/// </summary>
internal static class RowAngles
{
    // Radians printed to a few digits can round past a limit.
    private const double Slack = 3e-3;

    /// <summary>The dip direction and the dip.</summary>
    public static Fin<PairedRows> Beds(Points points, Table table, DirectionColumns columns) =>
        Read(points, table, columns, columns.Convention == Convention.StrikeDip ? 90 : 0, new("dip", 0, Bedding.MostDip));

    /// <summary>The longitude and the latitude.</summary>
    public static Fin<PairedRows> Sites(Points points, Table table, DirectionColumns columns) =>
        Read(points, table, columns, 0, new("latitude", -90, 90));

    private static Fin<PairedRows> Read(
        Points points,
        Table table,
        DirectionColumns columns,
        double offset,
        Convention.Angle bounded
    ) =>
        from _ in columns.RequireDistinct()
        from angles in PointRows.Read(
            table,
            columns,
            Manifold.Circle,
            isVector: false,
            rows => InDegrees(rows, columns, offset, bounded),
            new(AngleRole.Of(columns), columns.Convention)
        )
        select PairedRows.Of(points, angles.Batches);

    private static Fin<PointBatch> InDegrees(PointRows rows, DirectionColumns columns, double offset, Convention.Angle bounded)
    {
        var scale = columns.Unit == AngleUnit.Radians ? 180 / Math.PI : 1;
        var (name, least, most) = bounded;
        var wrong = Array.FindIndex(rows.Numbers[1], angle => angle * scale < least - Slack || angle * scale > most + Slack);
        if (wrong >= 0)
        {
            return rows.Wrong(
                1,
                wrong,
                $"is out of range: a {name} lies from {Wording.Rounded(least / scale)} to {Wording.Rounded(most / scale)}; "
                    + $"correct the cell, or are {Wording.Listed(rows.OwnNames)} swapped?"
            );
        }
        var flagged = rows.FlaggingFar(0, 360 / scale);
        return (columns.Unit is null ? flagged.SuspectingRadians() : flagged).At(
            [
                Array.ConvertAll(rows.Numbers[0], angle => (angle % (360 / scale) * scale) + offset),
                Array.ConvertAll(rows.Numbers[1], angle => Math.Clamp(angle * scale, least, most)),
            ]
        );
    }
}
