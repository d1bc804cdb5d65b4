using System.Diagnostics;

namespace Zonal.Testing;

/// <summary>What a command printed, and how it ended.</summary>
public sealed record CommandResult(int Code, string Output, string Errors)
{
    public static CommandResult Of(ProcessStartInfo command)
    {
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        // A build server that outlived the command would hold its output open.
        command.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var process = Process.Start(command)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }
}
