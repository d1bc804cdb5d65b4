using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines;

/// <summary>The signature that `align` lays shapes on. Each shape's own is kept in the cache, so a new mean reads only the new files.</summary>
internal static class PoseReferences
{
    private const int MostReasons = 3;

    private static readonly Codec<PoseSignature> Codec = new(StoredAlignment.Put, fields => StoredAlignment.Signature(fields));

    /// <summary>The mean of the shapes. A template of one shape stands for itself, as it lies.</summary>
    /// <param name="shapes">The archive or the template.</param>
    /// <param name="hands">Which are mirrored before the mean is taken.</param>
    /// <param name="call">Of `align`.</param>
    /// <param name="template">The step that gave the shapes, unless they are the stage's input.</param>
    public static Fin<PoseSignature> Of(Shapes shapes, Hands hands, Call call, Step? template)
    {
        var reasons = new List<string>();
        foreach (var sample in ShapePoses.Samples(shapes, hands))
        {
            if (Signatures(sample, call, template ?? call.Step.Input!).Fails(out var outcomes, out var failure))
            {
                return failure;
            }
            var signatures = new List<PoseSignature>();
            foreach (var (item, outcome) in sample.Zip(outcomes))
            {
                if (outcome.Fails(out var signature, out var error))
                {
                    reasons.Add($"{item.Path}: {error.Message}");
                }
                else
                {
                    signatures.Add(hands.Of(item) == true ? signature.Inverted : signature);
                }
            }
            if (signatures.Count > 0)
            {
                var mayReflect = AlignStage.Reflection(call) is Expr.Truth { Value: true };
                return template is not null && shapes.Items.Length == 1
                    ? signatures[0]
                    : Mean(signatures, mayReflect, call.Cache);
            }
        }
        return Error.New(
            reasons.Count == 0 && !shapes.Items.IsEmpty
                ? "no shape has the labels that `reflect` needs; fill them in, or use `reflect=true`"
                : $"no shape is left. {string.Join(". ", reasons.Order(StringComparer.Ordinal).Take(MostReasons))}"
        );
    }

    private static Fin<Fin<PoseSignature>[]> Signatures(ImmutableArray<ShapeItem> items, Call call, Step source)
    {
        static Fin<PoseSignature> Of(ShapeItem item) => item.Load().Bind(PoseSignature.Of);
        return call.Cache?.Signatures(call.Step, source, items, call.Group.Identity, Of) ?? Workers.Map(items, Of);
    }

    // The key is made of the signatures themselves, so it cannot be stale.
    private static PoseSignature Mean(List<PoseSignature> signatures, bool mayReflect, StepCache? cache)
    {
        if (cache is null)
        {
            return Procrustes.Mean(signatures, mayReflect);
        }
        var fields = new ModelFields();
        for (var i = 0; i < signatures.Count; i++)
        {
            StoredAlignment.Put(fields[$"{i}"], signatures[i]);
        }
        var content = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(fields.ToBytes()));
        var key = new CacheKey(content, []).With($"mean {mayReflect} {StepKeys.Build}");
        if (cache.Memo.Find(key, Codec) is [var known])
        {
            return known;
        }
        var mean = Procrustes.Mean(signatures, mayReflect);
        cache.Memo.Keep(key, mean, Codec);
        return mean;
    }
}
