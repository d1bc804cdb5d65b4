namespace Zonal.Data;

/// <summary>A label as predicted from shape, with its cross-validated accuracy.</summary>
public sealed record Classification
{
    internal const int DefaultFolds = 10;

    private Classification(ShapeFeatures features, Categories label, Classifier classifier)
    {
        (Features, Label, Classifier) = (features, label, classifier);
        Confusion =
        [
            .. label.Members.Zip(classifier.Guesses, (actual, guess) => (Actual: actual, Predicted: guess.Class))
                .Where(pair => pair.Actual >= 0)
                .CountBy(pair => pair)
                .Select(cell => (cell.Key.Actual, cell.Key.Predicted, cell.Value))
                .Order(),
        ];
        var byActual = Confusion.ToLookup(cell => cell.Actual);
        Classes =
        [
            .. label.Classes.Select((_, k) => (byActual[k].Sum(cell => cell.Count), byActual[k].Sum(cell => cell.Predicted == k ? cell.Count : 0))),
        ];
    }

    internal ShapeFeatures Features { get; }

    internal Categories Label { get; }

    internal Classifier Classifier { get; }

    /// <summary>The cells that are not zero.</summary>
    internal (int Actual, int Predicted, int Count)[] Confusion { get; }

    internal (int Count, int Correct)[] Classes { get; }

    internal int Labelled => Classes.Sum(each => each.Count);

    internal int Correct => Classes.Sum(each => each.Correct);

    internal double Accuracy => (double)Correct / Labelled;

    /// <summary>The accuracy of always naming the largest class.</summary>
    internal double Baseline => (double)Classes.Max(each => each.Count) / Labelled;

    /// <summary>Wilson's 95% interval, which treats the predictions as independent.</summary>
    internal (double Lower, double Upper) Interval
    {
        get
        {
            var weight = 1.959964 * 1.959964 / Labelled;
            var half = Math.Sqrt(weight * ((Accuracy * (1 - Accuracy)) + (weight / 4)));
            double End(int sign) => Math.Clamp((Accuracy + (weight / 2) + (sign * half)) / (1 + weight), 0, 1);
            return (End(-1), End(1));
        }
    }

    internal IEnumerable<string> Warnings =>
        Label.Classes.Where((_, k) => Classes[k].Count == 1).ToArray() is { Length: > 0 } alone
            ? Features.Warnings.Add(
                $"a class of one shape cannot be predicted while that shape is held out, and counts as a miss; {Wording.Quoted(Label.Name)} has {alone.Length}: {Wording.Listed(alone, most: 5)}"
            )
            : Features.Warnings;

    internal static Fin<Classification> Of(ShapeFeatures features, string label, int folds = DefaultFolds, double? shrinkage = null) =>
        from found in features.Labels.Find(label)
        let classes = found.Classes.Length
        from _ in Outcomes.Require(
            classes is >= 2 and <= Classifier.MaxClasses,
            $"a label needs from 2 to {Wording.Grouped(Classifier.MaxClasses)} different values among the shapes, and {Wording.Quoted(found.Name)} has {Wording.Grouped(classes)}"
        )
        from __ in Outcomes.Require(
            Math.Min(features.Rows.Rows, features.Rows.Columns) <= PrincipalAxes.MaxRank,
            $"both the shapes and the features number over {Wording.Grouped(PrincipalAxes.MaxRank)}; lower the degree"
        )
        select new Classification(features, found, Classifier.Of(features.Rows, found.Members, classes, folds, shrinkage));
}
