namespace Zonal.Data;

/// <summary>Carries out `invalid=`. Only for stages that pass their remarks on, or rows would be lost without a word.</summary>
internal static class Sifting
{
    public const string Advice = "`invalid=skip` in `read` leaves such rows out";

    // A bad row costs another try of its window, not of its batch.
    private const int Window = 16;

    /// <summary>Whether any of the columns was read with `invalid=skip`.</summary>
    public static bool Skips(this Table table, ImmutableArray<string> names) =>
        table.Fields.Any(field => field.SkipsInvalid && names.Contains(field.Name));

    public static Table Treating(this Table table, InvalidRows? invalid) =>
        invalid == InvalidRows.Skip ? new(table.Fields.Select(field => field with { SkipsInvalid = true }), table.Read) : table;

    /// <summary>Converts each batch, without the rows that fail if they are to be skipped. The conversion must judge each row alone.</summary>
    public static Flow<T> Sifted<T>(this Flow<Batch> batches, bool skips, Func<Batch, Fin<T>> convert) =>
        batches.Bind(batch =>
        {
            var outcome = convert(batch);
            if (!outcome.Fails(out _, out var error) || error is not RowError fault)
            {
                return outcome;
            }
            return skips
                ? convert(Without(batch, Faults(batch, convert)))
                : Error.New(fault.DoubtsColumns ? fault.Text : $"{fault.Text}; {Advice}");
        });

    /// <summary>Leaves out and reports each row that has a reason.</summary>
    public static Batch Without(Batch batch, string?[] reasons) =>
        reasons
            .OfType<string>()
            .Distinct()
            .Aggregate(
                batch,
                (noted, reason) => noted.Remarking(row => reasons[row] == reason, rows => new Remark.LeftOut(reason, rows))
            )
            .Where(row => reasons[row] is null);

    private static string?[] Faults<T>(Batch batch, Func<Batch, Fin<T>> convert)
    {
        // Numbered afresh, since a join can repeat a row.
        var numbered = new Batch(Origin.InMemory(..batch.Count), batch.Columns);
        var reasons = new string?[batch.Count];
        foreach (var window in Enumerable.Range(0, batch.Count).Chunk(Window))
        {
            var rows = window;
            while (rows.Length > 0 && convert(numbered.Take(rows)).Fails(out _, out var error) && error is RowError fault)
            {
                reasons[fault.Row - 1] = fault.Reason;
                rows = Array.FindAll(rows, row => reasons[row] is null);
            }
        }
        return reasons;
    }
}
