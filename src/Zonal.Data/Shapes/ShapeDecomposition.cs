namespace Zonal.Data;

/// <summary>How symmetric each shape of an archive is, and about which axis.</summary>
public sealed record ShapeDecomposition
{
    internal ShapeDecomposition(Descriptors source, ImmutableArray<ShapeSymmetry> items) => (Source, Items) = (source, items);

    internal Descriptors Source { get; }

    /// <summary>By shape, then by symmetry.</summary>
    internal ImmutableArray<ShapeSymmetry> Items { get; }

    internal IEnumerable<string> Warnings =>
        Source
            .Items.Where(item => item.Facts.Any(fact => fact is { Name: "star_shaped", Value: 0 }))
            .Select(item => item.Name)
            .ToArray()
            is [_, ..] names
            ?
            [
                $"{Wording.Counted(names.Length, "shape")} ({Wording.Listed(names, most: 3)}): not star-shaped, so the symmetry is that of the outermost surface",
            ]
            : [];
}
