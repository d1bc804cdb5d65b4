using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>A fit as flat tables.</summary>
internal static class FitTables
{
    public const int GridStep = 2;

    public static Table Summary(Fit fit) =>
        Table.Of([
            Column.Of("method", [fit.Method]),
            Column.Of("n", [fit.Census.TotalWeight == 0 ? null : (long?)fit.Census.Count]),
            Column.Of("n_effective", [fit.Census.EffectiveCount]),
            .. fit.Method == "bayes" ? Verdict(fit) : [],
            Column.Of(
                "degree",
                new long?[]
                {
                    !fit.Manifold.IsSphere ? BasisTables.SeriesOf(fit)?.Parts.Max(part => part.Basis.Degree)
                    : fit.Surface is StackedSurface ? StackedSurface.SeriesDegree
                    : fit.Coefficients.Degree,
                }
            ),
            .. fit is { Model: { } model, IsDensity: false }
                ? [Column.Of("errors", [model.Likelihood == LikelihoodKind.Student ? "student" : "gaussian"])]
                : Array.Empty<Column>(),
            .. fit.Surface is ParametricSurface sets ? [Column.Of("family", [sets.Mixture.Family.Word()])] : Array.Empty<Column>(),
            .. fit.Diagnostics.Select(figure => Column.Of(figure.Key, [figure.Value])),
            .. fit.Method == "bayes" ? AsymmetryTables.Summary(fit) : [],
            .. TextureIndex.Serves(fit) ? [Column.Of("texture_index", [TextureIndex.Of(fit).ThrowIfFail()])] : Array.Empty<Column>(),
        ]);

    /// <summary>Null on a manifold that has no grid.</summary>
    public static Table? Grid(Fit fit) => GridChoice.Serves(fit.Manifold) ? Grid(MeanGrid.Of(fit).ThrowIfFail()) : null;

    public static Table Grid(MeanGrid grid) =>
        Table.Of([
            .. PlaceColumns.Of(grid.Fit.Manifold, grid.Lattice),
            .. Bands(grid.Fit, grid.Means),
            Column.Of("share", grid.Lattice.Shares()),
        ]);

    public static Table Predictions(Fit fit, Points at) =>
        Predictions(at, batch => Predicted(fit, batch, batch.Count == 0 ? [] : fit.BandsAt(batch)));

    private static IEnumerable<Column> Predicted(Fit fit, PointBatch batch, Band[] bands) =>
        fit.ObservationsAt(batch, bands) is { } intervals
            ? [.. Bands(fit, bands), Column.Of("prediction_lower", intervals.Select(band => band.Lower)), Column.Of("prediction_upper", intervals.Select(band => band.Upper))]
            : [.. Bands(fit, bands), .. MixtureTables.Memberships(fit, batch)];

    public static IEnumerable<Column> Bands(Band[] bands) =>
        [
            Column.Of("estimate", bands.Select(band => band.Estimate)),
            Column.Of("lower", bands.Select(band => band.Lower)),
            Column.Of("upper", bands.Select(band => band.Upper)),
        ];

    public static Table Predictions(Points at, Func<PointBatch, IEnumerable<Column>> estimates) =>
        SampleTables.Streamed(
            at,
            batch =>
                [
                    Column.Of("row", Spans.Generate(batch.Count, row => (long?)batch.Origin.Row(row))),
                    .. PlaceColumns.Of(at.Manifold, batch.Coordinates),
                    .. estimates(batch),
                ]
        );

    public static Table? Hypotheses(Fit fit) =>
        fit.Verdicts.IsEmpty
            ? null
            : Table.Of([
                Column.Of("hypothesis", [.. fit.Verdicts.Select(verdict => verdict.Symmetry.Name), ModelEvidence.General]),
                Column.Of(
                    "prior",
                    [.. fit.Verdicts.Select(verdict => verdict.Prior), 1 - fit.Verdicts.Sum(verdict => verdict.Prior)]
                ),
                Column.Of(
                    "probability",
                    [
                        .. fit.Verdicts.Select(verdict => verdict.Probability),
                        fit.Evidence.Where(model => model.Hypothesis == ModelEvidence.General).Sum(model => model.Probability),
                    ]
                ),
                Column.Of("log_bayes_factor", [.. fit.Verdicts.Select(verdict => verdict.LogBayesFactor), 0.0]),
                .. Axes(fit.Manifold, [.. fit.Verdicts, null]),
                .. AsymmetryTables.Shares([.. fit.Verdicts, null]),
            ]);

    public static Table Parts(FitDecomposition split)
    {
        var (grid, nodes) = Fit.Lattice(GridStep);
        double[] estimates = split.Fit.Surface.EstimatesOn(grid),
            invariant = grid.Synthesise(split.Invariant.Values).Data;
        return Table.Of([
            .. Places(split.Fit.Convention, nodes),
            Column.Of("estimate", estimates),
            Column.Of("invariant", invariant),
            Column.Of("residual", Spans.Subtracted(estimates, invariant)),
        ]);
    }

