using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>How shapes are tested against a label.</summary>
public sealed record CompareOptions
{
    internal const int DefaultPermutations = 999;
    internal const int LeastPermutations = 19;
    internal const int MaxPermutations = 999_999;

    /// <summary>Labels or columns of the shapes table to allow for, or `size`.</summary>
    public ImmutableArray<string> Covariates { get; init; } = [];

    /// <summary>A label that is the same for the shapes of one specimen.</summary>
    public string? Block { get; init; }

    public int Permutations { get; init; } = DefaultPermutations;

    public int Seed { get; init; } = 1;
}

/// <summary>The mean shape of a group, or at one value of a numeric label.</summary>
internal sealed record MeanShape(string Name, double Value, int? Count, double[] Row);

/// <summary>Two groups tested by themselves. The adjusted p-value is Holm's, over all the pairs.</summary>
internal sealed record GroupPair(string First, string Second, double Distance, PermutedF Test, double Adjusted = double.NaN);

/// <summary>Whether shape differs between groups or changes with a number, and where.</summary>
public sealed class ShapeComparison
{
    internal const double Level = 0.05;

    // With 28 pairs, 999 permutations can still give an adjusted p-value below the level.
    private const int MostGroupsPaired = 8;

    private ShapeComparison(
        ShapeFeatures features,
        ShapeModel model,
        ShapeVariable[] covariates,
        Blocks blocks,
        int[] complete,
        CompareOptions options
    )
    {
        (Features, Model, Blocks, Options, Covariates) = (
            features,
            model,
            blocks,
            options,
            [.. covariates.Select(each => each.Name)]
        );
        var test = TestOf(model);
        (Overall, var least) = test.Overall(model.Residuals);
        Map = features.Kind == FeatureKind.Coefficients ? DifferenceMap.Of(model, test, row => features.SurfaceAt(row)!) : null;
        Means = MeanShapes();
        Pairs = model.Label.Classes?.Length is > 2 and <= MostGroupsPaired ? Holm([.. Paired(covariates)]) : [];
        Warnings = [.. features.Warnings, .. blocks.Warnings, .. LeftOut(complete), .. Idle(covariates), .. Doubts(least)];
    }

    /// <summary>Of the test of the whole shape.</summary>
    public double PValue => Overall.PValue;

    public ImmutableArray<string> Warnings { get; }

    internal ShapeFeatures Features { get; }

    internal ShapeModel Model { get; }

    internal Blocks Blocks { get; }

    internal CompareOptions Options { get; }

    internal string[] Covariates { get; }

    internal PermutedF Overall { get; }

    /// <summary>Null for amplitudes, which have no surface.</summary>
    internal DifferenceMap? Map { get; }

    internal MeanShape[] Means { get; }

    internal GroupPair[] Pairs { get; }

    /// <summary>Whether shapes that look like scans of one specimen were counted as independent.</summary>
    internal bool HasCopies => Copies.Length > 0;

    /// <summary>The label's share of the variation that the covariates and blocks leave.</summary>
    internal double Explained => Model.Design.Explained(Model.Residuals);

    private (int Row, int Copy)[] Copies => field ??= FindCopies();

    internal static Fin<ShapeComparison> Of(ShapeFeatures features, string by, CompareOptions options) =>
        from _ in Outcomes.Require(
            options.Permutations is >= CompareOptions.LeastPermutations and <= CompareOptions.MaxPermutations,
            $"there must be from {CompareOptions.LeastPermutations} to {Wording.Grouped(CompareOptions.MaxPermutations)} permutations"
        )
        from label in ShapeVariable.Find(features, @by)
        from found in options.Covariates.Each(name => ShapeVariable.Find(features, name))
        let covariates = found.ToArray()
        let complete = Enumerable
            .Range(0, features.Names.Length)
            .Where(row => covariates.Append(label).All(each => !double.IsNaN(each.Values[row])))
            .ToArray()
        from __ in Outcomes.Require(
            complete.Length > 0,
            $"no shape has a value of {Wording.Listed(covariates.Prepend(label).Select(each => each.Name))}"
        )
        from blocks in Blocks.Of(features, options.Block, complete)
        from model in ShapeModel.Of(features.Rows, complete, label, covariates, blocks)
        select new ShapeComparison(features, model, covariates, blocks, complete, options);

