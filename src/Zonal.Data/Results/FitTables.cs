using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Data;

/// <summary>A fit as flat tables.</summary>
internal static class FitTables
{
    private const int GridStep = 2;

    public static Table Summary(Fit fit) =>
        Table.Of([
            Column.Of("method", [fit.Method]),
            Column.Of("n", [(long?)fit.Census.Count]),
            Column.Of("n_effective", [fit.Census.EffectiveCount]),
            .. fit.Method == "bayes" ? Verdict(fit) : [],
            Column.Of("degree", new[] { fit.Coefficients.Degree }),
            .. fit.Diagnostics.Select(figure => Column.Of(figure.Key, [figure.Value])),
        ]);

    public static Table Coefficients(HarmonicSeries series) =>
        Table.Of(
            Column.Of("degree", Spans.Generate(series.Values.Length, HarmonicIndex.Degree)),
            Column.Of("order", Spans.Generate(series.Values.Length, HarmonicIndex.Order)),
            Column.Of("value", series.Values)
        );

    public static Table Grid(Fit fit)
    {
        var nodes = fit.OnGrid(GridStep);
        return Table.Of([
            // The grid's own angles, so that each pole keeps all its longitudes and the rows form a rectangle.
            Column.Of("lon", nodes.Select(node => node.Lon)),
            Column.Of("lat", nodes.Select(node => node.Lat)),
            .. SampleTables.Places(fit.Convention, Array.ConvertAll(nodes, node => node.Point)).Skip(2),
            .. Bands(fit, Array.ConvertAll(nodes, node => node.Band)),
        ]);
    }

    public static Table Predictions(Fit fit, Points at) =>
        SampleTables.Streamed(
            at,
            batch =>
                [
                    Column.Of("row", Spans.Generate(batch.Count, row => (long?)batch.Origin.Row(row))),
                    .. SampleTables.Places(at.Convention, Spans.Generate(batch.Count, row => batch[row])),
                    .. Bands(fit, fit.Surface.At(batch.Coordinates)),
                ]
        );

    public static Table? Evidence(Fit fit) =>
        fit.Evidence.IsEmpty
            ? null
            : Table.Of(
                Column.Of("hypothesis", fit.Evidence.Select(model => model.Hypothesis)),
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

    private static IEnumerable<Column> Bands(Fit fit, Band[] bands) =>
        [
            Column.Of("estimate", bands.Select(band => band.Estimate)),
            Column.Of("lower", bands.Select(band => band.Lower)),
            Column.Of("upper", bands.Select(band => band.Upper)),
            .. fit.IsDensity
                ? [Column.Of("per_steradian", bands.Select(band => band.Estimate / (4 * Math.PI)))]
                : Array.Empty<Column>(),
        ];

    // Without a symmetry the columns are there, but empty.
    private static IEnumerable<Column> Verdict(Fit fit) =>
        [
            Column.Of("symmetry", [fit.Verdict?.Symmetry.Name]),
            Column.Of("p_symmetric", [fit.Verdict?.Probability ?? double.NaN]),
            Column.Of("log_bayes_factor", [fit.Verdict?.LogBayesFactor ?? double.NaN]),
            .. SampleTables
                .Places(fit.Convention, [fit.Verdict?.Symmetry.Axis ?? new(double.NaN, double.NaN, double.NaN)], "axis_")
                .Select(column => fit.Verdict is null ? Column.Of(column.Name, [double.NaN]) : column),
        ];
}
