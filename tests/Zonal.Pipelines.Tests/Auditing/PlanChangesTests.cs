namespace Zonal.Pipelines.Tests;

public sealed class PlanChangesTests
{
    [Theory]
    [InlineData("filter (x > 1)", "filter (x > 1)", "^$")]
    [InlineData("filter (x > 1)", "filter (x > 2)", @"^filter: `\w+` changed from \(x > 1\) to \(x > 2\)$")]
    [InlineData("filter (x > 1)", "filter (y > 0) |> filter (x > 1)", @"^added: filter \(y > 0\)$")]
    [InlineData("derive y=(x) |> filter (x > 1)", "filter (x > 1)", @"^removed: derive y=\(x\)$")]
    [InlineData("derive y=(x) |> filter (x > 1)", "filter (x > 1) |> derive y=(x)", "`input` changed")]
    public void Only_the_step_that_was_edited_is_a_change(string old, string @new, string expected) =>
        Assert.Matches(expected, string.Join('\n', PlanChanges.Between(Chain(old), Chain(@new)).Changes));

    private static Plan Chain(string middle) => Plan.Parse($"read \"a.csv\" |> {middle} |> save \"t\"").Ok();
}
