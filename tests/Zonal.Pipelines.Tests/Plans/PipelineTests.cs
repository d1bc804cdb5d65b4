using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class PipelineTests
{
    private const string Sites = "read \"a.csv\"";
    private const string SavedFit = "readFit \"out/fit\"";

    private static readonly Dictionary<string, IPipeline<object>> InCSharp = new()
    {
        ["circleDesign degree=3"] = Pipeline.CircleDesign(3),
        ["circleDesign degree=3 points=8"] = Pipeline.CircleDesign(3, points: 8),
        ["evenGrid x=[-1, 1, 9]"] = Pipeline.EvenGrid((-1, 1, 9)),
        ["evenGrid x=[-1, 1, 9] y=[0, 2, 5]"] = Pipeline.EvenGrid((-1, 1, 9), (0, 2, 5)),
        ["polynomialDesign degrees=[2]"] = Pipeline.PolynomialDesign([2]),
        ["polynomialDesign degrees=[2, 3] from=[0, 1] to=[4, 5]"] = Pipeline.PolynomialDesign([2, 3], [0, 1], [4, 5]),
        ["optimalDesign degree=4"] = Pipeline.OptimalDesignIn(new(), 4),
        ["optimalDesign degree=4 criterion=i points=30 south=-60 north=80 hidden=[0, 90] radius=40"] = Pipeline.OptimalDesignIn(
            new(-60, 80, new(Direction.North, 40)),
            4,
            DesignCriterion.I,
            points: 30
        ),
        [$"{Sites} |> orbitNormals |> optimalDesign degree=2 points=5 given=(design kind=gauss degree=2)"] = Pipeline
            .Read("a.csv")
            .OrbitNormals()
            .OptimalDesign(2, points: 5, given: Pipeline.Design(DesignKind.Gauss, 2)),
        [SavedFit] = Pipeline.ReadFit("out/fit"),
        [$"{SavedFit} |> coefficients complex=true"] = Pipeline.ReadFit("out/fit").ComplexCoefficients(),
        [$"{Sites} |> filter (a ** 2 <> b)"] = Pipeline
            .Read("a.csv")
            .Filter(Expr.Column("a").Power(2).NotEqualTo(Expr.Column("b"))),
    };

    public static TheoryData<string> Texts => [.. InCSharp.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void A_method_builds_the_same_plan_as_the_text(string text) =>
        Assert.Equal(Plan.Parse($"{text} |> save \"x\"").Ok(), Plan.Of(InCSharp[text].Save("x")));

    [Fact]
    public void Saving_coefficients_builds_the_same_plan_as_the_text() =>
        Assert.Equal(
            Plan.Parse($"{SavedFit} |> saveCoefficients \"f.txt\" normalisation=schmidt condonShortley=true").Ok(),
            Plan.Of(Pipeline.ReadFit("out/fit").SaveCoefficients("f.txt", new(Normalisation.Schmidt, CondonShortley: true)))
        );
}
