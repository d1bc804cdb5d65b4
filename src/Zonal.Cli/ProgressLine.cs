using System.Diagnostics;
using Zonal.Pipelines;

namespace Zonal.Cli;

/// <summary>Says what a long run is doing: one line that is rewritten on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<RunProgress>
{
    private const string ClearLine = "\r\e[K";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private RunProgress latest = new("starting", 0);
    private bool ended;

    public static T During<T>(Terminal terminal, Func<IProgress<RunProgress>, T> work)
    {
        var line = new ProgressLine(terminal);
        var (delay, period) = terminal.IsInteractive ? (400, 200) : (5000, 10_000);
        using var timer = new Timer(_ => line.Show(), null, delay, period);
        try
        {
            return work(line);
        }
        finally
        {
            line.End();
        }
    }

    // Rows are read on behalf of the stage that is running.
    public void Report(RunProgress value)
    {
        lock (gate)
        {
            latest = value.Rows == 0 ? value : value with { Stage = latest.Stage };
        }
    }

    private void Show()
    {
        lock (gate)
        {
            var text =
                $"{latest.Stage}{(latest.Rows > 0 ? $": {Wording.Counted(latest.Rows, latest.Noun ?? "row")} read" : "")} ({(int)clock.Elapsed.TotalSeconds} s)";
            terminal.Errors.Write(
                ended ? ""
                : terminal.IsInteractive ? ClearLine + text
                : text + "\n"
            );
        }
    }

    private void End()
    {
        lock (gate)
        {
            ended = true;
            terminal.Errors.Write(terminal.IsInteractive ? ClearLine : "");
        }
    }
}
