namespace Zonal.Data;

/// <summary>Points from a table's columns.</summary>
public static class TablePoints
{
    // Radians printed to a few digits can round past a pole: 1.5708 is 90.0002 degrees.
    private const double RadianSlack = 3e-3;

    /// <summary>A row with a missing cell is left out and reported; a cell that is present but wrong is a failure.</summary>
    public static Fin<Points> Directions(this Table table, DirectionColumns columns) =>
        from _ in columns.CheckSenses()
        from points in PointRows.Read(
            table,
            columns,
            new(new SphereFactor(columns.Convention, columns.IsAxial)),
            columns.Convention == Convention.Vector,
            rows => Convert(rows, columns),
            new(AngleRole.Of(columns), columns.Convention)
        )
        select points;

    private static Fin<PointBatch> Convert(PointRows rows, DirectionColumns columns)
    {
        var numbers = rows.Numbers;
        if (columns.Convention == Convention.Vector)
        {
            return rows.At(
                Placed(
                    rows.Count,
                    row => Direction.Along(numbers[0][row], numbers[1][row], numbers[2][row])!.Value,
                    columns.IsAxial
                )
            );
        }
        var (_, least, most) = columns.Convention.Angles[1];
        var (scale, slack) = columns.Unit == AngleUnit.Radians ? (180 / Math.PI, RadianSlack) : (1, 1e-9);
        var (around, bounded) = (numbers[0], numbers[1]);
        for (var row = columns.Convention.IsLatitudes(bounded, scale) ? around.Length : 0; row < around.Length; row++)
        {
            if (
                bounded[row] * scale < least - slack
                || bounded[row] * scale > most + slack
                || !double.IsFinite(around[row] * scale)
            )
            {
                return rows.Wrong(
                    double.IsFinite(around[row] * scale) ? 1 : 0,
                    row,
                    OutOfRange(columns, rows.Names, around, scale)
                );
            }
        }
        var points = columns.Convention.Read(around, bounded, scale);
        var flagged = Suspecting(rows.FlaggingFar(0, 360 / scale), columns);
        return (columns.Unit is not null || columns.InHours ? flagged : flagged.SuspectingRadians()).At(
            columns.IsAxial
                ? Placed(rows.Count, row => new(points[0][row], points[1][row], points[2][row]), isAxial: true)
                : points
        );
    }

    private static PointRows Suspecting(PointRows rows, DirectionColumns columns) =>
        rows with
        {
            Batch = rows.Batch with
            {
                Remarks = rows.Batch.Remarks.AddRange(Doubts(rows, columns).Select(doubt => new Remark.Suspicion(doubt))),
            },
        };

    private static IEnumerable<string> Doubts(PointRows rows, DirectionColumns columns)
    {
        var (around, bounded) = (rows.Names[0], rows.Names[1]);
        var isLonLat = columns.Convention == Convention.LonLat;
        if (isLonLat && columns.West is null && ColumnNames.Mentions(around, "WEST", opposite: "EAST"))
        {
            yield return $"{Wording.Quoted(around)} is named like a longitude that grows westward, but numbers with no letter "
                + "were read as east; say `west=true` or `west=false`";
        }
        if (isLonLat && columns.South is null && ColumnNames.Mentions(bounded, "SOUTH", opposite: "NORTH"))
        {
            yield return $"{Wording.Quoted(bounded)} is named like a latitude that grows southward, but numbers with no letter "
                + "were read as north; say `south=true` or `south=false`";
        }
        var quarter = columns.Unit == AngleUnit.Radians ? Math.PI / 2 : 90;
        if (
            columns.Convention.IsPlane
            && Array.Exists(rows.Numbers[1], dip => dip > quarter + RadianSlack)
            && Array.TrueForAll(rows.Numbers[0], angle => angle >= 0 && angle <= quarter)
        )
        {
            yield return $"dips over 90° in {Wording.Quoted(bounded)} were read as overturned beds, but no angle in "
                + $"{Wording.Quoted(around)} is over 90°; are the columns swapped?";
        }
        if (
            (columns.Convention == Convention.Equatorial || (isLonLat && ColumnNames.IsRightAscension(around)))
            && columns is { Unit: null, InHours: false }
            && !rows.Batch.HasTypedFirstAngle
            && Array.TrueForAll(rows.Numbers[0], angle => angle is >= 0 and <= 24)
        )
        {
            yield return $"every angle in {Wording.Quoted(around)} lies from 0 to 24, so they look like hours, but they "
                + $"were read as degrees; say {(isLonLat ? "`ra= dec=` with " : "")}`unit=hours` or `unit=degrees`";
        }
    }

    private static double[][] Placed(int count, Func<int, Direction> direction, bool isAxial)
    {
        double[][] coordinates = [new double[count], new double[count], new double[count]];
        for (var row = 0; row < count; row++)
        {
            var point = isAxial ? direction(row).AsAxis : direction(row);
            (coordinates[0][row], coordinates[1][row], coordinates[2][row]) = (point.X, point.Y, point.Z);
        }
        return coordinates;
    }

    private static string OutOfRange(DirectionColumns columns, ImmutableArray<string> names, double[] other, double scale)
    {
        var (name, least, most) = columns.Convention.Angles[1];
        var noun = name switch
        {
            "lat" => "latitude",
            "dec" => "declination",
            _ => name,
        };
        return $"is out of range: {(noun[0] == 'i' ? "an" : "a")} {noun} lies from {Wording.Rounded(least / scale)} to {Wording.Rounded(most / scale)}; "
            + (
                other.All(angle => angle * scale >= least && angle * scale <= most) ? $"are {Wording.Listed(names[..2])} swapped?"
                : columns.Unit == AngleUnit.Radians ? "are the angles in degrees?"
                : "correct the cell, or leave the row out with `filter`"
            );
    }
}
