using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>What shapes can be aligned to: a template, another archive, or a saved model.</summary>
public interface IPoseReference;

/// <summary>Which shapes the labels say to mirror. A shape whose labels cannot tell is absent.</summary>
internal sealed record Hands(IReadOnlyDictionary<string, bool?>? Mirrored)
{
    public static Hands Unknown { get; } = new((IReadOnlyDictionary<string, bool?>?)null);

    /// <summary>From the value of `reflect`: true, false, or a condition on the labels.</summary>
    public static Fin<Hands> Of(Shapes shapes, Expr? reflect) =>
        reflect is null or Expr.Truth ? Unknown
        : shapes.Labels is not { } labels
            ? Error.New("a condition in `reflect` needs labels; `join` them before this stage, or use `reflect=true`")
        : from mirrored in labels.Filter(reflect).Bind(rows => rows.Texts("shape"))
          from kept in labels.Filter(!reflect).Bind(rows => rows.Texts("shape"))
          select new Hands(
              mirrored
                  .Select(name => KeyValuePair.Create(name!, (bool?)true))
                  .Concat(kept.Select(name => KeyValuePair.Create(name!, (bool?)false)))
                  .ToDictionary()
          );

    public bool? Of(ShapeItem item) => Mirrored?.GetValueOrDefault(item.Name);

    public bool IsUndecided(ShapeItem item) => Mirrored is not null && Of(item) is null;

    /// <summary>For a cache key.</summary>
    public string Spelled(ShapeItem item) => IsUndecided(item) ? "undecided" : $"{Of(item)}";
}

/// <summary>The costly steps towards a reference, which a cache may stand in for.</summary>
internal sealed record PoseWork(
    Func<ImmutableArray<ShapeItem>, Fin<Fin<PoseSignature>[]>> Signatures,
    Func<IReadOnlyList<PoseSignature>, bool, PoseSignature> Mean
)
{
    public static PoseWork Uncached { get; } = new(items => Workers.Map(items, Signature), Procrustes.Mean);

    public static Fin<PoseSignature> Signature(ShapeItem item) => item.Load().Bind(PoseSignature.Of);
}

/// <summary>Brings an archive to one pose.</summary>
internal static class ShapePoses
{
    private const int MostReasons = 3;

    public static Fin<Alignment> ToMean(Shapes shapes, Hands hands, bool unitSize, Expr? reflect, PoseWork work) =>
        Signatures(shapes, hands, work)
            .Map(signatures => new Alignment(work.Mean(signatures, IsTrue(reflect)), unitSize, Reflects(reflect)));

    /// <summary>A template of one shape stands for itself, as it lies. Several stand for their mean.</summary>
    public static Fin<Alignment> To(IPoseReference reference, bool unitSize, Expr? reflect, PoseWork work) =>
        reference switch
        {
            TrainedShapeModel { Alignment: { } saved } => Inherited(saved, unitSize, reflect),
            Shapes { Alignment: { } earlier } => Inherited(earlier, unitSize, reflect),
            Shapes template => Signatures(template, Hands.Unknown, work)
                .Map(signatures => template.Items.Length == 1 ? signatures[0] : work.Mean(signatures, IsTrue(reflect)))
                .Map(signature => new Alignment(signature, unitSize, Reflects(reflect)))
                .Reworded(error => Error.New($"`to` gives no pose: {error.Message}")),
            _ => Error.New("`to` gives no pose: the model's shapes were not aligned; make it again with `align`"),
        };

    /// <summary>An earlier alignment brings its own choices of size and reflection.</summary>
    public static Alignment Inherited(Alignment earlier, bool unitSize, Expr? reflect) =>
        earlier with
        {
            UnitSize = earlier.UnitSize || unitSize,
            Reflects = reflect is null ? earlier.Reflects : Reflects(reflect),
        };

    public static string NoneLeft(IEnumerable<Rejection> rejected) =>
        $"no shape is left. {string.Join(". ", rejected.Select(item => $"{item.Path}: {item.Reason}").Order(StringComparer.Ordinal).Take(MostReasons))}";

    /// <summary>Each shape is turned as it is loaded, so none is held.</summary>
    public static Shapes Aligned(Shapes shapes, Alignment alignment, Hands hands)
    {
        var digest = StoredAlignment.Digest(alignment);
        Fin<Shape> Posed(ShapeItem item, Shape shape) =>
            hands.IsUndecided(item)
                ? Error.New("a label that `reflect` needs is missing, so its hand is not known; fill it in")
                : alignment.Apply(shape, hands.Of(item));
        return shapes with
        {
            Items =
            [
                .. shapes.Items.Select(item =>
                    item with
                    {
                        Load = () => item.Load().Bind(shape => Posed(item, shape)),
                        Treatment = $"{item.Treatment} {digest} {hands.Spelled(item)}",
                    }
                ),
            ],
            IsPosed = true,

            // What an earlier `align` did to the size or the hand stays done.
            Alignment = alignment with
            {
                UnitSize = alignment.UnitSize || shapes.Alignment is { UnitSize: true },
                Reflects = alignment.Reflects || shapes.Alignment is { Reflects: true },
            },
        };
    }

    /// <summary>The shapes from which the mean is taken, and after them those that stand in if none of them can be read.</summary>
    public static IEnumerable<ImmutableArray<ShapeItem>> Samples(Shapes shapes, Hands hands) =>
        Procrustes
            .SamplingOrder(shapes.Items.Select(item => item.Name))
            .Select(i => shapes.Items[i])
            .Where(item => !hands.IsUndecided(item))
            .Chunk(Procrustes.MostShapes)
            .Select(chunk => chunk.ToImmutableArray());

    private static bool IsTrue(Expr? reflect) => reflect is Expr.Truth { Value: true };

    private static bool Reflects(Expr? reflect) => reflect is not (null or Expr.Truth { Value: false });

    private static Fin<PoseSignature[]> Signatures(Shapes shapes, Hands hands, PoseWork work)
    {
        var (signatures, rejected) = (new List<PoseSignature>(), new List<Rejection>());
        foreach (var sample in Samples(shapes, hands))
        {
            if (work.Signatures(sample).Fails(out var outcomes, out var failure))
            {
                return failure;
            }
            for (var i = 0; i < sample.Length; i++)
            {
                if (outcomes[i].Fails(out var signature, out var error))
                {
                    rejected.Add(new(sample[i].Path, error.Message));
                }
                else
                {
                    signatures.Add(hands.Of(sample[i]) == true ? signature.Inverted : signature);
                }
            }
            if (signatures.Count > 0)
            {
                return signatures.ToArray();
            }
        }
        return Error.New(
            rejected.Count == 0 && !shapes.Items.IsEmpty
                ? "no shape has the labels that `reflect` needs; fill them in, or use `reflect=true`"
                : NoneLeft(rejected)
        );
    }
}
