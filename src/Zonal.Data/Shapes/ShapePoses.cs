namespace Zonal.Data;

/// <summary>What shapes can be aligned to: a template, another archive, or a saved model.</summary>
public interface IPoseReference;

/// <summary>Whether each shape is known to need mirroring: null if nothing says so, and a failure if its labels cannot tell.</summary>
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

/// <summary>Brings an archive to one pose.</summary>
internal static class ShapePoses
{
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
            Alignment = alignment,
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
}
