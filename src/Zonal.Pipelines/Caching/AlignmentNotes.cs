using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>
/// The key of an aligned shape covers the reference, which `zonal check` does not compute. So a run notes the reference under
/// the keys of what it came from. Only forecasts read these notes.
/// </summary>
internal static class AlignmentNotes
{
    private static readonly Codec<Alignment> Codec = new(StoredAlignment.Put, fields => StoredAlignment.Read(fields));

    public static Unit Note(this StepCache cache, Step align, Shapes shapes, string group, Alignment alignment)
    {
        if (group == GroupKey.None.Identity && Key(cache, align, shapes) is { } key)
        {
            cache.Memo.Keep(key, alignment, Codec);
        }
        return Unit.Default;
    }

    /// <summary>The shapes as the step would give them, or null if that cannot be told without running it.</summary>
    public static Shapes? Foreseen(this StepCache cache, Step align, Shapes shapes) =>
        AlignStage.Reflection(new(align)) is null or Expr.Truth
        && Key(cache, align, shapes) is { } key
        && cache.Memo.Find(key, Codec) is [var alignment]
            ? ShapePoses.Aligned(shapes, alignment, Hands.Unknown)
            : null;

    // A template alone settles the reference. The mean follows from its sample, and from any labels that choose the shapes.
    private static CacheKey? Key(StepCache cache, Step align, Shapes shapes)
    {
        if (cache.Keys.Of(align) is null)
        {
            return null;
        }
        var sources = align.References.Any()
            ? align.References.Select(cache.Keys.Of)
            : ShapePoses
                .Samples(shapes, Hands.Unknown)
                .Take(1)
                .SelectMany(sample => sample.Select(item => cache.Keys.OfItem(align, item)))
                .Concat(StepKeys.Lineage(align).SelectMany(step => step.References).Select(cache.Keys.Of));
        return new(Step.Sha256($"alignment {align.Hash} {string.Join(' ', sources.Select(key => key!.Hash))}"), []);
    }
}
