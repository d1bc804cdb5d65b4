using static Zonal.Pipelines.Tests.Workspace;

namespace Zonal.Pipelines.Tests;

public sealed class GroupedTests : IDisposable
{
    private const string Groups = $"let groups = {Sites} |> groupBy kind\nlet fit = groups{Fitted}\n";
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_groups_fit_is_the_fit_of_its_rows_alone()
    {
        work.Run($"{Groups}fit |> save \"all\"\n{Sites} |> filter (kind = \"b\"){Fitted} |> save \"b\"").Ok();
        Assert.Equal(
            work.Query("from '@/b/coefficients.parquet'"),
            work.Query("select * exclude kind from '@/all/coefficients.parquet' where kind = 'b'")
        );
    }

    [Fact]
    public void Table_puts_the_groups_together_under_their_keys()
    {
        work.Run(Groups + "fit |> table summary |> select [kind, n] |> save \"t\"").Ok();
        Assert.Equal(["a,60", "b,40"], work.Query("from '@/t/rows.parquet'"));
    }

    [Theory]
    [InlineData("groups", "a,60", "b,40")]
    [InlineData(Sites, "a,100", "b,100")]
    public void Each_group_predicts_at_its_own_points_or_at_all_of_ungrouped_ones(string table, string first, string second)
    {
        work.Run($"{Groups}fit |> predict at=({table}{Directions}) |> save \"t\"").Ok();
        Assert.Equal([first, second], work.Query("select kind, count(*) from '@/t/predictions.parquet' group by 1 order by 1"));
    }

    [Fact]
    public void Points_of_a_group_that_has_no_fit_are_not_dropped_silently() =>
        work.Run(
                $"{Groups}{Sites} |> filter (kind = \"a\") |> groupBy kind{Fitted} |> predict at=(groups{Directions}) |> save \"t\""
            )
            .FailsWith("is in only one");

    [Fact]
    public void A_report_answers_for_each_group() =>
        Assert.Equal(2, work.Run(Groups + "report \"Kinds\" [fit]").Ok().Answers.Length);
}
