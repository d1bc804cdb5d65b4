using Zonal.Pipelines;

namespace Zonal.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadUsage = 2,
    SetAside = 3,
}

/// <summary>Results go to <paramref name="Output"/>; progress, warnings and errors to <paramref name="Errors"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, bool IsInteractive)
{
    public ExitCode Fail(ExitCode code, string message)
    {
        Errors.WriteLine(message);
        return code;
    }

    public ExitCode Fail(ExitCode code, Error error) =>
        Fail(code, error is ScriptError ? error.Message : $"error: {error.Message}");
}
