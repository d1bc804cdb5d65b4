using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>The analyses of meshes in memory, as pure functions. Each does what the stage of its name does.</summary>
public static class ShapeAnalysis
{
    /// <summary>The labels are joined by their column `shape`. A mesh with no row is kept, and has no labels.</summary>
    public static Fin<Shapes> Archive(IEnumerable<(string Name, Mesh Mesh)> meshes, Table? labels = null)
    {
        var shapes = new Shapes([.. meshes.Select(each => new ShapeItem(each.Name, each.Name, () => Shape.Of(each.Mesh)))]);
        string[] repeated = [.. shapes.Items.CountBy(item => item.Name).Where(name => name.Value > 1).Select(name => name.Key)];
        return shapes.Items.IsEmpty ? Error.New("there are no meshes")
            : repeated.Length > 0
                ? Error.New($"each mesh needs a name of its own, and several are named {Wording.Listed(repeated, most: 3)}")
            : labels is null ? shapes
            : ShapeJoining.Join(shapes, labels, null, JoinKind.Left);
    }

    /// <summary>To the pose of the archive's mean. With <paramref name="reflect"/>, each shape that then fits better is mirrored.</summary>
    public static Fin<Shapes> Align(this Shapes shapes, bool unitSize = false, bool reflect = false) =>
        All(ShapePoses.Samples(shapes, Hands.Unknown).First(), (_, shape) => PoseSignature.Of(shape))
            .Map(signatures =>
                ShapePoses.Aligned(shapes, new(Procrustes.Mean(signatures, reflect), unitSize, reflect), Hands.Unknown)
            );

    /// <summary>It fails, and names the shape, where the stage would set one aside.</summary>
    public static Fin<Descriptors> Harmonics(
        this Shapes shapes,
        int degree,
        ShapeMethod method = ShapeMethod.Radial,
        int shells = Describer.DefaultShells
    ) =>
        from _ in Describer.Allows(degree)
        from __ in Within(shells, 1, Describer.MaxShells, nameof(shells))
        from items in All(shapes.Items, new Describer(degree, method, shells).Describe)
        select new Descriptors(shapes, items, []);

    public static Fin<Components> Pca(this Descriptors shapes, int? components = null, FeatureOptions? features = null) =>
        Within(components, 1, PrincipalAxes.MaxRank, nameof(components))
            .Bind(_ => Components.Of(shapes, features ?? new(), components));

    public static Fin<Clusters> Cluster(
        this IComparedShapes shapes,
        int? clusters = null,
        int seed = Simulation.DefaultSeed,
        FeatureOptions? features = null
    ) =>
        from _ in Within(clusters, 2, Partition.MaxClusters, nameof(clusters))
        from rows in Features(shapes, features)
        from result in Clusters.Of(rows, clusters, seed: seed)
        select result;

    public static Fin<Classification> Classify(
        this IComparedShapes shapes,
        string label,
        string? block = null,
        int folds = Classification.DefaultFolds,
        FeatureOptions? features = null
    ) =>
        from _ in Within(folds, 2, Classification.MaxFolds, nameof(folds))
        from rows in Features(shapes, features)
        from result in Classification.Of(rows, label, folds, block: block, choosesKind: features?.Features is null)
        select result;

    public static Fin<LookAlikes> Nearest(
        this IComparedShapes shapes,
        int count = LookAlikes.DefaultCount,
        Descriptors? archive = null,
        FeatureOptions? features = null
    ) =>
        from _ in Within(count, 1, LookAlikes.MaxCount, nameof(count))
        from rows in Features(shapes, features)
        from result in LookAlikes.Of(rows, count, archive)
        select result;

    public static Fin<ShapeComparison> Compare(
        this IComparedShapes shapes,
        string by,
        CompareOptions? options = null,
        FeatureOptions? features = null
    ) => Features(shapes, features, prefersCoefficients: true).Bind(rows => ShapeComparison.Of(rows, by, options ?? new()));

    /// <summary>The table `shapes`.</summary>
    public static Table ToTable(this Descriptors descriptors) => ShapeTables.Shapes(descriptors);

    /// <summary>The table `scores`.</summary>
    public static Table ToTable(this Components components) => ComponentTables.Scores(components);

    /// <summary>The table `clusters`.</summary>
    public static Table ToTable(this Clusters clusters) => GroupingTables.Members(clusters);

    /// <summary>The table `predictions`.</summary>
    public static Table ToTable(this Classification classification) => GroupingTables.Predictions(classification);

    /// <summary>The table `neighbours`.</summary>
    public static Table ToTable(this LookAlikes lookAlikes) => GroupingTables.Neighbours(lookAlikes);

    /// <summary>The table `tests`.</summary>
    public static Table ToTable(this ShapeComparison comparison) => ComparisonTables.Tests(comparison);

    /// <summary>The table `map`; null if amplitudes were compared.</summary>
    public static Table? MapTable(this ShapeComparison comparison) => ComparisonTables.Map(comparison);

    internal static Fin<ShapeFeatures> Features(
        IComparedShapes shapes,
        FeatureOptions? options,
        bool prefersCoefficients = false
    ) =>
        shapes switch
        {
            Descriptors descriptors => prefersCoefficients
                ? ShapeFeatures.Fullest(descriptors, options ?? new())
                : ShapeFeatures.Of(descriptors, options ?? new()),
            Components components when (options ?? new()) == new FeatureOptions() => components.Scores,
            Components => Error.New("after `pca` the features are its scores; give the options to `Pca`"),
            _ => Error.New("only descriptors and their principal components can be compared"),
        };

    private static Fin<ImmutableArray<T>> All<T>(ImmutableArray<ShapeItem> items, Func<string, Shape, Fin<T>> function) =>
        Workers
            .Map(
                items,
                item =>
                    item.Load()
                        .Bind(shape => function(item.Name, shape))
                        .Reworded(error => Error.New($"{Wording.Quoted(item.Name)}: {error.Message}"))
            )
            .Each(outcome => outcome);

    private static Fin<Unit> Within(int? value, int least, int most, string name) =>
        Outcomes.Require(!(value < least || value > most), $"`{name}` must be from {least} to {Wording.Grouped(most)}");
}