    public static Table? Evidence(Fit fit) =>
        fit.Evidence.IsEmpty
            ? null
            : Table.Of(
                Column.Of("hypothesis", fit.Evidence.Select(model => model.Hypothesis)),
                Column.Of("spectrum", fit.Evidence.Select(model => model.Spectrum)),
                Column.Of("truncation", fit.Evidence.Select(model => model.Truncation)),
                Column.Of("log_evidence", fit.Evidence.Select(model => model.LogEvidence)),
                Column.Of("probability", fit.Evidence.Select(model => model.Probability))
            );

    public static Table? Truncations(Fit fit) =>
        fit.Truncations.IsEmpty
            ? null
            : Table.Of(
                Column.Of("truncation", fit.Truncations.Select(level => level.Truncation)),
                Column.Of("log_bayes_factor", fit.Truncations.Select(level => level.LogBayesFactor)),
                Column.Of("probability", fit.Truncations.Select(level => level.Probability)),
                Column.Of("schwarz", fit.Truncations.Select(level => level.Schwarz)),
                Column.Of("schwarz_symmetric", fit.Truncations.Select(level => level.SchwarzSymmetric))
            );

    // The grid's own angles, so that each pole keeps all its longitudes and the rows form a rectangle.
    public static IEnumerable<Column> Places(Convention convention, (Direction Point, double Lon, double Lat)[] nodes) =>
        [
            Column.Of("lon", nodes.Select(node => node.Lon)),
            Column.Of("lat", nodes.Select(node => node.Lat)),
            .. SampleTables.Places(convention, Array.ConvertAll(nodes, node => node.Point)).Skip(2),
        ];

    private static IEnumerable<Column> Bands(Fit fit, Band[] bands) =>
        [
            .. Bands(bands),
            .. fit.IsDensity && fit.Manifold.IsSphere
                ? [Column.Of("per_steradian", bands.Select(band => band.Estimate / (4 * Math.PI)))]
                : Array.Empty<Column>(),
        ];

    // The symmetries together, and the axis of the most probable. Without a symmetry the columns are there, but empty.
    private static IEnumerable<Column> Verdict(Fit fit) =>
        [
            Column.Of("symmetry", [fit.Verdict?.Symmetry.Name]),
            Column.Of(
                "p_symmetric",
                [fit.Verdict is null ? double.NaN : Math.Min(1, fit.Verdicts.Sum(verdict => verdict.Probability))]
            ),
            Column.Of(
                "log_bayes_factor",
                [
                    fit.Verdict is null
                        ? double.NaN
                        : Spans.LogSumExp(fit.Verdicts.Select(verdict => verdict.LogBayesFactor)) - Math.Log(fit.Verdicts.Length),
                ]
            ),
            .. Axes(fit.Manifold, [fit.Verdict]),
        ];

    // Off the sphere no axis is estimated, so the columns repeat how each symmetry was placed.
    private static IEnumerable<Column> Axes(Manifold manifold, Verdict?[] verdicts)
    {
        if (manifold.IsSphere)
        {
            return Axes(manifold.Convention, verdicts);
        }
        var placed = Array.ConvertAll(verdicts, verdict => Placement(manifold, verdict?.Symmetry));
        return
        [
            Column.Of("factor", placed.Select(each => each.Factor)),
            Column.Of("side", placed.Select(each => each.Side)),
            Column.Of("axis", placed.Select(each => each.Axis is [] ? null : string.Join(' ', each.Axis.Select(Wording.Exact)))),
        ];
    }

    private static (long? Factor, string? Side, double[] Axis) Placement(Manifold manifold, Symmetry? symmetry) =>
        symmetry is not null && manifold.ByFactor(symmetry).Index().Where(own => own.Item == symmetry).ToArray() is [var (i, _)]
            ? (
                i + 1,
                manifold.Factors[i] is not RotationFactor ? null
                : symmetry.Side == Side.Left ? "left"
                : "right",
                symmetry.HasAxis && manifold.Factors[i] is SphereFactor or RotationFactor
                    ? SphereFactor.Vector(symmetry.Axis)
                    : [.. symmetry.AxisVector]
            )
            : (null, null, []);

    // An axis is a line, also where the data are the poles of planes.
    private static IEnumerable<Column> Axes(Convention convention, Verdict?[] verdicts) =>
        [
            .. SampleTables
                .Places(
                    convention.OfLines,
                    Array.ConvertAll(verdicts, verdict => verdict?.Symmetry.Axis ?? Direction.North),
                    "axis_"
                )
                .Select(column =>
                    Column.Of(
                        column.Name,
                        column
                            .Values.As<double>()
                            .Select((number, i) => verdicts[i]?.Symmetry.HasAxis == true ? number : double.NaN)
                    )
                ),
            Column.Of(
                "axis_twist",
                verdicts.Select(verdict => verdict?.Symmetry is { Group.PoseDimension: 3 } posed ? posed.Twist : double.NaN)
            ),
            Column.Of("axis_radius_95", verdicts.Select(verdict => verdict?.AxisRadius ?? double.NaN)),
        ];
}
