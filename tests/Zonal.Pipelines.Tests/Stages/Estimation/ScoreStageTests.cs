namespace Zonal.Pipelines.Tests;

public sealed class ScoreStageTests : IDisposable
{
    private const string Steps = " |> bin rings=6 sectors=8 |> decompose |> kernelDensity bandwidth=30";

    private readonly Workspace workspace = new();

    [Fact]
    public void A_fold_scores_what_the_same_steps_predict_from_the_other_rows()
    {
        workspace
            .Run(
                $"""
                let held = {Workspace.Sites} |> filter (id >= 60 and id % 2 == 1){Workspace.Directions}
                {Workspace.Sites} |> filter (id >= 60 and id % 2 == 0){Workspace.Directions}{Steps} |> predict at=held |> save "direct"
                {Workspace.Sites} |> groupBy kind{Workspace.Directions}{Steps} |> score folds=2 |> save "scores"
                """
            )
            .Ok();
        Assert.Equal(
            workspace.Query("select count(*), round(avg(ln(estimate)), 10) from '@/direct/predictions.parquet'"),
            workspace.Query("select n, round(score, 10) from '@/scores/folds.parquet' where kind = 'b' and fold = 0")
        );
    }

    [Fact]
    public void The_report_says_which_estimator_predicts_better()
    {
        workspace
            .Run(
                $"""
                let points = {Workspace.Sites}{Workspace.Directions} value=lat
                let flat = points |> harmonics degree=0
                let scores = points |> harmonics degree=1 |> score against=[flat]
                report "Scores" [scores]
                """
            )
            .Ok();
        Assert.Contains(
            "harmonics degree=1 predicts better than harmonics degree=0",
            File.ReadAllText(workspace.Files["out/report.html"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Fits_of_different_points_are_refused() =>
        workspace
            .Run(
                $"""
                let other = {Workspace.Sites} |> filter (id < 50){Workspace.Directions} |> kernelDensity
                {Workspace.Sites}{Workspace.Directions} |> kernelDensity |> score against=[other] |> save "scores"
                """
            )
            .FailsWith("same points");

    public void Dispose() => workspace.Dispose();
}
