using System.Text.Json.Nodes;

namespace Zonal.Cli.Tests;

/// <summary>What `zonal check` says after a run.</summary>
public sealed class CheckReasonsTests : CommandTests
{
    private const string Binning = """read "d/*.csv" |> directions lon=lon lat=lat |> bin rings=4 sectors=8 |> save "cells" """;
    private const string Rows = "lon,lat\n10,20\n";

    public CheckReasonsTests()
    {
        Files.Write("d/a.csv", Rows);
        Files.Write("d/b.csv", Rows);
        Succeeds(Run(Binning));
    }

    [Fact]
    public void An_unchanged_pipeline_is_reused() => Assert.Contains("0 stages would run and 4 would be reused", Check(Binning));

    [Fact]
    public void A_changed_argument_is_given_with_both_values()
    {
        var printed = Check(Binning.Replace("rings=4", "rings=6"));
        Assert.Contains("step 2 (directions) runs: unchanged, but step 3 (bin) needs it", printed);
        Assert.Contains("step 3 (bin) runs: `rings` changed from 4 to 6", printed);
        Assert.Contains("step 4 (save) runs: follows step 3 (bin)", printed);
    }

    [Fact]
    public void Added_removed_and_changed_files_are_named()
    {
        Files.Write("d/a.csv", Rows + "1,2\n");
        File.Move(Files["d/b.csv"], Files["d/c.csv"]);
        Assert.Matches(
            @"\(read\) runs:\n.*d/a.csv changed from \w{12}.* to \w{12}.*\n.*d/b.csv was removed.*\n.*d/c.csv was added",
            Check(Binning)
        );
    }

    [Fact]
    public void An_empty_cache_is_the_reason_when_nothing_changed() =>
        Assert.Contains("(save) runs: not in the cache", Check(Binning, "--cache", Files["empty"]));

    [Fact]
    public void No_cache_is_a_reason() => Assert.Contains("(save) runs: the cache is off", Check(Binning, "--no-cache"));

    [Fact]
    public void A_missing_manifest_is_no_earlier_run()
    {
        File.Delete(Files["out/manifest.json"]);
        Assert.Contains("(save) runs: no earlier run", Check(Binning.Replace("rings=4", "rings=6")));
    }

    [Fact]
    public void Another_build_is_recognised()
    {
        var plan = JsonNode.Parse(File.ReadAllText(Files["out/manifest.json"]))!["plan_hash"]!.ToString();
        new Pipelines.CacheStore(Files["other"]).Write(Pipelines.StepKeys.OfBuild(plan), [1]);
        Assert.Contains("(save) runs: another build of Zonal", Check(Binning, "--cache", Files["other"]));
    }

    [Fact]
    public void An_archive_says_how_many_shapes_are_new()
    {
        const string Archive = """readShapes "m/*.obj" |> align to=(readShapes "m/a.obj") |> harmonics degree=2 |> save "shapes" """;
        const string Mesh = "v 0 0 0\nv 3 0 0\nv 0 2 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
        Files.Write("m/a.obj", Mesh);
        Files.Write("m/b.obj", Mesh);
        Succeeds(Run(Archive));
        Files.Write("m/c.obj", Mesh);
        Assert.Contains("(harmonics) runs for 1 of 3 shapes", Check(Archive));
    }

    [Fact]
    public void The_cache_is_neither_touched_nor_repaired()
    {
        var entries = Directory.GetFiles(Files[".zonal/cache"], "*", SearchOption.AllDirectories);
        File.WriteAllText(entries.MaxBy(entry => new FileInfo(entry).Length)!, "damaged");
        var times = Array.ConvertAll(entries, File.GetLastWriteTimeUtc);
        Assert.Contains("(save) runs: not in the cache", Check(Binning));
        Assert.Equal(times, entries.Select(File.GetLastWriteTimeUtc));
    }

    [Fact]
    public void Json_gives_each_step_and_what_it_needs()
    {
        var step = JsonNode.Parse(Check(Binning, "--format", "json"))!["steps"]![2]!;
        Assert.Equal("bin 2 false", $"{step["stage"]} {step["needs"]![0]} {step["runs"]}");
    }

    [Fact]
    public void Mermaid_keeps_text_as_text()
    {
        var graph = Check("""read "d/a.csv" |> derive note="<b>\"]" |> save "t" """, "--format", "mermaid");
        Assert.Contains("#60;b#62;#92;#34;#93;", graph);
        Assert.Contains("s1 --> s2", graph);
    }

    private string Check(string pipeline, params string[] options) =>
        Succeeds(Zonal(["check", Files.Write("p.zonal", pipeline), "--out", Files["out"], .. options]));
}
