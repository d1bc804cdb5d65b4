using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>A mixture's own tables. Each is null for any other fit.</summary>
internal static class MixtureTables
{
    public static Table? Sets(Fit fit) => fit.Surface is not ParametricSurface ? null : Sets(fit.Manifold, fit.Sets);

    /// <summary>Null also for a fit from a file, which has no rows.</summary>
    public static Table? Members(Fit fit) =>
        fit is { Surface: ParametricSurface, Members: { } points }
            ? FitTables.Predictions(points, batch => Memberships(fit, batch))
            : null;

    /// <summary>None for any other fit.</summary>
    public static IEnumerable<Column> Memberships(Fit fit, PointBatch batch)
    {
        if (fit.Surface is not ParametricSurface surface)
        {
            return [];
        }
        var probabilities = surface.Mixture.Probabilities(batch.Coordinates);
        var likeliest = SetMixture.Likeliest(probabilities);
        return
        [
            Column.Of("set", likeliest.Select(each => each.Set)),
            Column.Of("probability", likeliest.Select(each => each.Probability)),
            Column.Of("background_probability", probabilities[0]),
        ];
    }

    public static Table? Selection(Fit fit) =>
        fit.Surface is ParametricSurface { Trials: var trials }
            ? Table.Of(
                Column.Of("family", trials.Select(trial => trial.Family.Word())),
                Column.Of("components", trials.Select(trial => trial.Components)),
                Column.Of("log_likelihood", trials.Select(trial => trial.LogLikelihood)),
                Column.Of("bic", trials.Select(trial => trial.Bic))
            )
            : null;

    private static Table Sets(Manifold manifold, ImmutableArray<MixtureSet> sets) =>
        Table.Of(
            [
                Column.Of("set", sets.Select(set => set.Number)),
                Column.Of("family", sets.Select(set => set.Family.Word())),
                Column.Of("shape", sets.Select(set => set.IsGirdle ? "girdle" : "cluster")),
                Column.Of("n", sets.Select(set => (long?)set.Rows)),
                Column.Of("share", sets.Select(set => set.Share)),
                Column.Of("share_standard_error", sets.Select(set => set.ShareError)),
                .. PlaceColumns.Of(
                    manifold,
                    PointBatch.Columns([.. sets.Select(set => set.Centre.ToArray())], manifold.Width),
                    manifold.IsSphere ? "" : "mean_"
                ),
                .. manifold.IsSphere && manifold.Convention.IsPlane
                    ? Line(manifold, "", sets.Select(set => (Direction?)set.Axis))
                    : [],
                Column.Of("kappa", sets.Select(set => set.Kappa)),
                .. manifold.IsSphere
                    ? OnTheSphere(manifold, sets)
                    : [Column.Of("radius_95", sets.Select(set => set.MajorRadius))],
                Column.Of("certainty", sets.Select(set => set.Certainty)),
            ]
        );

    private static IEnumerable<Column> OnTheSphere(Manifold manifold, ImmutableArray<MixtureSet> sets) =>
        [
            Column.Of("beta", sets.Select(set => set.Beta)),
            .. Line(manifold, "long_axis_", sets.Select(set => set.LongAxis)),
            Column.Of("major_95", sets.Select(set => set.MajorRadius)),
            Column.Of("minor_95", sets.Select(set => set.MinorRadius)),
            .. Line(manifold, "major_axis_", sets.Select(set => set.MajorAxis)),
        ];

    // An axis is a line, also where the data are the poles of planes.
    private static Column[] Line(Manifold manifold, string prefix, IEnumerable<Direction?> axes)
    {
        var convention = manifold.Convention.IsPlane ? Convention.TrendPlunge : manifold.Convention;
        double[] Written(Direction? axis)
        {
            var (around, bounded) = axis is { } known ? convention.Write(known) : (double.NaN, double.NaN);
            return [around, bounded];
        }
        double[][] angles = [.. axes.Select(Written)];
        return Spans.Generate(2, i => Column.Of(prefix + convention.Angles[i].Name, angles.Select(pair => pair[i])));
    }
}
