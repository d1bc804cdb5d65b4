using System.Diagnostics;

namespace Zonal.Cli.Tests;

public sealed class StandardOutputTests : CommandTests
{
    [Fact]
    public void A_closed_pipe_ends_the_command_quietly()
    {
        UniformPoints.Write(Files["a.csv"], 100_000);
        var command = Separately("show", "a.csv", "--csv");
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        using var process = Process.Start(command)!;
        Assert.Equal("lon,lat", process.StandardOutput.ReadLine());
        process.StandardOutput.Close();
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.Equal((0, ""), (process.ExitCode, errors));
    }

    [Fact]
    public void A_pipe_receives_every_byte()
    {
        UniformPoints.Write(Files["a.csv"], 20_000);
        Assert.Equal(
            Succeeds(Zonal("show", Files["a.csv"], "--csv")),
            Succeeds(CommandResult.Of(Separately("show", "a.csv", "--csv")))
        );
    }

    [Fact]
    public void A_full_disk_is_an_error_and_not_a_crash()
    {
        using var output = new FullDisk();
        using var errors = new StringWriter();
        Assert.Equal(1, CommandLine.Run(["stages"], new(output, errors, IsInteractive: false)));
        Assert.Contains("cannot write to standard output: no space", errors.ToString());
    }

    private sealed class FullDisk : StringWriter
    {
        public override void Flush() => throw new OutputException(new("no space"));
    }
}
