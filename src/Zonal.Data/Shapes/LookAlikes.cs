namespace Zonal.Data;

/// <summary>Each shape's nearest neighbours, in its own archive or another.</summary>
public sealed record LookAlikes
{
    internal const int DefaultCount = 5;
    internal const int MaxCount = 1000;
    private const int MaxRows = 20_000_000;

    private LookAlikes(ShapeFeatures features, ShapeFeatures? other, int count) =>
        (Features, Other, Found) = (
            features,
            other,
            Neighbours.Of(other is null ? null : features.Rows, (other ?? features).Rows, (other ?? features).Names, count)
        );

    internal ShapeFeatures Features { get; }

    /// <summary>The archive that was searched, if it is not the shapes' own.</summary>
    internal ShapeFeatures? Other { get; }

    internal Neighbour[][] Found { get; }

    internal string[] Targets => (Other ?? Features).Names;

    internal IEnumerable<string> Warnings => Features.Warnings.Union(Other?.Warnings ?? []);

    internal static Fin<LookAlikes> Of(ShapeFeatures features, int count = DefaultCount, Descriptors? archive = null) =>
        (long)features.Names.Length * count > MaxRows
            ? Error.New($"that is over {Wording.Grouped(MaxRows)} neighbours in all; lower `count`")
        : archive is not null ? features.Matching(archive).Map(other => new LookAlikes(features, other, count))
        : features.Names.Length < 2 ? Error.New("one shape has no neighbours; name an archive to search with `in=`")
        : new LookAlikes(features, null, count);
}
