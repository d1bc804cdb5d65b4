using Zonal.Data;

namespace Zonal.Pipelines;

[Listed(Topic.Shapes, 34)]
internal static class CompareStage
{
    public static readonly Parameter<string> By = Parameter
        .Column("by", "Needed for shapes. Text or booleans make groups, and numbers a regression. It may also be `size`.")
        .Optional();

    public static readonly Parameter<ImmutableArray<string>> Covariates = Parameter
        .Columns("covariates", "What else to allow for: labels, columns of the table `shapes`, or `size`.")
        .Optional();

    public static readonly Parameter<string> Block = Parameter
        .Column(
            "block",
            "The column of specimens. Their scans are averaged, and a label that varies within specimens is compared within them."
        )
        .Optional();

    public static readonly Parameter<int> Permutations = Parameter
        .Integer(
            "permutations",
            CompareOptions.LeastPermutations,
            CompareOptions.MaxPermutations,
            "The least p-value is 1 over one more than this."
        )
        .Default(CompareOptions.DefaultPermutations);

    public static readonly Parameter<int> Seed = Parameter
        .Integer("seed", 0, int.MaxValue, "The same seed gives the same permutations.")
        .Default(1);

    public static readonly Stage Declaration = Stage
        .Named("compare", "Tests whether samples of points differ, or shape differs with a label, and maps where.")
        .Explained(
            "For points it asks whether the samples share a mean, a spread and a distribution. "
                + "For shapes the tests permute residuals. After `align` there is a map on the mean surface, whose p-values are corrected by the permutation distribution of the maximum.",
            "readShapes \"scans/*.ply\" |> join (read \"labels.csv\") |> align |> harmonics degree=12 |> compare by=diagnosis covariates=[age, size]\n"
                + "read \"sites.csv\" |> groupBy unit |> directions declination=dec inclination=inc |> compare"
        )
        .With(By, Covariates, Block, Permutations, Seed)
        .Comparing(
            Kinds.ShapeComparison,
            (features, call) => ShapeComparison.Of(features, call.Get(By), OptionsOf(call)),
            prefersCoefficients: true
        )
        .With(ComparePoints.With, ComparePoints.Reversal)
        .Requiring(ComparePoints.Check)
        .Whole(typeof(Points), Kinds.SampleComparison, ComparePoints.Run);

    private static CompareOptions OptionsOf(Call call) =>
        new()
        {
            Covariates = call.Maybe(Covariates) ?? [],
            Block = call.Maybe(Block),
            Permutations = call.Get(Permutations),
            Seed = call.Get(Seed),
        };
}

public static partial class Pipeline
{
    public static IPipeline<ShapeComparison> Compare(
        this IPipeline<IComparedShapes> shapes,
        string by,
        CompareOptions? options = null,
        FeatureOptions? features = null
    ) =>
        shapes.Then<ShapeComparison>(
            CompareStage.Declaration,
            [
                CompareStage.By.Is(by),
                CompareStage.Covariates.Unless(options?.Covariates),
                CompareStage.Block.Maybe(options?.Block),
                CompareStage.Permutations.Maybe(options?.Permutations),
                CompareStage.Seed.Maybe(options?.Seed),
                .. FeatureParameters.Of(features),
            ]
        );
}
