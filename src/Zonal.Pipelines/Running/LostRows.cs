using System.Runtime.InteropServices;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Rows of one batch that were left out for one reason.</summary>
/// <param name="File">Empty for rows made in memory.</param>
/// <param name="Reason">As in the warning.</param>
/// <param name="Lines">A text file's lines, or else rows from 1.</param>
internal sealed record LostRows(string File, string Reason, long[] Lines)
{
    private static readonly ImmutableArray<Field> Fields =
    [
        new("stage", ColumnType.Text),
        new("file", ColumnType.Text),
        new("line", ColumnType.Integer),
        new("reason", ColumnType.Text),
    ];

    public static LostRows Of(Remark.LeftOut lost) =>
        new(lost.Rows.Source, lost.Reason, Numerics.Spans.Generate(lost.Rows.Count, i => lost.Rows.Line(i) ?? lost.Rows.Row(i)));

    public static ImmutableArray<LostRows> Unpack(IEnumerable<string> texts) =>
        [
            .. texts
                .Chunk(3)
                .Select(each => new LostRows(
                    each[0],
                    each[1],
                    MemoryMarshal.Cast<byte, long>(Convert.FromBase64String(each[2]).AsSpan()).ToArray()
                )),
        ];

    /// <summary>Writes the table of every row that the run left out, if there is any.</summary>
    public static Fin<ImmutableArray<RecordedFile>> Save(Plan plan, IReadOnlyDictionary<Step, Account> accounts, Staging staging)
    {
        var batches = plan.Steps.SelectMany(step => accounts[step].LeftOut.Select(lost => lost.Listed(step.Stage.Name)));
        return plan.Steps.All(step => accounts[step].LeftOut.IsEmpty)
            ? Outcomes.Ok(ImmutableArray<RecordedFile>.Empty)
            : staging
                .Write(
                    OutputFolder.LeftOutName,
                    path =>
                        ParquetWriting.Write(
                            Table.Computed(Fields, Flow.Of(batches)),
                            path,
                            StoredFormat.Metadata(plan, "left_out", null)
                        )
                )
                .Map(file => ImmutableArray.Create(file));
    }

    /// <summary>Three texts, for the cache.</summary>
    public string[] Pack() => [File, Reason, Convert.ToBase64String(MemoryMarshal.AsBytes(Lines.AsSpan()))];

    private Batch Listed(string stage)
    {
        Values Repeated(string? text) => new Values<string?>([.. Enumerable.Repeat(text, Lines.Length)]);
        return new(
            Origin.InMemory(..Lines.Length),
            [
                Repeated(stage),
                Repeated(File.Length == 0 ? null : File),
                new Values<long?>(Array.ConvertAll(Lines, line => (long?)line)),
                Repeated(Reason),
            ]
        );
    }
}