    private static GroupPair[] Holm(GroupPair[] pairs)
    {
        double[] sorted = [.. pairs.Select(pair => pair.Test.PValue).Where(double.IsFinite).Order()];
        double Adjusted(double p) =>
            Math.Min(
                1,
                sorted
                    .TakeWhile(other => other <= p)
                    .Select((other, rank) => other * (sorted.Length - rank))
                    .DefaultIfEmpty(double.NaN)
                    .Max()
            );
        return Array.ConvertAll(pairs, pair => pair with { Adjusted = Adjusted(pair.Test.PValue) });
    }

    // Features are good to about ten digits of the shapes' size.
    private PermutationTest TestOf(ShapeModel model) =>
        new(
            model.Design,
            Options.Permutations,
            Options.Seed,
            Math.Max(1e-300, 1e-20 * Spans.SumOfSquares(Features.Axes?.Mean ?? model.Mean))
        );

    private MeanShape[] MeanShapes()
    {
        var classes = Model.Label.Classes;
        double[] values = classes is null ? [Model.Values.Min(), Model.Values.Max()] : [.. Enumerable.Range(0, classes.Length)];
        return
        [
            .. Model
                .MeansAt(values)
                .Select(
                    (row, k) =>
                        classes is null
                            ? new MeanShape(k == 0 ? "lowest" : "highest", values[k], null, row)
                            : new MeanShape(
                                classes[k],
                                double.NaN,
                                Model.Shapes.Count(shape => Model.Label.Values[shape] == k),
                                row
                            )
                ),
        ];
    }

    private IEnumerable<GroupPair> Paired(ShapeVariable[] covariates) =>
        from second in Enumerable.Range(0, Means.Length)
        from first in Enumerable.Range(0, second)
        orderby first, second
        let rows = Model.Shapes.Where(row => Model.Label.Values[row] == first || Model.Label.Values[row] == second).ToArray()
        select new GroupPair(
            Means[first].Name,
            Means[second].Name,
            Math.Sqrt(FeatureRows.SquaredDistance(Means[first].Row, Means[second].Row)),
            ShapeModel
                .Of(Features.Rows, rows, Model.Label, covariates, Blocks)
                .Match(model => TestOf(model).Overall(model.Residuals).Test, _ => new(double.NaN, double.NaN))
        );

    private IEnumerable<string> LeftOut(int[] complete) =>
        from cause in new[]
        {
            (
                Rows: Enumerable.Range(0, Features.Names.Length).Except(complete),
                Reason: $"{(Covariates.Length == 0 ? "the label" : "the label or a covariate")} is missing"
            ),
            (
                Rows: complete.Except(Model.Shapes),
                Reason: $"{Wording.Quoted(Model.Label.Name)} is compared within blocks, and their block has only one value of it"
            ),
        }
        let names = cause.Rows.Select(row => Features.Names[row]).ToArray()
        where names.Length > 0
        select $"{Wording.Counted(names.Length, "shape")} left out ({Wording.Listed(names, most: 3)}): {cause.Reason}";

    private IEnumerable<string> Idle(ShapeVariable[] covariates) =>
        from covariate in covariates
        let values = Array.ConvertAll(Model.Shapes, row => covariate.Values[row])
        where values.Max() - values.Min() <= 1e-12 * Math.Abs(values[0])
        select $"the covariate {Wording.Quoted(covariate.Name)} is the same for every shape, so nothing was allowed for; `size` is that before any scaling by `align`";

    private IEnumerable<string> Doubts(double least)
    {
        if (least > Level)
        {
            yield return $"there are too few different shapes or blocks for any p-value below about {Wording.Rounded(least, 1)}, so this test cannot find a difference";
        }
        if (HasCopies)
        {
            var shapes = Model.Shapes;
            yield return $"at least {Wording.Counted(Copies.Length, "shape")} had a near-identical one, such as {Wording.Quoted(Features.Names[shapes[Copies[0].Row]])} and {Wording.Quoted(Features.Names[shapes[Copies[0].Copy]])}; "
                + $"if they are scans of one specimen the p-values are too small, so {Blocks.Advice}";
        }
    }

    private (int Row, int Copy)[] FindCopies()
    {
        var shapes = Model.Shapes;
        return NearCopies.Across(
            FeatureRows.Take(Features.Rows, shapes),
            Array.ConvertAll(shapes, row => Features.Names[row]),
            Array.ConvertAll(shapes, row => Model.Label.Classes is null ? 0 : (int)Model.Label.Values[row]),
            Array.ConvertAll(shapes, row => Blocks.Members[row])
        );
    }
}
