using Zonal.Pipelines;

namespace Zonal.Cli.Tests;

public sealed class HistoryCommandTests : AuditTests
{
    [Fact]
    public void A_failed_run_is_listed_with_its_error()
    {
        File.Delete(Files["a.csv"]);
        Fails(1, Run(Pipeline));
        Assert.Matches(
            "^.*done +1 output .*json\n.*failed +read: no file `a.csv`.*\n$",
            Succeeds(Zonal("history", Files["out"]))
        );
    }

    [Fact]
    public void Half_a_line_is_reported_and_costs_no_other_run()
    {
        File.AppendAllText(History.LogOf(Files["out"]), "{\"format_ver");
        Succeeds(Run(Pipeline));
        var result = Zonal("history", Files["out"]);
        Assert.Equal(2, Succeeds(result).Count(character => character == '\n'));
        Assert.Contains("line 2 is cut short", result.Errors);
    }

    [Fact]
    public void Runs_that_end_at_once_each_get_a_line()
    {
        Parallel.For(0, 40, i => History.Append(Files["busy"], $"{i}", DateTimeOffset.UnixEpoch, 0, Error.New("no")).Ok());
        Assert.Equal(40, History.Read(Files["busy"]).Ok().Runs.DistinctBy(run => run.PlanHash).Count());
    }

    [Fact]
    public void A_run_into_a_file_writes_nothing()
    {
        var earlier = Directory.GetFileSystemEntries(Files.Folder, "*", SearchOption.AllDirectories);
        Assert.Contains("is not a folder", Zonal("run", Files["p.zonal"], "--out", Files["a.csv"]).Errors);
        Assert.Equal(earlier, Directory.GetFileSystemEntries(Files.Folder, "*", SearchOption.AllDirectories));
    }
}
