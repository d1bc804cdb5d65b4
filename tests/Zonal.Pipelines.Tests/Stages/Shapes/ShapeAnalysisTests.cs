using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Pipelines.Tests;

public class ShapeAnalysisTests
{
    private static readonly string[] Names = Spans.Generate(16, i => $"{(i % 2 == 0 ? "plain" : "bumpy")}{i}");

    private static readonly Lazy<Descriptors> Described = new(() =>
        ShapeAnalysis
            .Archive(
                Names.Select(
                    (name, i) =>
                        (name, Bodies.Individual(new((ulong)i + 1), bump: 0.3 * (i % 2), resolution: 6).Turned(Bodies.Turn(i)))
                ),
                Table.Of(Column.Of("shape", Names), Column.Of("kind", Names.Select(name => name[..5])))
            )
            .Bind(shapes => shapes.Align())
            .Bind(shapes => shapes.Harmonics(6))
            .Ok()
    );

    [Fact]
    public void Every_analysis_finds_two_kinds_among_turned_meshes()
    {
        var shapes = Described.Value;
        var components = shapes.Pca().Ok();
        void Follow<T>(IEnumerable<T> values) =>
            Assert.Equal(Names.Select((_, i) => i % 2 == 0), values.Select(value => Equals(value, values.First())));
        Follow(components.ToTable().Numbers("pc1").Ok().Select(Math.Sign));
        Follow(components.Cluster(2).Ok().ToTable().Numbers("cluster").Ok());
        Follow(shapes.Nearest(1).Ok().ToTable().Texts("neighbour").Ok().Select(name => name![..5]));
        Assert.Equal(1, shapes.Classify("kind").Ok().Accuracy);
        Assert.InRange(shapes.Compare("kind").Ok().PValue, 0, 0.01);
    }

    [Fact]
    public void With_shuffled_labels_a_comparison_rejects_at_its_level()
    {
        const int Runs = 400;
        var features = ShapeAnalysis.Features(Described.Value, null).Ok();
        bool Rejects(int run)
        {
            var random = new SplitMix(SplitMix.Scramble((ulong)run + 1));
            var labels = new ShapeLabels([Column.Of("kind", Names.Select(name => name[..5]).OrderBy(_ => random.Uniform()))]);
            return ShapeComparison
                    .Of(
                        features with
                        {
                            Labels = labels,
                        },
                        "kind",
                        new()
                        {
                            Covariates = ["size"],
                            Permutations = 99,
                            Seed = run,
                        }
                    )
                    .Ok()
                    .PValue <= 0.05;
        }
        Assert.InRange(Enumerable.Range(0, Runs).Count(Rejects), 0.02 * Runs, 0.09 * Runs);
    }

    [Fact]
    public void A_mesh_that_cannot_be_described_is_named() =>
        ShapeAnalysis
            .Archive([("ring", Bodies.Box(3, 3, 1, (1, 1, 0)))])
            .Bind(shapes => shapes.Harmonics(4))
            .FailsWith("`ring`: ");

    [Fact]
    public void Arguments_out_of_range_are_failures()
    {
        Described.Value.Nearest(0).FailsWith("`count` must be from 1");
        Described.Value.Compare("kind", new() { Permutations = 0 }).FailsWith("from 19");
        ShapeAnalysis.Archive([("a", Bodies.Box(1, 1, 1)), ("a", Bodies.Box(1, 1, 2))]).FailsWith("a name of its own");
    }
}
