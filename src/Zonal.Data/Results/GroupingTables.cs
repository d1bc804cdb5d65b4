namespace Zonal.Data;

/// <summary>Clusters, classes and neighbours of shapes as flat tables. Clusters, folds and ranks are numbered from 1.</summary>
internal static class GroupingTables
{
    public static Table Summary(Clusters clusters) =>
        Table.Of(
            Column.Of("n", [clusters.Features.Names.Length]),
            Column.Of("clusters", [clusters.Chosen.Count]),
            Column.Of("silhouette", [clusters.Chosen.Silhouette]),
            Column.Of("adjusted_rand", [clusters.Agreement])
        );

    public static Table Members(Clusters clusters) =>
        clusters.Features.Labels.After(
            Column.Of("shape", clusters.Features.Names),
            Column.Of("cluster", clusters.Chosen.Members.Select(member => member + 1)),
            Column.Of("silhouette", clusters.Chosen.Silhouettes),
            Column.Of("distance", clusters.Chosen.Distances)
        );

    public static Table Sizes(Clusters clusters)
    {
        var chosen = clusters.Chosen;
        var groups = Enumerable
            .Range(0, chosen.Members.Length)
            .GroupBy(i => chosen.Members[i])
            .OrderBy(group => group.Key)
            .ToArray();
        return Table.Of(
            Column.Of("cluster", groups.Select(group => group.Key + 1)),
            Column.Of("count", groups.Select(group => group.Count())),
            Column.Of("silhouette", groups.Select(group => group.Average(i => chosen.Silhouettes[i]))),
            Column.Of("typical", groups.Select(group => clusters.Features.Names[group.MinBy(i => chosen.Distances[i])]))
        );
    }

    public static Table Candidates(Clusters clusters) =>
        Table.Of(
            Column.Of("clusters", clusters.Candidates.Select(each => each.Count)),
            Column.Of("silhouette", clusters.Candidates.Select(each => each.Silhouette)),
            Column.Of("within_squares", clusters.Candidates.Select(each => Numerics.Spans.SumOfSquares(each.Distances)))
        );

    public static Table? Agreement(Clusters clusters) =>
        clusters.Label is { } label
        && clusters
            .Chosen.Members.Zip(label.Members, (cluster, member) => (Cluster: cluster, Class: member))
            .CountBy(pair => pair)
            .OrderBy(cell => cell.Key)
            .ToArray()
            is var cells
            ? Table.Of(
                Column.Of("cluster", cells.Select(cell => cell.Key.Cluster + 1)),
                Column.Of("label", cells.Select(cell => label[cell.Key.Class])),
                Column.Of("count", cells.Select(cell => cell.Value))
            )
            : null;

    public static Table Summary(Classification result) =>
        Table.Of(
            Column.Of("label", [result.Label.Name]),
            Column.Of("n", [result.Labelled]),
            Column.Of("unlabelled", [result.Features.Names.Length - result.Labelled]),
            Column.Of("classes", [result.Classes.Length]),
            Column.Of("folds", [result.Classifier.Folds]),
            Column.Of("accuracy", [result.Accuracy]),
            Column.Of("lower", [result.Interval.Lower]),
            Column.Of("upper", [result.Interval.Upper]),
            Column.Of("baseline", [result.Baseline]),
            Column.Of("balanced_accuracy", [result.Classes.Average(each => (double)each.Correct / each.Count)]),
            Column.Of("shrinkage", [result.Model.Rule.Discriminant.Shrinkage]),
            Column.Of("standardised", new bool?[] { result.Model.Rule.Discriminant.IsStandardised }),
            Column.Of("features", [result.Features.Axes is null ? result.Model.Kind.ToString().ToLowerInvariant() : "scores"]),
            Column.Of("degree", [result.Degree]),
            Column.Of("transform", [result.Model.Rule.Transform.ToString().ToLowerInvariant()]),
            Column.Of("blocks", [result.Blocks.Count])
        );

    public static Table Confusion(Classification result) =>
        Table.Of(
            Column.Of("actual", result.Confusion.Select(cell => result.Label[cell.Actual])),
            Column.Of("predicted", result.Confusion.Select(cell => result.Label[cell.Predicted])),
            Column.Of("count", result.Confusion.Select(cell => cell.Count))
        );

    public static Table Predictions(Classification result) =>
        Table.Of(
            Column.Of("shape", result.Features.Names),
            Column.Of("actual", result.Label.Members.Select(member => result.Label[member])),
            Column.Of("predicted", result.Classifier.Guesses.Select(guess => result.Label[guess.Class])),
            Column.Of("probability", result.Classifier.Guesses.Select(guess => guess.Probability)),
            Column.Of("fold", result.Classifier.Guesses.Select(guess => guess.Fold < 0 ? null : (long?)guess.Fold + 1))
        );

    public static Table Neighbours(LookAlikes result) =>
        Table.Of(
            Column.Of("shape", result.Found.SelectMany((found, i) => found.Select(_ => result.Features.Names[i]))),
            Column.Of("rank", result.Found.SelectMany(found => Enumerable.Range(1, found.Length))),
            Column.Of("neighbour", result.Found.SelectMany(found => found.Select(each => result.Targets[each.Target]))),
            Column.Of("distance", result.Found.SelectMany(found => found.Select(each => each.Distance)))
        );
}
