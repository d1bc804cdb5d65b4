using Zonal.Data;

namespace Zonal.Reports;

internal static class TableSection
{
    private const int MostRows = 50;

    public static Fin<Section> Of(string title, Table table, string? note) =>
        Excerpt
            .Of(table, MostRows)
            .Map(excerpt => new Section(title, note ?? "", [])
            {
                Listings = [new(excerpt.Extent, excerpt.Columns, excerpt.Rows) { IsRecord = excerpt.TotalRows == 1 }],
            });

    /// <summary>The first rows of a table, to go under a section's figures.</summary>
    public static Fin<Listing> Rows(string caption, Table table) =>
        Excerpt.Of(table, MostRows / 2).Map(excerpt => new Listing($"{caption} {excerpt.Extent}", excerpt.Columns, excerpt.Rows));

    /// <summary>A table of one row, without the columns that are empty.</summary>
    public static Fin<Listing> Figures(string caption, Table table) =>
        Excerpt
            .Of(table, 1)
            .Map(excerpt =>
            {
                int[] filled = [.. Enumerable.Range(0, excerpt.Columns.Length).Where(i => excerpt.Rows[0][i] != "")];
                return new Listing(
                    caption,
                    [.. filled.Select(i => excerpt.Columns[i])],
                    [Array.ConvertAll(filled, i => excerpt.Rows[0][i])]
                )
                {
                    IsRecord = true,
                };
            });
}
