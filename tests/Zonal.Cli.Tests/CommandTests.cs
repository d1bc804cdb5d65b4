using System.Diagnostics;

namespace Zonal.Cli.Tests;

/// <summary>Runs zonal on files in a temporary folder.</summary>
public abstract class CommandTests : IDisposable
{
    protected Scratch Files { get; } = new();

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static CommandResult Zonal(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" },
            errors = new() { NewLine = "\n" };
        var code = CommandLine.Run(arguments, new(output, errors, IsInteractive: false));
        return new(code, output.ToString(), errors.ToString());
    }

    /// <summary>Gives the standard output.</summary>
    protected static string Succeeds(CommandResult result)
    {
        Assert.True(result.Code == 0, $"Exit code {result.Code}: {result.Errors}");
        return result.Output;
    }

    protected static void Fails(int code, CommandResult result, params string[] parts)
    {
        Assert.All(parts, part => Assert.Contains(part, result.Errors));
        Assert.DoesNotContain("   at ", result.Errors);
        Assert.Equal((code, ""), (result.Code, result.Output));
    }

    protected CommandResult Run(string pipeline, params string[] options) =>
        Zonal(["run", Files.Write("p.zonal", pipeline), "--out", Files["out"], .. options]);

    /// <summary>A process of its own, for what depends on the current folder or on real pipes.</summary>
    protected ProcessStartInfo Separately(params string[] arguments) =>
        new("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments]) { WorkingDirectory = Files.Folder };
}
