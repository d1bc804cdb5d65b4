namespace Zonal.Data;

/// <summary>Turns the leading columns of a batch, which hold angles in any notation, into numbers.</summary>
internal sealed record AngleCells(ImmutableArray<AngleRole> Roles, Convention? Convention = null)
{
    // A letter within this many degrees of the strike names neither side of it.
    private const double LeastOffStrike = 10;
    private const double DegreesPerHour = 15;

    public static AngleCells None { get; } = new([]);

    /// <summary>Every column as numbers, the angles in their own unit.</summary>
    public Fin<Batch> Read(Batch batch, ImmutableArray<string> names) =>
        from columns in Outcomes.Each(
            names.Length,
            i => Column(batch, i, names[i]).Bind(parsed => Declared(parsed, batch, i, names[i]))
        )
        let read = batch.WithColumns(columns.Select(column => column.Numbers))
        from settled in columns.All(column => column.Typed is null)
            ? read
            : Sided(Doubted(Marked(read, columns), columns, names), batch, columns, names)
        select settled;

    private static Batch Marked(Batch batch, ImmutableArray<Parsed> columns) =>
        batch with
        {
            HasTypedAngles = true,
            HasTypedFirstAngle = columns[0].Typed is not null,
        };

    private static RowError Wrong(Origin origin, Values cells, int row, string name, string why) =>
        new RowError(
            origin.Row(row),
            $"{Wording.Quoted(name)} is not a valid angle",
            $"{Coercion.Cell(origin, row, name)}: {Wording.Quoted(cells.Text(row) ?? "")} {why}"
        );

    // Anything else is a word or a badly punctuated number, for which the advice on numbers is the better one.
    private static bool IsMeantAsAngle(string cell) =>
        cell.Any(char.IsAsciiDigit) && cell.AsSpan().ContainsAnyExcept("0123456789.,+-\u2212".AsSpan());

    private Fin<Parsed> Column(Batch batch, int column, string name)
    {
        var values = batch.Columns[column];
        if (column >= Roles.Length || values.Type is not (null or ColumnType.Text))
        {
            return Coercion.To(ColumnType.Number, values, name, batch.Origin).Map(plain => new Parsed(plain, null));
        }
        var cells = values as WrittenValues ?? WrittenValues.Of(values);
        var numbers = new double[cells.Count];
        AngleRole.Reading?[]? typed = null;
        for (var row = 0; row < numbers.Length; row++)
        {
            if (cells.Spelling.TryNumber(cells[row], out numbers[row]))
            {
                continue;
            }
            var cell = cells.Text(row) ?? "";
            if (Roles[column].Read(cell).Fails(out var reading, out var fault) || !(IsMeantAsAngle(cell) || reading.IsQuadrant))
            {
                return cell.Contains('\uFFFD') ? Coercion.Refusal(ColumnType.Text, cells, row, name, batch.Origin)
                    : IsMeantAsAngle(cell) ? Wrong(batch.Origin, cells, row, name, fault!.Message)
                    : Coercion.Refusal(ColumnType.Number, cells, row, name, batch.Origin);
            }
            typed ??= new AngleRole.Reading?[numbers.Length];
            (numbers[row], typed[row]) = (reading.Value, reading);
        }
        return new Parsed(new Values<double>(numbers), typed);
    }

    // Marks and letters have spoken for their own cells, so only plain numbers are changed.
    private Fin<Parsed> Declared(Parsed parsed, Batch batch, int column, string name)
    {
        if (column >= Roles.Length || Roles[column] is { PlainIsHours: false, IsReversed: false })
        {
            return parsed;
        }
        var isHours = Roles[column].PlainIsHours;
        double[] angles = [.. parsed.Numbers.As<double>()];
        for (var row = 0; row < angles.Length; row++)
        {
            if (parsed.Typed?[row] is not null)
            {
                continue;
            }
            if (isHours && angles[row] is < 0 or > 24)
            {
                return Wrong(batch.Origin, batch.Columns[column], row, name, AngleRole.NotHours);
            }
            angles[row] *= isHours ? DegreesPerHour : -1;
        }
        return parsed with { Numbers = new Values<double>(angles) };
    }

    private Batch Doubted(Batch batch, ImmutableArray<Parsed> columns, ImmutableArray<string> names)
    {
        var (first, around) = (columns[0].Typed, columns[0].Numbers.As<double>());
        var plainIsDegrees = Convention == Convention.Equatorial && !Roles[0].PlainIsHours;
        if (plainIsDegrees && first is not null && first.Any(reading => reading?.InHours == true))
        {
            return batch.Remarking(
                row => first[row] is null && Math.Abs(around[row]) is > 0 and <= 24,
                rows => new Remark.Flagged(
                    $"{Wording.Quoted(names[0])} is a plain number among hours, and was read as degrees; if it is hours, put h after it",
                    rows
                )
            );
        }
        return first is not null && Convention == Convention.StrikeDip
            ? batch.Remarking(
                row =>
                    first[row]?.IsQuadrant == true
                    && columns[1].Typed?[row]?.Side is null
                    && columns[1].Numbers.As<double>()[row] is > 0 and < 180 and not 90,
                rows => new Remark.Flagged(
                    $"{Wording.Quoted(names[0])} is a quadrant but {Wording.Quoted(names[1])} names no side, so the right-hand rule was used; write the dip like 45SE",
                    rows
                )
            )
            : batch;
    }

    // A dip's letter turns a strike round to obey the right-hand rule; a trend or a dip direction must already agree with it.
    private Fin<Batch> Sided(Batch read, Batch written, ImmutableArray<Parsed> columns, ImmutableArray<string> names)
    {
        if (columns is not [var first, { Typed: { } slopes }, ..])
        {
            return read;
        }
        var isStrike = Convention == Convention.StrikeDip;
        double[] bearings = [.. first.Numbers.As<double>()];
        for (var row = 0; row < bearings.Length; row++)
        {
            if (slopes[row]?.Side is not { } side)
            {
                continue;
            }
            var apart = Math.Abs(Math.IEEERemainder(bearings[row] + (isStrike ? 90 : 0) - side, 360));
            if (isStrike ? Math.Abs(apart - 90) < LeastOffStrike : apart >= 90)
            {
                var why = isStrike ? "names neither side of" : "points away from";
                return Wrong(
                    read.Origin,
                    written.Columns[1],
                    row,
                    names[1],
                    $"{why} the bearing of {Wording.Rounded(bearings[row])}° in {Wording.Quoted(names[0])}; correct one of them"
                );
            }
            bearings[row] += apart > 90 ? 180 : 0;
        }
        return read.WithColumns(read.Columns.SetItem(0, new Values<double>(bearings)));
    }

    /// <summary>Typed is null where a cell is a plain number, and altogether if every cell is.</summary>
    private sealed record Parsed(Values Numbers, AngleRole.Reading?[]? Typed);
}
