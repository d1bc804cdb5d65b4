namespace Zonal.Cli.Tests;

public sealed class CommandLineTests : CommandTests
{
    [Theory]
    [InlineData("run", "--threads")]
    [InlineData("check", "--set")]
    [InlineData("show", "--csv")]
    [InlineData("stages", "--markdown")]
    [InlineData("init", "comets")]
    public void Help_lists_each_command_and_explains_it(string command, string detail)
    {
        Assert.Contains($"\n  {command} ", Succeeds(Zonal("--help")));
        Assert.Contains(detail, Succeeds(Zonal(command, "--help")));
    }

    [Fact]
    public void Help_is_a_command_too() => Assert.Equal(Succeeds(Zonal("--help")), Succeeds(Zonal("help")));

    [Fact]
    public void Help_before_a_command_explains_that_command() =>
        Assert.Equal(Succeeds(Zonal("run", "--help")), Succeeds(Zonal("help", "run")));

    [Fact]
    public void The_version_is_printed() =>
        Assert.Matches(@"^\d+\.\d+\.\d+", Succeeds(CommandResult.Of(Separately("--version"))));

    [Theory]
    [InlineData("", "name a command")]
    [InlineData("rnu", "did you mean `run`?")]
    [InlineData("a.zonal", "`zonal run a.zonal`")]
    [InlineData("run", "needs the argument FILE")]
    [InlineData("diff out", "needs the argument B. The later run")]
    [InlineData("help rnu", "did you mean `run`?")]
    [InlineData("show a.csv b.csv", "`b.csv` is one argument too many")]
    [InlineData("run a.zonal --thread 2", "did you mean `--threads`?")]
    [InlineData("run a.zonal --threads 0", "from 1 to")]
    [InlineData("run a.zonal --threads many", "whole number")]
    [InlineData("run a.zonal --threads", "--threads")]
    [InlineData("run a.zonal --set before", "NAME=VALUE")]
    [InlineData("run absent.zonal", "no file `absent.zonal`")]
    public void Bad_usage_exits_with_2_and_names_the_fix(string arguments, string fix) =>
        Fails(2, Zonal(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)), fix);
}
