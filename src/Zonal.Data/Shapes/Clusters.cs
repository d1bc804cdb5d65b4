namespace Zonal.Data;

/// <summary>An archive's shapes, in groups that were found from the shapes alone.</summary>
public sealed record Clusters
{
    private Clusters(ShapeFeatures features, Partition[] candidates, Categories? label) =>
        (Features, Candidates, Chosen, Label) = (features, candidates, candidates.MaxBy(each => each.Silhouette)!, label);

    internal ShapeFeatures Features { get; }

    internal Partition[] Candidates { get; }

    internal Partition Chosen { get; }

    internal Categories? Label { get; }

    internal double Agreement => Label is null ? double.NaN : Chosen.Agreement(Label.Members);

    /// <summary>The clusters as a label, numbered from 1.</summary>
    internal Categories Groups => new("cluster", [.. Enumerable.Range(1, Chosen.Count).Select(k => Wording.Grouped(k))], Chosen.Members);

    internal static Fin<Clusters> Of(ShapeFeatures features, int? count = null, string? label = null, int seed = 0) =>
        from named in (label is null ? [] : new[] { label }).Each(features.Labels.Find)
        from candidates in Partition.Candidates(features.Rows, count, seed)
        select new Clusters(features, candidates, named.FirstOrDefault());
}
