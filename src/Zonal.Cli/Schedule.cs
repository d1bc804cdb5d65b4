using Cronos;

namespace Zonal.Cli;

/// <summary>The times that a cron expression names in a time zone.</summary>
internal sealed record Schedule(CronExpression Cron, TimeZoneInfo Zone)
{
    // The clock is looked at this often, so that a suspended machine or a corrected clock does not delay a run for long.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    public static Fin<Schedule> Parse(string expression, string? zoneName, DateTimeOffset now)
    {
        var zone = TimeZoneInfo.Local;
        var hasSeconds = expression.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6;
        return zoneName is not null && !TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out zone)
                ? Error.New($"no time zone {Wording.Quoted(zoneName)}; give a name such as UTC or Europe/Paris")
            : !CronExpression.TryParse(expression, hasSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard, out var cron)
                ? Error.New(
                    $"--cron cannot read {Wording.Quoted(expression)}; give minute, hour, day, month and weekday in quotes, as in \"30 2 * * *\" for 02:30 every night"
                )
            : cron.GetNextOccurrence(now, zone) is null
                ? Error.New($"--cron {Wording.Quoted(expression)} names no time that will come; check its day and month")
            : new Schedule(cron, zone);
    }

    public DateTimeOffset? After(DateTimeOffset time) => Cron.GetNextOccurrence(time, Zone);

    /// <summary>
    /// Each time as it comes. The next is chosen when the caller asks for it, so times that pass during a run are skipped.
    /// </summary>
    /// <param name="now">The clock.</param>
    /// <param name="sleep">Waits, and gives false if the schedule should stop.</param>
    public IEnumerable<DateTimeOffset> Times(Func<DateTimeOffset> now, Func<TimeSpan, bool> sleep)
    {
        for (var next = After(now()); next is { } due && sleep(TimeSpan.Zero); next = After(now() > due ? now() : due))
        {
            while (due - now() is var left && left > TimeSpan.Zero)
            {
                if (!sleep(left < LongestSleep ? left + TimeSpan.FromMilliseconds(1) : LongestSleep))
                {
                    yield break;
                }
            }
            yield return due;
        }
    }
}
