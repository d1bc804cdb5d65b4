using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>What the manifest says of a step. It is cached, so that a step which does not run can still give it.</summary>
internal sealed record Account(
    long? Rows,
    ImmutableArray<string> Warnings,
    ImmutableArray<Rejection> SetAside,
    ImmutableArray<LostRows> LeftOut,
    ImmutableArray<(string Group, string Reason)> FailedGroups
)
{
    public static Codec<Account> Codec { get; } =
        new(
            (fields, account) =>
            {
                fields.Put("rows", account.Rows is { } rows ? [rows] : Array.Empty<double>());
                fields.Put("warnings", account.Warnings);
                fields.Put("aside", account.SetAside.SelectMany(item => new[] { item.Path, item.Reason }));
                fields.Put("left_out", account.LeftOut.SelectMany(lost => lost.Pack()));
                fields.Put("failed_groups", account.FailedGroups.SelectMany(failed => new[] { failed.Group, failed.Reason }));
            },
            fields => new Account(
                fields.Numbers("rows") is [var rows] ? (long)rows : null,
                [.. fields.Texts("warnings")],
                [.. fields.Texts("aside").Chunk(2).Select(pair => new Rejection(pair[0], pair[1]))],
                LostRows.Unpack(fields.Texts("left_out")),
                [.. fields.Texts("failed_groups").Chunk(2).Select(pair => (pair[0], pair[1]))]
            )
        );
}
