namespace Zonal.Data;

/// <summary>
/// Rows on their way to being points, whose cells are all present and finite. The point's own columns come first, then any
/// weight or count, exposure and value, the covariates, and any block. Kept columns follow those that are named, as the table has them.
/// </summary>
internal sealed record PointRows(Batch Batch, ImmutableArray<string> Names, PointColumns Columns)
{
    /// <summary>A column of categories has none.</summary>
    public double[][] Numbers { get; } =
        [.. Batch.Columns.Take(Names.Length).Select(column => column is Values<double> numbers ? numbers.Data : [])];

    public int Count => Batch.Count;

    public ImmutableArray<string> OwnNames => Names[..Columns.Columns.Length];

    private int FirstCovariate => CovariatesEnd - Columns.Covariates.Length;

    private int CovariatesEnd => Names.Length - (Columns.Block is null ? 0 : 1);

    private int WeightColumn => Columns.Columns.Length;

    /// <summary>Counts stand here too.</summary>
    private double[]? Weights => (Columns.Weight ?? Columns.Count) is null ? null : Numbers[WeightColumn];

    private double[]? Exposures => Columns.Exposure is null ? null : Numbers[WeightColumn + 1];

    /// <summary>
    /// A row with a missing cell, a fill value or a zero vector is left out and reported. A cell that is present but wrong is a
    /// failure, unless such rows are skipped.
    /// </summary>
    public static Fin<Points> Read(
        Table table,
        PointColumns columns,
        Manifold manifold,
        bool isVector,
        Func<PointRows, Fin<PointBatch>> convert,
        AngleCells? angles = null
    ) =>
        from _ in columns.CheckAttached()
        from numeric in columns.Numeric.Each(table.Find)
        from covariates in CovariateCells.Of(table, columns.Covariates)
        from block in BlockCells.Of(table, columns.Block)
        let names = numeric.Select(field => field.Name).Concat(covariates.Names).Concat(block.Names).ToImmutableArray()
        from kept in KeptColumns.Of(table, columns, names[..columns.Columns.Length])
        let readNumbers = (Func<Batch, Fin<Batch>>)(leading => (angles ?? AngleCells.None).Read(leading, names[..numeric.Length]))
        let measured = covariates.Numeric(numeric.Length).Concat(columns.Value is null ? [] : [numeric.Length - 1])
        let batches = FillValues
            .LeftOut(table.Read([.. names, .. kept.Select(field => field.Name)]), names, [.. measured])
            .Sifted(
                columns.Invalid is { } invalid ? invalid == InvalidRows.Skip : table.Skips(names),
                cells =>
                    block
                        .Read(cells.WithColumns(cells.Columns[..names.Length]), leading => covariates.Read(leading, readNumbers))
                        .Map(batch => batch.WithColumns([.. batch.Columns, .. cells.Columns[names.Length..]]))
                        .Map(batch => Complete(batch, names))
                        .Map(batch => isVector ? WithoutZeros(batch, columns.Columns.Length) : batch)
                        .Bind(batch => new PointRows(batch, names, columns).Checked().Bind(convert))
            )
        select new Points(batches, manifold, (columns.Weight ?? columns.Count) is not null, columns.Value is not null)
        {
            HasCounts = columns.Count is not null,
            HasBlocks = columns.Block is not null,
            Covariates = covariates.Names,
            Kept = [.. kept],
            Categorical = covariates.Categorical,
        };

    /// <summary>The cells that place one point.</summary>
    public double[] Own(int row) => Numerics.Spans.Generate(Columns.Columns.Length, column => Numbers[column][row]);

    /// <summary><paramref name="why"/> is the fault, then a semicolon and the advice.</summary>
    public Error Wrong(int column, int row, string why) =>
        new RowError(
            Batch.Origin.Row(row),
            $"{Wording.Quoted(Names[column])} {why.Split(';')[0]}",
            $"{Coercion.Cell(Batch.Origin, row, Names[column])}: {Wording.Exact(Numbers[column][row])} {why}"
        );

    public PointBatch At(double[][] coordinates) =>
        new(Batch.Origin, coordinates, Weights, Columns.Value is null ? null : Numbers[FirstCovariate - 1])
        {
            Remarks = Batch.Remarks,
            Exposures = Exposures,
            Covariates = [.. Batch.Columns[FirstCovariate..CovariatesEnd].Select(CovariateCells.Carried)],
            Blocks = Columns.Block is null ? null : Batch.Columns[CovariatesEnd].As<string>(),
            Kept = [.. Batch.Columns[Names.Length..]],
        };

