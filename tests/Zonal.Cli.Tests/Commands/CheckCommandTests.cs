namespace Zonal.Cli.Tests;

public sealed class CheckCommandTests : CommandTests
{
    private const string Binning = """read "a.csv" |> directions lon=lon lat=lat |> bin |> save "cells" """;

    public CheckCommandTests() => Files.Write("a.csv", "lon,lat\n10,20\n");

    [Fact]
    public void It_prints_a_pipeline_with_the_same_plan()
    {
        var printed = Succeeds(Check(Binning));
        Assert.Contains("4 stages would run, on 1 input file", printed);
        Assert.Equal(printed, Succeeds(Check(printed)));
    }

    [Fact]
    public void It_writes_nothing()
    {
        Files.Write("p.zonal", Binning);
        Succeeds(CommandResult.Of(Separately("check", "p.zonal")));
        Assert.Equal([Files["a.csv"], Files["p.zonal"]], Directory.GetFileSystemEntries(Files.Folder).Order());
    }

    [Fact]
    public void It_finds_an_unknown_column() => Fails(1, Check(Binning.Replace("=lat", "=latt")), "did you mean `lat`?");

    [Fact]
    public void It_finds_an_unknown_stage() => Fails(2, Check(Binning.Replace("bin", "bayse")), "did you mean `bayes`?", "^^^^^");

    private CommandResult Check(string pipeline) => Zonal("check", Files.Write("p.zonal", pipeline));
}
