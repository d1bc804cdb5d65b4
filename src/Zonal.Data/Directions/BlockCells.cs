namespace Zonal.Data;

/// <summary>Reads the last column of a batch as the labels of blocks. They are compared as text, so 1.1 and 1.10 are two sites.</summary>
/// <param name="Names">The column as the table spells it, or none.</param>
internal sealed record BlockCells(ImmutableArray<string> Names)
{
    public static Fin<BlockCells> Of(Table table, string? column) =>
        column is null ? new BlockCells([]) : table.Find(column).Map(field => new BlockCells([field.Name]));

    /// <param name="batch">The cells as the table has them.</param>
    /// <param name="readLeading">Reads the columns before the labels, and keeps every row.</param>
    public Fin<Batch> Read(Batch batch, Func<Batch, Fin<Batch>> readLeading) =>
        Names is not [var name]
            ? readLeading(batch)
            : from leading in readLeading(batch.WithColumns(batch.Columns[..^1]))
              from labels in Coercion.To(ColumnType.Text, batch.Columns[^1], name, batch.Origin)
              let whole = leading.WithColumns([.. leading.Columns, labels])
              select CovariateCells.FlaggingNa(whole, labels.As<string?>(), name, "one block");
}
