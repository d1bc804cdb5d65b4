namespace Zonal.Data;

/// <summary>Points from a table's columns.</summary>
public static class TablePoints
{
    // Radians printed to a few digits can round past a pole: 1.5708 is 90.0002 degrees.
    private const double RadianSlack = 3e-3;

    /// <summary>A row with a missing cell is left out and reported; a cell that is present but wrong is a failure.</summary>
    public static Fin<Points> Directions(this Table table, DirectionColumns columns) =>
        from fields in columns.Columns.Concat(new[] { columns.Weight, columns.Value }.OfType<string>()).Each(table.Find)
        let names = fields.Select(field => field.Name).ToImmutableArray()
        let axial = columns.Axial ?? columns.Convention.IsPlane
        select new Points(
            table
                .ReadAs([.. names.Select(name => (name, ColumnType.Number))])
                .Bind(batch => Convert(Complete(batch, names, columns), names, columns, axial)),
            columns.Convention,
            axial,
            hasWeights: columns.Weight is not null,
            hasValues: columns.Value is not null
        );

    private static Batch Complete(Batch batch, ImmutableArray<string> names, DirectionColumns columns)
    {
        for (var i = 0; i < names.Length; i++)
        {
            var numbers = batch.Columns[i].As<double>();
            if (numbers.AsSpan().Contains(double.NaN))
            {
                batch = Without(batch, row => double.IsNaN(numbers[row]), $"{Wording.Quoted(names[i])} is missing");
            }
        }
        if (columns.Convention != Convention.Vector)
        {
            return batch;
        }
        double[] x = batch.Columns[0].As<double>(),
            y = batch.Columns[1].As<double>(),
            z = batch.Columns[2].As<double>();
        return Without(batch, row => x[row] == 0 && y[row] == 0 && z[row] == 0, "the vector is zero, so it has no direction");
    }

    private static Batch Without(Batch batch, Func<int, bool> lost, string reason) =>
        batch.Remarking(lost, rows => new Remark.LeftOut(reason, rows)).Where(row => !lost(row));

    private static Fin<PointBatch> Convert(Batch batch, ImmutableArray<string> names, DirectionColumns columns, bool axial)
    {
        double[][] numbers = [.. batch.Columns.Select(column => column.As<double>())];
        var weights = columns.Weight is null ? null : numbers[columns.Columns.Length];
        Error Wrong(int column, int row, string why) =>
            Error.New($"{Coercion.Cell(batch.Origin, row, names[column])}: {Wording.Exact(numbers[column][row])} {why}");
        for (var column = 0; column < numbers.Length; column++)
        {
            if (numbers[column].AsSpan().IndexOfAny(double.PositiveInfinity, double.NegativeInfinity) is >= 0 and var row)
            {
                return Wrong(column, row, "is not finite; correct the cell, or leave it empty");
            }
        }
        if (weights is not null && Array.FindIndex(weights, weight => weight < 0) is >= 0 and var negative)
        {
            return Wrong(columns.Columns.Length, negative, "is negative; a weight must be zero or more");
        }

        var isVector = columns.Convention == Convention.Vector;
        var (_, least, most) = columns.Convention.Angles[1];
        var (scale, slack) = columns.Unit == AngleUnit.Radians ? (180 / Math.PI, RadianSlack) : (1, 1e-9);
        double[][] coordinates = [new double[batch.Count], new double[batch.Count], new double[batch.Count]];
        var largest = 0.0;
        for (var row = 0; row < batch.Count; row++)
        {
            double around = numbers[0][row] * scale,
                bounded = numbers[1][row] * scale;
            if (!isVector && (bounded < least - slack || bounded > most + slack || !double.IsFinite(around)))
            {
                return Wrong(double.IsFinite(around) ? 1 : 0, row, OutOfRange(columns, names, numbers[0], scale));
            }
            var point = isVector
                ? Direction.Along(numbers[0][row], numbers[1][row], numbers[2][row])!.Value
                : columns.Convention.Read(around, Math.Clamp(bounded, least, most));
            point = axial ? point.AsAxis : point;
            (coordinates[0][row], coordinates[1][row], coordinates[2][row]) = (point.X, point.Y, point.Z);
            largest = Math.Max(largest, Math.Max(Math.Abs(around), Math.Abs(bounded)));
        }
        // Archives write -999 or 9999 for no value, and either would pass as an angle.
        batch = batch.Remarking(
            row => !isVector && Math.Abs(numbers[0][row] * scale) > 720,
            rows => new Remark.Flagged(
                $"{Wording.Quoted(names[0])} is beyond two full turns; if it stands for no value, add it to `missing=[..]` in `read`",
                rows
            )
        );
        return new PointBatch(batch.Origin, coordinates, weights, columns.Value is null ? null : numbers[^1])
        {
            Remarks =
                isVector || columns.Unit is not null || largest > Math.Tau + 1e-4
                    ? batch.Remarks
                    : batch.Remarks.Add(
                        new Remark.Suspicion(
                            $"every angle in {Wording.Listed(names[..2])} lies within ±2π, so they look like radians, but they were read as degrees; say `unit=radians` or `unit=degrees`"
                        )
                    ),
        };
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
