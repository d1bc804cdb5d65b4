using System.Globalization;

namespace Zonal.Cli.Tests;

public sealed class ScheduleTests
{
    [Theory]
    [InlineData("UTC", "2026-01-11T02:30Z")]
    [InlineData("Asia/Kolkata", "2026-01-10T21:00Z")]
    [InlineData("America/New_York", "2026-01-11T07:30Z")]
    public void Times_are_those_of_the_zone(string zone, string expected) =>
        Assert.Equal([At(expected)], Starts("30 2 * * *", zone, "2026-01-10T12:00Z", 1));

    [Fact]
    public void A_time_that_spring_skips_runs_when_the_clocks_change() =>
        Assert.Equal(
            [At("2026-03-29T03:00+02:00"), At("2026-03-30T02:30+02:00")],
            Starts("30 2 * * *", "Europe/Paris", "2026-03-28T12:00Z", 2)
        );

    [Fact]
    public void A_time_that_autumn_repeats_runs_once() =>
        Assert.Equal(
            [At("2026-10-25T02:30+02:00"), At("2026-10-26T02:30+01:00")],
            Starts("30 2 * * *", "Europe/Paris", "2026-10-24T12:00Z", 2)
        );

    [Fact]
    public void An_hourly_schedule_runs_in_both_of_the_repeated_hours() =>
        Assert.Equal(
            [At("2026-10-25T02:30+02:00"), At("2026-10-25T02:30+01:00")],
            Starts("30 * * * *", "Europe/Paris", "2026-10-25T00:00Z", 2)
        );

    [Fact]
    public void Times_that_pass_during_a_run_are_skipped() =>
        Assert.Equal(
            [At("2026-01-10T12:10Z"), At("2026-01-10T12:40Z")],
            Starts("*/10 * * * *", "UTC", "2026-01-10T12:01Z", 2, runMinutes: 25)
        );

    [Fact]
    public void A_clock_that_is_set_back_does_not_repeat_a_run() =>
        Assert.Equal(
            [At("2026-01-10T12:10Z"), At("2026-01-10T12:20Z")],
            Starts("*/10 * * * *", "UTC", "2026-01-10T12:01Z", 2, runMinutes: -5)
        );

    [Fact]
    public void A_stop_while_waiting_ends_the_times()
    {
        var now = At("2026-01-10T12:00Z");
        Assert.Empty(Schedule.Parse("30 2 * * *", "UTC", now).Ok().Times(() => now, time => time == TimeSpan.Zero));
    }

    [Theory]
    [InlineData("", "UTC", "cannot read")]
    [InlineData("nightly", "UTC", "cannot read")]
    [InlineData("61 2 * * *", "UTC", "cannot read")]
    [InlineData("0 0 30 2 *", "UTC", "no time that will come")]
    [InlineData("30 2 * * *", "Mars/Olympus", "no time zone")]
    [InlineData("30 2 * * *", "", "no time zone")]
    [InlineData("30 2 * * *", "Europe", "no time zone")]
    public void Bad_expressions_and_zones_are_refused(string cron, string zone, string message) =>
        Schedule.Parse(cron, zone, At("2026-01-10T12:00Z")).FailsWith(message);

    private static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);

    private static List<DateTimeOffset> Starts(string cron, string zone, string from, int count, int runMinutes = 0)
    {
        var (now, starts) = (At(from), new List<DateTimeOffset>());
        bool Sleep(TimeSpan time)
        {
            now += time;
            return true;
        }
        foreach (var due in Schedule.Parse(cron, zone, now).Ok().Times(() => now, Sleep).Take(count))
        {
            Assert.InRange(now, due, due.AddSeconds(1));
            starts.Add(due);
            now = now.AddMinutes(runMinutes);
        }
        return starts;
    }
}
