using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Samples and their summaries as flat tables.</summary>
internal static class SampleTables
{
    public static Table Points(Points points) =>
        Streamed(
            points,
            batch =>
                CovariateCells.After(
                    [
                        .. PlaceColumns.Of(points.Manifold, batch.Coordinates),
                        .. Weights(points, batch),
                        .. points.HasValues ? [Column.Of("value", batch.Values ?? [])] : Array.Empty<Column>(),
                        .. points.HasBlocks ? [Column.Of("block", batch.Blocks ?? [])] : Array.Empty<Column>(),
                    ],
                    points,
                    batch
                )
        );

    private static Column[] Weights(Points points, PointBatch batch) =>
        [
            .. points.HasWeights
                ? [Column.Of(points.HasCounts ? "count" : "weight", batch.Weights ?? [])]
                : Array.Empty<Column>(),
            .. points.IsPartlySeen ? [Column.Of("exposure", points.ExposuresOf(batch))] : Array.Empty<Column>(),
        ];

    public static Table Cells(Cells cells)
    {
        var grid = cells.Grid;
        var all = Spans.Generate(grid.Count, i => (Ring: i / grid.Sectors, Sector: i % grid.Sectors));
        return Table.Of([
            Column.Of("ring", all.Select(cell => cell.Ring)),
            Column.Of("sector", all.Select(cell => cell.Sector)),
            Column.Of("count", cells.Counts),
            Column.Of("density", all.Select(cell => cells.Density(cell.Ring, cell.Sector))),
            .. cells.ValueSums is { } sums
                ? [Column.Of("value", sums.Select((sum, i) => sum / cells.Counts[i]))]
                : Array.Empty<Column>(),
            Column.Of("share", all.Select(cell => grid.Share(cell.Ring))),
            .. Places(cells.Convention, Array.ConvertAll(all, cell => grid.Centre(cell.Ring, cell.Sector))),
        ]);
    }

    public static Table Energy(ImmutableArray<Energy> energy) =>
        Table.Of(
            Column.Of("symmetry", energy.Select(row => row.Symmetry.Name)),
            Column.Of("degree", energy.Select(row => row.Degree)),
            Column.Of("invariant", energy.Select(row => row.Invariant)),
            Column.Of("residual", energy.Select(row => row.Residual)),
            Column.Of("invariant_dimension", energy.Select(row => row.InvariantDimension)),
            Column.Of("residual_dimension", energy.Select(row => row.ResidualDimension))
        );

    /// <summary>Directions as lon and lat, as a vector, and in the user's convention if that is another.</summary>
    public static IEnumerable<Column> Places(Convention convention, Direction[] points, string prefix = "")
    {
        var written = convention.Angles[0].Name == "lon" ? null : Array.ConvertAll(points, point => convention.Write(point));
        return
        [
            Column.Of(prefix + "lon", points.Select(point => point.Longitude)),
            Column.Of(prefix + "lat", points.Select(point => point.Latitude)),
            Column.Of(prefix + "x", points.Select(point => point.X)),
            Column.Of(prefix + "y", points.Select(point => point.Y)),
            Column.Of(prefix + "z", points.Select(point => point.Z)),
            .. written is null
                ? Array.Empty<Column>()
                :
                [
                    Column.Of(prefix + convention.Angles[0].Name, written.Select(angles => angles.Around)),
                    Column.Of(prefix + convention.Angles[1].Name, written.Select(angles => angles.Bounded)),
                ],
        ];
    }

    /// <summary>A table with a row for each point, and then the kept columns. Its schema is that of the columns for no points.</summary>
    public static Table Streamed(Points points, Func<PointBatch, ImmutableArray<Column>> columns) =>
        Table.Computed(
            KeptColumns.After(
                [
                    .. columns(new(Origin.InMemory(0..0), PointBatch.Columns([], points.Manifold.Width)))
                        .Select(column => new Field(column.Name, column.Values.Type!.Value)),
                ],
                points
            ),
            points.Batches.Select(batch => new Batch(
                batch.Origin,
                [.. columns(batch).Select(column => column.Values), .. batch.Kept.Take(points.Kept.Length).Cast<Values>()]
            ))
        );
}
