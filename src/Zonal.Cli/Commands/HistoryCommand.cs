using System.CommandLine;
using System.Globalization;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class HistoryCommand
{
    private const int HashDigits = 12;

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A run's output folder." };
        var command = new Command("history", "Lists the runs into an output folder, failed ones too, with the latest last.")
        {
            folder,
        };
        command.SetAction(parsed => (int)List(parsed.GetRequiredValue(folder), terminal));
        return command;
    }

    private static ExitCode List(string folder, Terminal terminal)
    {
        if (History.Read(folder).Fails(out var history, out var error))
        {
            return terminal.Fail(ExitCode.Failed, error);
        }
        foreach (var line in history.Unread)
        {
            terminal.Errors.WriteLine(
                $"warning: {History.LogOf(folder)}, line {line} is cut short, damaged or from a newer Zonal"
            );
        }
        foreach (var run in history.Runs)
        {
            var outcome = run.Failure is { } failure
                ? $"failed  {failure.ReplaceLineEndings(" ")}"
                : $"done    {Wording.Counted(run.Outputs, "output")}  {History.ManifestOf(folder, run.Manifest ?? "")}";
            var started = run.Started.ToString(ManifestJson.TimeFormat, CultureInfo.InvariantCulture);
            var seconds = run.Seconds.ToString("F1", CultureInfo.InvariantCulture);
            terminal.Output.WriteLine(
                Wording.Printable($"{started} {seconds,7} s  plan {string.Concat(run.PlanHash.Take(HashDigits))}  {outcome}")
            );
        }
        return ExitCode.Done;
    }
}
