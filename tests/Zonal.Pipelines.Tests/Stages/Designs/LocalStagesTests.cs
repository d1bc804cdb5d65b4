namespace Zonal.Pipelines.Tests;

public sealed class LocalStagesTests : IDisposable
{
    private const string Points = Workspace.Sites + Workspace.Directions;

    private readonly Workspace workspace = new();

    [Fact]
    public void A_plane_is_estimated_exactly_at_given_sites()
    {
        workspace
            .Run(
                """
                let wanted = evenGrid x=[0.1, 0.3, 2] y=[0.5, 0.7, 2]
                let fit = evenGrid x=[0, 1, 6] y=[0, 1, 6] |> derive v=(x + 10 * y) |> localRegression columns=[x, y] value=v span=0.5 at=wanted
                fit |> save "fit"
                report "Plane" [fit]
                """
            )
            .Ok();
        Assert.Equal(["5.1", "5.3", "7.1", "7.3"], workspace.Query("select round(estimate, 9) from '@/fit/predictions.parquet'"));
    }

    [Fact]
    public void On_the_sphere_a_design_serves_as_the_points_of_predict()
    {
        workspace
            .Run(
                $"""
                let plan = {Points} |> localDesign span=70 points=200
                plan |> save "plan"
                {Workspace.Sites} |> derive v=(5){Workspace.Directions} value=v |> localRegression span=70 |> predict at=plan |> save "at"
                report "Sphere" [plan]
                """
            )
            .Ok();
        Assert.Equal(
            ["200,5,5"],
            workspace.Query(
                "select sum(runs)::int, round(min(estimate), 9), round(max(estimate), 9) from '@/plan/points.parquet' join '@/at/predictions.parquet' using (x, y, z)"
            )
        );
    }

    [Theory]
    [InlineData(Workspace.Sites + " |> localRegression columns=[lon]", "needs `value=`")]
    [InlineData(Workspace.Sites + " |> localRegression columns=[lon] value=id weight=lat", "-39.5 is not a weight")]
    [InlineData(Workspace.Sites + " |> localRegression columns=[lon] value=id span=1 df=3", "leave out one")]
    [InlineData(Points + " |> localRegression span=30", "needs values")]
    [InlineData(Points + " |> localDesign", "needs `span=` or `df=`")]
    [InlineData("evenGrid x=[0, 1, 50] y=[0, 1, 50] |> localDesign columns=[x, y] span=1", "at most 2,000 rows")]
    public void Bad_input_is_refused_with_the_fix(string steps, string message) =>
        workspace.Run($"{steps} |> save \"x\"").FailsWith(message);

    public void Dispose() => workspace.Dispose();
}
