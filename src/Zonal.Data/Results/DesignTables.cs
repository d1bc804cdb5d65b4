namespace Zonal.Data;

/// <summary>Designs and their efficiencies as flat tables.</summary>
internal static class DesignTables
{
    public static Table Points(Design design) =>
        Table.Of([
            .. SampleTables.Places(design.Convention, [.. design.Sites]),
            Column.Of("weight", design.Weights),
            .. design.Runs.IsEmpty ? Array.Empty<Column>() : [Column.Of("runs", design.Runs)],
        ]);

    public static Table Flat(FlatDesign design, IEnumerable<string> names) =>
        Table.Of([
            .. names.Zip(design.Coordinates, (name, values) => Column.Of(name, values)),
            Column.Of("weight", design.Coordinates[0].Select(_ => 1.0 / design.Coordinates[0].Length)),
            Column.Of("g_efficiency", design.Coordinates[0].Select(_ => design.G)),
        ]);

    public static Table Summary(Design design) =>
        Table.Of([
            Column.Of("kind", [design.Kind]),
            .. Criteria(design.Efficiency),
            .. design.Diagnostics.Select(figure => Column.Of(figure.Key, [figure.Value])),
        ]);

    public static Table Summary(Efficiency efficiency) =>
        Table.Of([
            .. Criteria(efficiency),
            Column.Of("worst_lon", [efficiency.Worst?.Longitude ?? double.NaN]),
            Column.Of("worst_lat", [efficiency.Worst?.Latitude ?? double.NaN]),
        ]);

    public static Table Eigenvalues(Efficiency efficiency) =>
        Table.Of(
            Column.Of("r", Enumerable.Range(1, efficiency.Eigenvalues.Length)),
            Column.Of("eigenvalue", efficiency.Eigenvalues)
        );

    public static Table? Psi(Efficiency efficiency)
    {
        var rows = efficiency.Asked.P.SelectMany(p => efficiency.Asked.R.Select(r => (P: p, R: r))).ToArray();
        return rows.Length == 0
            ? null
            : Table.Of(
                Column.Of("p", rows.Select(row => row.P)),
                Column.Of("r", rows.Select(row => row.R)),
                Column.Of("efficiency", rows.Select(row => efficiency.Psi(row.P, row.R)))
            );
    }

    public static Table? Grid(Efficiency efficiency)
    {
        if (efficiency.Variance is not { } series)
        {
            return null;
        }
        var (grid, nodes) = Fit.Lattice(FitTables.GridStep);
        var variance = grid.Synthesise(series.Values).Data;
        return Table.Of([
            .. FitTables.Places(efficiency.Points.Convention, nodes),
            Column.Of("variance", variance),
            Column.Of("relative_variance", variance.Select(value => value / efficiency.Eigenvalues.Length)),
        ]);
    }

    private static IEnumerable<Column> Criteria(Efficiency efficiency) =>
        [
            Column.Of("degree", new[] { efficiency.Degree }),
            Column.Of("n", [(long?)efficiency.Census.Count]),
            Column.Of("d_efficiency", [efficiency.D]),
            Column.Of("a_efficiency", [efficiency.A]),
            Column.Of("e_efficiency", [efficiency.E]),
            Column.Of("g_efficiency", [efficiency.G]),
            Column.Of("parameters", new[] { efficiency.Eigenvalues.Length }),
            Column.Of("rank", new[] { efficiency.Rank }),
            Column.Of("identity_error", [efficiency.IdentityError]),
        ];
}
