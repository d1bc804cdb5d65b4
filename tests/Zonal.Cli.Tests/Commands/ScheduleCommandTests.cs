namespace Zonal.Cli.Tests;

public sealed class ScheduleCommandTests : CommandTests
{
    private const string EverySecond = "--cron=* * * * * *";

    public ScheduleCommandTests() => Files.Write("p.zonal", "read \"a.csv\" |> save \"copy\"");

    [Fact]
    public void Each_run_logs_one_line_with_the_time_in_the_zone()
    {
        Files.Write("a.csv", "x\n1\n");
        var log = Succeeds(
            Zonal("schedule", Files["p.zonal"], EverySecond, "--time-zone=Asia/Kolkata", "--runs=2", "--out", Files["out"])
        );
        Assert.Matches(@"^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+05:30 done in .*\n){2}$", log);
    }

    [Fact]
    public void A_failed_run_is_logged_and_the_schedule_goes_on()
    {
        using var schedule = new Started(Separately("schedule", "p.zonal", EverySecond));
        Assert.Matches("failed: .*a.csv", schedule.ReadLine());
        File.Move(Files.Write("a.new", "x\n1\n"), Files["a.csv"]);
        Started.Until(() => schedule.ReadLine()!.Contains(" done in ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public void A_signal_stops_the_schedule_cleanly(string signal)
    {
        Files.Write("a.csv", "x\n1\n");
        using var schedule = new Started(Separately("schedule", "p.zonal", EverySecond));
        Assert.Contains(" done in ", schedule.ReadLine());
        schedule.Signal(signal);
        Assert.DoesNotContain("failed", Succeeds(schedule.End()));
    }

    [Fact]
    public void A_bad_expression_is_bad_usage() =>
        Fails(2, Zonal("schedule", Files["p.zonal"], "--cron=nightly"), "--cron cannot read", "30 2 * * *");
}
