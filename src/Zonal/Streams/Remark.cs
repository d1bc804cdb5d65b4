namespace Zonal;

/// <summary>What a stage noticed in a batch. Remarks travel with the batch, so that streaming stages stay pure.</summary>
internal abstract record Remark
{
    public sealed record LeftOut(string Reason, Origin Rows) : Remark;

    /// <summary>Rows that were kept, but that the user should hear of.</summary>
    public sealed record Flagged(string Reason, Origin Rows) : Remark;

    /// <summary>A warning that holds only if every batch with rows makes it.</summary>
    public sealed record Suspicion(string Warning) : Remark;
}

internal interface IBatch<out TSelf>
{
    Origin Origin { get; }

    ImmutableArray<Remark> Remarks { get; }

    TSelf WithoutRemarks();
}