    /// <summary>Archives write -999 or 9999 for no value, and either would pass as an angle.</summary>
    public PointRows FlaggingFar(int column, double turn) =>
        Numerics.Angles.AreWithin(Numbers[column], 2 * turn)
            ? this
            : this with
            {
                Batch = Batch.Remarking(
                    row => Math.Abs(Numbers[column][row]) > 2 * turn,
                    rows => new Remark.Flagged(
                        $"{Wording.Quoted(Names[column])} is beyond two full turns; if it stands for no value, add it to `missing=[..]` in `read`",
                        rows
                    )
                ),
            };

    /// <summary>For angles that were given no unit.</summary>
    public PointRows SuspectingRadians() =>
        Batch.HasTypedAngles
        || Numbers.Take(Columns.Columns.Length).Any(angles => Array.Exists(angles, angle => Math.Abs(angle) > Math.Tau + 1e-4))
            ? this
            : this with
            {
                Batch = Batch with
                {
                    Remarks = Batch.Remarks.Add(
                        new Remark.Suspicion(
                            $"every angle in {Wording.Listed(OwnNames)} lies within ±2π, so they look like radians, but they were read as degrees; say `unit=radians` or `unit=degrees`"
                        )
                    ),
                },
            };

    private static Batch Complete(Batch batch, ImmutableArray<string> names)
    {
        for (var i = 0; i < names.Length; i++)
        {
            var cells = batch.Columns[i];
            if (cells is not Values<double> numbers || !Numerics.Angles.AreWithin(numbers.Data, double.PositiveInfinity))
            {
                batch = Without(batch, cells.IsMissing, $"{Wording.Quoted(names[i])} is missing");
            }
        }
        return batch;
    }

    private static Batch WithoutZeros(Batch batch, int width)
    {
        double[][] parts = [.. batch.Columns.Take(width).Select(column => column.As<double>())];
        return Without(
            batch,
            row => parts[0][row] == 0 && !PointBatch.Point(parts, row).Any(part => part != 0),
            "the vector is zero, so it has no direction"
        );
    }

    private static Batch Without(Batch batch, Func<int, bool> lost, string reason) =>
        batch.Remarking(lost, rows => new Remark.LeftOut(reason, rows)).Where(row => !lost(row));

    private Fin<PointRows> Checked()
    {
        for (var column = 0; column < Numbers.Length; column++)
        {
            if (!Numerics.Angles.AreWithin(Numbers[column], double.MaxValue))
            {
                return Wrong(
                    column,
                    Array.FindIndex(Numbers[column], double.IsInfinity),
                    "is not finite; correct the cell, or leave it empty"
                );
            }
        }
        if (Columns.Count is not null)
        {
            return CheckedCounts(Weights!, Exposures);
        }
        var negative = Array.FindIndex(Weights ?? [], weight => weight < 0);
        return negative >= 0 ? Wrong(WeightColumn, negative, "is negative; a weight must be zero or more") : this;
    }

    private Fin<PointRows> CheckedCounts(double[] counts, double[]? exposures)
    {
        const string IfMissing = "if it stands for no value, add it to `missing=[..]` in `read`";
        for (var row = 0; row < Count; row++)
        {
            if (counts[row] < 0)
            {
                return Wrong(WeightColumn, row, $"is negative; a count must be zero or more; {IfMissing}");
            }
            if (!double.IsInteger(counts[row]))
            {
                return Wrong(WeightColumn, row, "is not a whole number; give the raw counts, or give a rate as `value=`");
            }
            if (exposures?[row] < 0)
            {
                return Wrong(WeightColumn + 1, row, $"is negative; an exposure must be zero or more; {IfMissing}");
            }
            if (exposures?[row] == 0 && counts[row] > 0)
            {
                return Wrong(WeightColumn, row, "is counted where the exposure is zero; correct the count or the exposure");
            }
        }
        if (exposures is null)
        {
            return this;
        }
        var reason = $"{Wording.Quoted(Names[WeightColumn + 1])} is zero, so nothing was seen";
        return new PointRows(Without(Batch, row => exposures[row] == 0, reason), Names, Columns);
    }
}
