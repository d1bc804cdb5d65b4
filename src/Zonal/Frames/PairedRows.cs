namespace Zonal;

/// <summary>Points that each have some more numbers, such as the attitude of their bed.</summary>
/// <param name="Points">As they were.</param>
/// <param name="Batches">Theirs, with the further numbers after each point's own coordinates.</param>
internal sealed record PairedRows(Points Points, Flow<PointBatch> Batches)
{
    /// <summary>From memory, with one entry for each point in their order.</summary>
    public static Fin<PairedRows> Of(Points points, string what, double[][] entries, int width) =>
        points
            .WithCells(what, entries.Length, (batch, rows) => Extended(batch, PointBatch.Columns(entries[rows], width)))
            .Map(extended => new PairedRows(points, extended.Batches));

    /// <summary>Both must come from one table, so that their batches correspond. A row that either lacks is left out.</summary>
    public static PairedRows Of(Points points, Flow<PointBatch> others) =>
        new(points, new([.. points.Batches.Parts.Zip(others.Parts, (ours, theirs) => ours.Zip(theirs, Paired))]));

    private static Func<Fin<PointBatch>> Paired(Func<Fin<PointBatch>> first, Func<Fin<PointBatch>> second) =>
        () => first().Bind(ours => second().Bind(theirs => Paired(ours, theirs)));

    private static Fin<PointBatch> Paired(PointBatch ours, PointBatch theirs)
    {
        var partners = Enumerable.Range(0, theirs.Count).ToLookup(theirs.Origin.Row);
        var lost = theirs
            .Remarks.OfType<Remark.LeftOut>()
            .SelectMany(remark => Enumerable.Range(0, remark.Rows.Count).Select(remark.Rows.Row))
            .ToHashSet();
        var partnerOf = new int[ours.Count];
        foreach (var copies in Enumerable.Range(0, ours.Count).GroupBy(ours.Origin.Row))
        {
            int[] matches = [.. partners[copies.Key]];
            // A join can repeat a row. Its copies pair in order, unless some are gone.
            if (matches.Length > 0 && (matches.Length != copies.Count() || lost.Contains(copies.Key)))
            {
                return Error.New(
                    $"{ours.Origin.Place(copies.First())}: a `join` repeated this row, and only some of its copies are complete; "
                        + "leave the others out with `filter`"
                );
            }
            foreach (var (copy, row) in copies.Index())
            {
                partnerOf[row] = matches.Length == 0 ? -1 : matches[copy];
            }
        }
        var partnered = theirs.Take(Array.FindAll(partnerOf, partner => partner >= 0));
        return Extended(ours.Where(row => partnerOf[row] >= 0), partnered.Coordinates) with
        {
            Remarks = [.. ours.Remarks, .. theirs.Remarks],
        };
    }

    private static PointBatch Extended(PointBatch batch, double[][] numbers) =>
        batch with
        {
            Coordinates = [.. batch.Coordinates, .. numbers],
        };
}
