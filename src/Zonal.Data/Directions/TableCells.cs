using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>Cells from a table of counts.</summary>
public static class TableCells
{
    /// <summary>Rings and sectors are numbered from 0. Cells that are not listed are empty, and rows for the same cell add up.</summary>
    public static Fin<Cells> Counts(
        this Table table,
        CellGrid grid,
        string count = "count",
        string ring = "ring",
        string sector = "sector"
    ) =>
        from _ in grid.Check()
        from fields in new[] { ring, sector, count }.Each(table.Find)
        from counts in table
            .ReadAs([.. fields.Select(field => (field.Name, ColumnType.Number))])
            .Bind(batch => Tally(batch, grid, fields))
            .Fold(new double[grid.Count], sums => sums, (a, b) => Spans.Added(a, b))
        from cells in Cells.OfCounts(counts, grid)
        select cells;

    private static Fin<double[]> Tally(Batch batch, CellGrid grid, ImmutableArray<Field> fields)
    {
        var counts = new double[grid.Count];
        double[] rings = batch.Columns[0].As<double>(),
            sectors = batch.Columns[1].As<double>(),
            amounts = batch.Columns[2].As<double>();
        Error Wrong(int column, int row, string rule) =>
            Error.New(
                $"{Coercion.Cell(batch.Origin, row, fields[column].Name)}: {batch.Columns[column].Text(row) ?? "an empty cell"} is not {rule}"
            );
        static bool Within(double index, int count) => double.IsInteger(index) && index >= 0 && index < count;
        for (var row = 0; row < batch.Count; row++)
        {
            var fault =
                !Within(rings[row], grid.Rings)
                    ? Wrong(
                        0,
                        row,
                        $"a ring from 0 to {grid.Rings - 1}; number the rings from 0, and give their number as `rings=`"
                    )
                : !Within(sectors[row], grid.Sectors)
                    ? Wrong(
                        1,
                        row,
                        $"a sector from 0 to {grid.Sectors - 1}; number the sectors from 0, and give their number as `sectors=`"
                    )
                : !(amounts[row] >= 0 && double.IsFinite(amounts[row]))
                    ? Wrong(2, row, "a count; write 0 for a cell with no observation")
                : null;
            if (fault is not null)
            {
                return fault;
            }
            counts[((int)rings[row] * grid.Sectors) + (int)sectors[row]] += amounts[row];
        }
        return counts;
    }
}
