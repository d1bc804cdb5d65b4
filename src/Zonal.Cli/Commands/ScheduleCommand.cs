using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class ScheduleCommand
{
    public static Command Create(Terminal terminal)
    {
        var run = new RunArguments();
        var cron = new System.CommandLine.Option<string>("--cron")
        {
            Description = "Minute, hour, day, month and weekday, as in \"30 2 * * *\". A sixth field, in front, gives seconds.",
            HelpName = "EXPR",
            Required = true,
        };
        var zone = new System.CommandLine.Option<string>("--time-zone")
        {
            Description = "Such as Europe/Paris; by default this machine's.",
            HelpName = "ZONE",
        };
        var runs = Counts.Option("--runs", 1, int.MaxValue, "Stop after so many runs; by default, go on until a signal.");
        var command = run.AddedTo(
            new("schedule", "Runs a pipeline at the times of a cron expression, and logs a line for each run.")
            {
                cron,
                zone,
                runs,
            }
        );
        command.SetAction(parsed =>
            run.Script.With(
                parsed,
                terminal,
                _ =>
                    Schedule
                        .Parse(parsed.GetRequiredValue(cron), parsed.GetValue(zone), DateTimeOffset.UtcNow)
                        .Match(
                            schedule => Keep(schedule, parsed.GetValue(runs) ?? int.MaxValue, () => Once(run, parsed), terminal),
                            error => terminal.Fail(ExitCode.BadUsage, error)
                        )
            )
        );
        return command;
    }

    private static ExitCode Keep(Schedule schedule, int runs, Func<string> once, Terminal terminal)
    {
        using var stop = new ManualResetEventSlim();
        // The first signal lets a run in progress finish. A second ends the process, which leaves the last outputs whole.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsSet;
            stop.Set();
        }
        using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        terminal.Errors.WriteLine(
            $"The first run is at {Text(schedule.After(DateTimeOffset.UtcNow)!.Value)} ({schedule.Zone.Id}). Ctrl+C stops the schedule."
        );
        foreach (var due in schedule.Times(() => DateTimeOffset.UtcNow, time => !stop.Wait(time)).Take(runs))
        {
            var outcome = once();
            var overran = schedule.After(due) < DateTimeOffset.UtcNow ? "; the times that passed meanwhile are skipped" : "";
            terminal.Output.WriteLine($"{Text(due)} {Wording.Printable(outcome)}{overran}");
            terminal.Output.Flush();
        }
        return ExitCode.Done;
    }

    // The file is read anew each time, so that an edit takes effect at the next run.
    private static string Once(RunArguments run, ParseResult parsed)
    {
        try
        {
            return run
                .Script.Load(parsed)
                .Match(
                    script =>
                        script
                            .Run(run.Script.OutputOf(parsed, script), run.Options(parsed, script))
                            .Match(Summary, error => Failure(script.Explain(error))),
                    error => Failure(error.Message)
                );
        }
        catch (OutOfMemoryException)
        {
            return Failure("out of memory");
        }
    }

    private static string Summary(Manifest manifest) =>
        string.Create(CultureInfo.InvariantCulture, $"done in {manifest.Seconds:0.0} s: ")
        + $"{Wording.Counted(manifest.Outputs.Length, "file")}, {Wording.Counted(manifest.Warnings.Length, "warning")}"
        + (manifest.Unfinished is { } unfinished ? $", {unfinished} set aside" : "");

    private static string Failure(string message) => $"failed: {message.Split('\n')[0].TrimEnd()}";

    private static string Text(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
