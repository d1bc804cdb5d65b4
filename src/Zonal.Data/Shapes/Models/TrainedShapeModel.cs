namespace Zonal.Data;

/// <summary>How a model's shapes became rows of numbers.</summary>
internal sealed record FeatureRecipe(ShapeMethod Method, int Degree, int Shells, FeatureKind Kind, bool HasSize)
{
    public FeatureOptions Options => new() { Features = Kind, Size = HasSize };

    public int Count =>
        Kind == FeatureKind.Spectrum
            ? Shells * (Degree + 1)
            : (Method == ShapeMethod.Surface ? 3 : 1) * Numerics.Harmonics.HarmonicIndex.Count(Degree);

    /// <summary>`Shells` is 1 for the other methods.</summary>
    public static FeatureRecipe Of(ShapeFeatures features) =>
        new(features.Method, features.Degree, features.Source.Items[0].Amplitudes.Length, features.Kind, features.HasSize);
}

/// <summary>An alignment, principal components or a classifier, with all that is needed to apply it to new shapes.</summary>
public sealed record TrainedShapeModel : IPoseReference
{
    // The faces of a coarse mesh alone leave a residual of about half this.
    private const double LeastResidualLimit = 0.02;

    // Two shapes are equally far from their mean, which says nothing of a third.
    private const int FewestForResidualLimit = 3;

    internal TrainedShapeModel(int count) => Count = count;

    /// <summary>How many shapes it was made from.</summary>
    public int Count { get; }

    /// <summary>Null if its shapes were not aligned.</summary>
    internal Alignment? Alignment { get; init; }

    /// <summary>For an alignment alone: the `pose_residual` past which a shape is unusual, or NaN if there were too few shapes.</summary>
    internal double ResidualLimit { get; init; } = double.NaN;

    /// <summary>Null for an alignment alone.</summary>
    internal FeatureRecipe? Recipe { get; init; }

    /// <summary>Set for components, and for a classifier of their scores.</summary>
    internal PrincipalAxes? Axes { get; init; }

    internal ShapeClassifier? Classifier { get; init; }

    internal SeenRows? Seen { get; init; }

    /// <summary>Completes "the model is".</summary>
    internal string Description =>
        (
            Classifier is not null ? $"a classifier of {Classifier.Label}"
            : Axes is not null ? $"a set of {Wording.Counted(Axes.Count, "principal component")}"
            : "an alignment"
        ) + $" from {Wording.Counted(Count, "shape")}";

    /// <summary>Null unless the shapes were aligned.</summary>
    internal static TrainedShapeModel? Of(Shapes shapes) =>
        shapes.Alignment is null ? null : Of(shapes.Alignment, ShapeSurvey.Of(shapes).Rows.Select(row => row.Facts));

    internal static TrainedShapeModel? Of(Descriptors descriptors) =>
        descriptors.Source.Alignment is { } alignment ? Of(alignment, descriptors.Items.Select(item => item.Facts)) : null;

    internal static TrainedShapeModel Of(Components components) => Of(components.Scores, null);

    internal static TrainedShapeModel Of(Classification classification) =>
        Of(classification.Features, classification.Blocks.Members, [.. classification.Label.Known]) with
        {
            Classifier = classification.Model,
        };

    internal static double Residual(ImmutableArray<ShapeFact> facts) => facts.First(fact => fact.Name == "pose_residual").Value;

    private static TrainedShapeModel Of(Alignment alignment, IEnumerable<ImmutableArray<ShapeFact>> shapes)
    {
        double[] residuals = [.. shapes.Select(Residual)];

        // A shape is nearer to a mean that it is part of than a new one would be.
        var optimism = Math.Sqrt((residuals.Length + 1.0) / (residuals.Length - 1));
        return new(residuals.Length)
        {
            Alignment = alignment,
            ResidualLimit =
                residuals.Length < FewestForResidualLimit
                    ? double.NaN
                    : Math.Max(LeastResidualLimit, optimism * SeenRows.LimitOf(residuals)),
        };
    }

    // A classifier has not learned from the shapes that lack its label, so they do not count as seen.
    private static TrainedShapeModel Of(ShapeFeatures features, int[]? blocks, int[]? used = null)
    {
        var (recipe, rows) = (FeatureRecipe.Of(features), used ?? [.. Enumerable.Range(0, features.Names.Length)]);
        var unprojected = features.Axes is null ? features : ShapeFeatures.Of(features.Source, recipe.Options).ThrowIfFail();
        return new(rows.Length)
        {
            Alignment = features.Source.Source.Alignment,
            Recipe = recipe,
            Axes = features.Axes,
            Seen = SeenRows.Of(
                FeatureRows.Take(unprojected.Rows, rows),
                Array.ConvertAll(rows, row => features.Names[row]),
                blocks is null ? null : Array.ConvertAll(rows, row => blocks[row])
            ),
        };
    }
}
