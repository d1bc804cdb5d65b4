namespace Zonal.Pipelines.Tests;

public sealed class OptimalDesignStageTests : IDisposable
{
    private const string Sites = Workspace.Sites + Workspace.Directions;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Runs_added_in_a_band_are_saved_without_the_given_points()
    {
        workspace.Run($"let old = {Sites}\noptimalDesign degree=2 criterion=i north=-40 given=old points=7 |> save \"d\"").Ok();
        Assert.Equal(
            ["7,0"],
            workspace.Query("select sum(runs)::int, (count(*) filter (lat > -39.999))::int from '@/d/points.parquet'")
        );
    }

    [Theory]
    [InlineData(Sites + " |> optimalDesign degree=1 north=10", "not both")]
    [InlineData("optimalDesign degree=1 radius=10", "both `hidden` and `radius`")]
    [InlineData("optimalDesign degree=1 south=20 north=10", "the region is empty")]
    public void A_region_that_makes_no_sense_is_refused(string pipeline, string message) =>
        workspace.Run(pipeline + " |> save \"d\"").FailsWith(message);
}
