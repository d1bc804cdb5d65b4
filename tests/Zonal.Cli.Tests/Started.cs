using System.Diagnostics;

namespace Zonal.Cli.Tests;

/// <summary>A process that a test talks to while it runs.</summary>
internal sealed class Started : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Task<string> errors;

    public Started(ProcessStartInfo command)
    {
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        // Tests that a shell started in the background would hand down its deafness to SIGINT.
        command.ArgumentList.Insert(0, command.FileName);
        command.ArgumentList.Insert(0, "--default-signal=INT");
        command.FileName = "env";
        process = Process.Start(command)!;
        errors = process.StandardError.ReadToEndAsync();
    }

    public string? ReadLine() => process.StandardOutput.ReadLineAsync().WaitAsync(Patience).GetAwaiter().GetResult();

    public void Signal(string name) => Assert.Equal(0, CommandResult.Of(new("sh", ["-c", $"kill -s {name} {process.Id}"])).Code);

    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
        {
            Assert.True(clock.Elapsed < Patience, "What the test waited for did not happen.");
        }
    }

    public CommandResult End()
    {
        var output = process.StandardOutput.ReadToEndAsync().WaitAsync(Patience).GetAwaiter().GetResult();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.GetAwaiter().GetResult());
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
