namespace Zonal.Data;

/// <summary>A label as predicted from shape, with its cross-validated accuracy.</summary>
public sealed record Classification
{
    internal const int DefaultFolds = 10;
    internal const int MaxFolds = 1000;

    // A lower degree leaves out detail that may be only noise, but below this it leaves out the shape.
    private const int LeastDegree = 3;

    private Classification(
        ShapeFeatures[] offered,
        ShapeFeatures features,
        Categories label,
        Blocks blocks,
        Classifier classifier
    )
    {
        (Features, Label, Blocks, Classifier) = (features, label, blocks, classifier);
        Model = ShapeClassifier.Of(features, label, classifier.Rule);
        Confusion =
        [
            .. label
                .Members.Zip(classifier.Guesses, (actual, guess) => (Actual: actual, Predicted: guess.Class))
                .Where(pair => pair.Actual >= 0)
                .CountBy(pair => pair)
                .Select(cell => (cell.Key.Actual, cell.Key.Predicted, cell.Value))
                .Order(),
        ];
        var byActual = Confusion.ToLookup(cell => cell.Actual);
        Classes =
        [
            .. label.Classes.Select(
                (_, k) => (byActual[k].Sum(cell => cell.Count), byActual[k].Sum(cell => cell.Predicted == k ? cell.Count : 0))
            ),
        ];
        string[] copies = [.. Copies(offered[^1])];
        HasCopies = copies.Length > 0;
        Warnings = [.. features.Warnings, .. blocks.Warnings, .. LoneClasses(), .. copies];
    }

    /// <summary>Of the kind that the final model chose.</summary>
    internal ShapeFeatures Features { get; }

    /// <summary>Trained on all the shapes that have the label.</summary>
    internal ShapeClassifier Model { get; }

    internal Blocks Blocks { get; }

    /// <summary>The highest degree that the final model reads.</summary>
    internal int Degree =>
        Features.Axes is null ? Model.Rule.Columns.Max(column => Features.Meaning(column).Degree) : Features.Degree;

    public ImmutableArray<string> Warnings { get; }

    /// <summary>Whether some held-out shape had a near copy among those that its model learned from.</summary>
    internal bool HasCopies { get; }

    internal Categories Label { get; }

    internal Classifier Classifier { get; }

    /// <summary>The cells that are not zero.</summary>
    internal (int Actual, int Predicted, int Count)[] Confusion { get; }

    internal (int Count, int Correct)[] Classes { get; }

    internal int Labelled => Classes.Sum(each => each.Count);

    internal int Correct => Classes.Sum(each => each.Correct);

    /// <summary>The share of the labelled shapes that were classed correctly while they were held out.</summary>
    public double Accuracy => (double)Correct / Labelled;

    /// <summary>The accuracy of always naming the largest class.</summary>
    internal double Baseline => (double)Classes.Max(each => each.Count) / Labelled;

    /// <summary>Wilson's 95% interval, which treats blocks as independent, and the predictions within one as the same.</summary>
    internal (double Lower, double Upper) Interval
    {
        get
        {
            var effective =
                (double)Labelled
                * Labelled
                / Label.Known.CountBy(row => Blocks.Members[row]).Sum(block => (double)block.Value * block.Value);
            var weight = 1.959964 * 1.959964 / effective;
            var half = Math.Sqrt(weight * ((Accuracy * (1 - Accuracy)) + (weight / 4)));
            double End(int sign) => Math.Clamp((Accuracy + (weight / 2) + (sign * half)) / (1 + weight), 0, 1);
            return (End(-1), End(1));
        }
    }

