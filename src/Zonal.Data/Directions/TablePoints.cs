namespace Zonal.Data;

/// <summary>Points from a table's columns.</summary>
public static class TablePoints
{
    // Radians printed to a few digits can round past a pole: 1.5708 is 90.0002 degrees.
    private const double RadianSlack = 3e-3;

    /// <summary>A row with a missing cell is left out and reported; a cell that is present but wrong is a failure.</summary>
    public static Fin<Points> Directions(this Table table, DirectionColumns columns) =>
        PointRows.Read(
            table,
            columns,
            new(new SphereFactor(columns.Convention, columns.IsAxial)),
            columns.Convention == Convention.Vector,
            rows => Convert(rows, columns),
            new(AngleRole.Of(columns), columns.Convention)
        );

    private static Fin<PointBatch> Convert(PointRows rows, DirectionColumns columns)
    {
        var numbers = rows.Numbers;
        var isVector = columns.Convention == Convention.Vector;
        var (_, least, most) = columns.Convention.Angles[1];
        var (scale, slack) = columns.Unit == AngleUnit.Radians ? (180 / Math.PI, RadianSlack) : (1, 1e-9);
        double[][] coordinates = [new double[rows.Count], new double[rows.Count], new double[rows.Count]];
        for (var row = 0; row < rows.Count; row++)
        {
            double around = numbers[0][row] * scale,
                bounded = numbers[1][row] * scale;
            if (!isVector && (bounded < least - slack || bounded > most + slack || !double.IsFinite(around)))
            {
                return rows.Wrong(double.IsFinite(around) ? 1 : 0, row, OutOfRange(columns, rows.Names, numbers[0], scale));
            }
            var point = isVector
                ? Direction.Along(numbers[0][row], numbers[1][row], numbers[2][row])!.Value
                : columns.Convention.Read(around, Math.Clamp(bounded, least, most));
            point = columns.IsAxial ? point.AsAxis : point;
            (coordinates[0][row], coordinates[1][row], coordinates[2][row]) = (point.X, point.Y, point.Z);
        }
        var flagged = isVector ? rows : rows.FlaggingFar(0, 360 / scale);
        return (isVector || columns.Unit is not null ? flagged : flagged.SuspectingRadians()).At(coordinates);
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
