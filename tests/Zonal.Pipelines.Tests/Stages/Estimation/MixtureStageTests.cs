namespace Zonal.Pipelines.Tests;

public sealed class MixtureStageTests : IDisposable
{
    private const string Joints = "read \"joints.csv\" |> derive half=(row() % 2) |> directions strike=strike dip=dip keep=[half]";

    private readonly Workspace work = new();

    public MixtureStageTests() =>
        File.Copy(Repository.File("tests/Zonal.Pipelines.Tests/Stages/Estimation/joints.csv"), work.Files["joints.csv"]);

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("cluster")]
    [InlineData("mixture family=bingham")]
    [InlineData("mixture family=fisher components=3")]
    [InlineData("mixture family=kent")]
    public void Three_joint_sets_are_separated(string stage)
    {
        work.Run($"{Joints} |> {stage} |> save \"c\"").Ok();
        Assert.Equal(["25", "20", "15"], work.Query("select n from '@/c/sets.parquet' order by \"set\""));
        Assert.Equal(["25", "20", "15"], work.Query("select count(half) from '@/c/members.parquet' group by \"set\" order by \"set\""));
    }

    [Fact]
    public void A_fit_from_the_cache_has_its_members_and_one_from_a_file_predicts_them()
    {
        work.Run($"{Joints} |> mixture |> save \"first\"").Ok();
        work.Run($"{Joints} |> mixture |> save \"second\"").Ok();
        var (members, sets) = (work.Query("select \"set\", probability from '@/second/members.parquet'"), work.Query("from '@/second/sets.parquet'"));
        File.Copy(work.Files["out/second/model.parquet"], work.Files["model.parquet"]);

        work.Run($"let fit = readFit \"model.parquet\"\nfit |> predict at=({Joints}) |> save \"p\"\nfit |> save \"again\"").Ok();

        Assert.Equal(60, members.Length);
        Assert.Equal(members, work.Query("select \"set\", probability from '@/p/predictions.parquet'"));
        Assert.Equal(sets, work.Query("from '@/again/sets.parquet'"));
    }

    [Fact]
    public void Each_group_keeps_its_own_members()
    {
        work.Run($"{Workspace.Sites} |> groupBy kind{Workspace.Directions} |> mixture components=1 |> save \"m\"").Ok();
        Assert.Equal(["a,60", "b,40"], work.Query("select kind, count(*) from '@/m/members.parquet' group by kind order by kind"));
    }

    [Fact]
    public void A_mixture_is_scored_simulated_and_reported()
    {
        var manifest = work.Run($"let fit = {Joints} |> mixture family=watson\nreport \"t\" [fit, fit |> score, fit |> simulate n=300 |> mixture family=watson]").Ok();
        Assert.Contains("3 sets among 60", manifest.Answers[0], StringComparison.Ordinal);
        Assert.Contains("3 sets among 300", manifest.Answers[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void The_options_of_shapes_are_refused_on_points() =>
        work.Run($"{Joints} |> cluster label=half |> save \"c\"").FailsWith("for shapes");
}