    /// <summary>With <paramref name="choosesKind"/>, aligned shapes may be classed by their coefficients in place of the features given.</summary>
    internal static Fin<Classification> Of(
        ShapeFeatures features,
        string label,
        int folds = DefaultFolds,
        double? shrinkage = null,
        string? block = null,
        bool choosesKind = false
    ) =>
        from found in features.Labels.Find(label)
        let classes = found.Classes.Length
        from _ in Outcomes.Require(
            classes is >= 2 and <= Classifier.MaxClasses,
            $"a label needs from 2 to {Wording.Grouped(Classifier.MaxClasses)} different values among the shapes, and {Wording.Quoted(found.Name)} has {Wording.Grouped(classes)}"
        )
        from __ in Outcomes.Require(
            IsTractable(features),
            $"both the shapes and the features number over {Wording.Grouped(PrincipalAxes.MaxRank)}; lower the degree"
        )
        from blocks in Blocks.Of(features, block, [.. found.Known])
        let offered = choosesKind ? WithCoefficients(features) : [features]
        let sets = offered.SelectMany(Sets, (kind, set) => (Kind: kind, Set: set)).ToArray()
        let classifier = Classifier.Of(
            [.. sets.Select(each => each.Set)],
            new(found.Members, blocks.Members),
            classes,
            folds,
            shrinkage
        )
        select new Classification(offered, sets[classifier.Set].Kind, found, blocks, classifier);

    private static bool IsTractable(ShapeFeatures features) =>
        Math.Min(features.Rows.Rows, features.Rows.Columns) <= PrincipalAxes.MaxRank;

    // Amplitudes are the same for a shape and its mirror image. Shells have nothing else.
    private static ShapeFeatures[] WithCoefficients(ShapeFeatures features) =>
        features is { Axes: null, Kind: FeatureKind.Spectrum, Source.Source.IsPosed: true }
        && !ShapeFeatures
            .Of(features.Source, new() { Features = FeatureKind.Coefficients, Size = features.HasSize })
            .Fails(out var coefficients, out _)
        && IsTractable(coefficients)
            ? [features, coefficients]
            : [features];

    // All the degrees, the lower half, and the lowest quarter.
    private static IEnumerable<FeatureSet> Sets(ShapeFeatures features) =>
        features.Axes is not null
            ? [FeatureSet.Of(features.Rows)]
            : from divisor in ImmutableArray.Create(1, 2, 4)
              let degree = (features.Degree + divisor - 1) / divisor
              where divisor == 1 || degree >= LeastDegree
              select new FeatureSet(
                  features.Rows,
                  [.. Enumerable.Range(0, features.Rows.Columns).Where(column => features.Meaning(column).Degree <= degree)],
                  AreMagnitudes: features.Kind == FeatureKind.Spectrum
              );

    private IEnumerable<string> LoneClasses()
    {
        string[] alone =
        [
            .. Label
                .Known.GroupBy(row => Label.Members[row], row => Blocks.Members[row])
                .Where(rows => rows.Distinct().Count() == 1)
                .OrderBy(rows => rows.Key)
                .Select(rows => Label.Classes[rows.Key]),
        ];
        var unit = Blocks.Name is null ? "shape" : "block";
        return alone.Length == 0
            ? []
            :
            [
                $"a class of one {unit} cannot be predicted while that {unit} is held out, and counts as a miss; {Wording.Quoted(Label.Name)} has {alone.Length}: {Wording.Listed(alone, most: 5)}",
            ];
    }

    private IEnumerable<string> Copies(ShapeFeatures features)
    {
        int[] known = [.. Label.Known];
        var names = Array.ConvertAll(known, row => features.Names[row]);
        var copies = NearCopies.Across(
            FeatureRows.Take(features.Rows, known),
            names,
            Array.ConvertAll(known, row => Label.Members[row]),
            Array.ConvertAll(known, row => Classifier.Guesses[row].Fold)
        );
        return copies.Length == 0
            ? []
            :
            [
                $"at least {Wording.Counted(copies.Length, "shape")} had a near-identical one in another fold, such as {Wording.Quoted(names[copies[0].Row])} and {Wording.Quoted(names[copies[0].Copy])}; "
                    + "if they are scans of one specimen the accuracy is too high, so "
                    + Blocks.Advice,
            ];
    }
}
