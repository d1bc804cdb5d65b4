using Zonal.Numerics;

namespace Zonal.Tests;

public class FlowTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_fold_merges_within_each_part_and_then_across_them(int threads)
    {
        var flow = new Flow<string>([.. Flow.Of(["a", "b", "c"]).Parts, .. Flow.Of(["d", "e"]).Parts]);
        var merged = Workers.Limited(
            threads,
            () =>
                flow.Fold(
                    "",
                    batch => batch,
                    (a, b) =>
                        a == "" ? b
                        : b == "" ? a
                        : $"({a}{b})"
                )
        );
        Assert.Equal("(((ab)c)(de))", merged.Ok());
    }

    [Fact]
    public void The_first_failure_in_order_ends_the_fold() =>
        Flow.Of(Enumerable.Range(0, 50))
            .Bind<int>(i => i >= 20 ? Error.New($"batch {i}.") : i)
            .Fold(0, i => i, (a, b) => a + b)
            .FailsWith("batch 20.");
}
