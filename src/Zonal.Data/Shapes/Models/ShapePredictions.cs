using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal.Data;

/// <summary>What a model makes of some shapes. No shape's result depends on the others.</summary>
public sealed class ShapePredictions
{
    private const int MostNamed = 3;

    private ShapePredictions(TrainedShapeModel model, Descriptors described, ShapeLabels labels, ShapeFeatures? features)
    {
        (Model, Described, Labels) = (model, described, labels);
        if (features is null)
        {
            Novelty = [.. described.Items.Select(item => TrainedShapeModel.Residual(item.Facts) / model.ResidualLimit)];
            return;
        }
        Scores = model.Axes?.Scores(features.Rows);
        Probabilities = model.Classifier?.Rule.Probabilities(Scores ?? features.Rows);
        Nearest = model.Seen?.Nearest(features.Rows);
        Novelty = Spans.Generate(features.Rows.Rows, i => Nearest is null ? double.NaN : model.Seen!.Novelty(Nearest[i]));
        Warnings = features.Warnings;
    }

    /// <summary>The table `predictions`.</summary>
    public Table Rows => ShapePredictionTables.Predictions(this);

    /// <summary>The shapes that could not be read or described, and so have no row.</summary>
    public ImmutableArray<(string Path, string Reason)> SetAside =>
        [.. Described.Rejected.Select(item => (item.Path, item.Reason))];

    /// <summary>The names of the shapes that are unlike any that the model has seen.</summary>
    public ImmutableArray<string> Unusual => [.. Described.Items.Where((_, i) => Novelty[i] > 1).Select(item => item.Name)];

    internal TrainedShapeModel Model { get; }

    /// <summary>For an alignment alone they have facts, and no harmonics.</summary>
    internal Descriptors Described { get; }

    internal ShapeLabels Labels { get; }

    internal Matrix? Scores { get; }

    internal double[][]? Probabilities { get; }

    internal Neighbour[]? Nearest { get; }

    /// <summary>A shape's distance over the model's limit; NaN if the model has none.</summary>
    internal double[] Novelty { get; }

    internal IEnumerable<string> AllWarnings =>
        double.IsNaN(Novelty[0]) ? Warnings.Add("the model has too few different shapes to tell whether a new one is unusual")
        : Unusual.IsEmpty ? Warnings
        : Warnings.Add(
            $"{Wording.Counted(Unusual.Length, "shape")} unlike any that the model has seen ({Wording.Listed(Unusual, most: MostNamed)}): do not rely on what it makes of them; see `novelty`"
        );

    private ImmutableArray<string> Warnings { get; } = [];

    /// <param name="model">Its own alignment and harmonics are applied.</param>
    /// <param name="shapes">As they were read.</param>
    /// <param name="reflect">In place of the model's own choice.</param>
    /// <param name="each">Applies a function to every shape, or finds its results in a cache.</param>
    internal static Fin<ShapePredictions> Of(
        TrainedShapeModel model,
        Shapes shapes,
        Expr? reflect,
        Func<ImmutableArray<ShapeItem>, Func<ShapeItem, Fin<Descriptor>>, Fin<Fin<Descriptor>[]>> each
    ) =>
        from posed in Posed(model, shapes, reflect)
        from outcomes in each(posed.Items, Describing(model.Recipe))
        let described = Descriptors.Of(posed, outcomes)
        from _ in Outcomes.Require(!described.Items.IsEmpty, () => ShapePoses.NoneLeft(described.Rejected))
        from labels in ShapeLabels.Of(described)
        from result in model.Recipe is null
            ? new ShapePredictions(model, described, labels, null)
            : ShapeFeatures
                .Of(described, model.Recipe.Options)
                .Map(features => new ShapePredictions(model, described, labels, features))
        select result;

    private static Fin<Shapes> Posed(TrainedShapeModel model, Shapes shapes, Expr? reflect) =>
        from _ in Outcomes.Require(
            !(
                model.Recipe is { HasSize: true }
                && model.Alignment is not { UnitSize: true }
                && shapes.Alignment is { UnitSize: true }
            ),
            "the model uses size, which `align unitSize=true` has removed from these shapes; give them as they were read"
        )
        from __ in Outcomes.Require(
            model.Alignment is not null || reflect is null,
            "the model's shapes were not aligned, so `reflect` has no hand to go by; leave it out"
        )
        from hands in Hands.Of(shapes, reflect)
        select model.Alignment is null
            ? shapes with
            {
                IsPosed = false,
            }
            : ShapePoses.Aligned(shapes, ShapePoses.Inherited(model.Alignment, unitSize: false, reflect), hands);

    private static Func<ShapeItem, Fin<Descriptor>> Describing(FeatureRecipe? recipe)
    {
        if (recipe is null)
        {
            return item =>
                item.Load()
                    .Map(shape =>
                        Descriptor.Of(
                            item.Name,
                            shape,
                            null,
                            [
                                [0],
                            ]
                        )
                    );
        }
        var describer = new Describer(recipe.Degree, recipe.Method, recipe.Shells);
        return item => item.Load().Bind(shape => describer.Describe(item.Name, shape));
    }
}
