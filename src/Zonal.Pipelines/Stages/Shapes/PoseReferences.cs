using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>Keeps the work behind a reference in the cache, so that a new mean reads only the new files.</summary>
internal static class PoseReferences
{
    private static readonly Codec<PoseSignature> Codec = new(StoredAlignment.Put, fields => StoredAlignment.Signature(fields));

    /// <param name="call">Of `align`.</param>
    /// <param name="source">The step that gave the shapes. It keys their signatures, so no argument of `align` enters.</param>
    public static PoseWork Work(Call call, Step source) =>
        call.Cache is { } cache
            ? new(
                items => cache.Derived(call, source, "signature", items, PoseWork.Signature, StoredItems.Signatures),
                (signatures, mayReflect) => Mean(signatures, mayReflect, cache.Memo)
            )
            : PoseWork.Uncached;

    // The key is made of the signatures themselves, so it cannot be stale.
    private static PoseSignature Mean(IReadOnlyList<PoseSignature> signatures, bool mayReflect, Memo memo)
    {
        var fields = new ModelFields();
        for (var i = 0; i < signatures.Count; i++)
        {
            StoredAlignment.Put(fields[$"{i}"], signatures[i]);
        }
        var content = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(fields.ToBytes()));
        var key = new CacheKey(content, []).With($"mean {mayReflect} {StepKeys.Build}");
        if (memo.Find(key, Codec) is [var known])
        {
            return known;
        }
        var mean = Procrustes.Mean(signatures, mayReflect);
        memo.Keep(key, mean, Codec);
        return mean;
    }
}
