using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;

namespace Zonal.Cli.Tests;

/// <summary>What a second run reuses, and that its tables are those of a run with no cache.</summary>
public sealed class RerunTests : CommandTests
{
    private const string Density = """
        let cells = read "data/*.csv" |> directions lon=lon lat=lat |> bin rings=6 sectors=8
        let fit = cells |> decompose |> bayes link=identity truncation=2
        cells |> save "cells"
        fit |> save "fit"

        """;
    private const string Archive = """readShapes "m/*.obj" |> harmonics degree=3 |> save "shapes" """;

    public RerunTests() => Enumerable.Range(0, 3).ToList().ForEach(i => Sites($"data/{i}.csv", i));

    [Fact]
    public void A_touched_input_reruns_nothing()
    {
        Reused(Density);
        File.SetLastWriteTimeUtc(Files["data/0.csv"], DateTime.UtcNow.AddHours(1));
        Assert.Equal("2 of 2 outputs", Reused(Density));
    }

    [Fact]
    public void A_changed_byte_reruns_though_size_and_time_are_kept()
    {
        Reused(Density);
        var (time, bytes) = (File.GetLastWriteTimeUtc(Files["data/0.csv"]), File.ReadAllBytes(Files["data/0.csv"]));
        bytes[^2] ^= 1;
        File.SetLastWriteTimeUtc(Files.Write("data/0.csv", bytes), time);
        Assert.Equal("2 of 3 file sums, 0 of 2 outputs, 0 of 1 fit", Reused(Density));
        AssertClean(Density);
    }

    [Fact]
    public void A_comment_reruns_nothing()
    {
        Reused(Density);
        Assert.Equal("2 of 2 outputs", Reused("// A remark.\n" + Density));
    }

    [Fact]
    public void An_option_reruns_its_stage_and_those_after_it()
    {
        Reused(Density);
        var changed = Density.Replace("truncation=2", "truncation=1");
        Assert.Equal("3 of 3 file sums, 1 of 2 outputs, 0 of 1 fit", Reused(changed));
        AssertClean(changed);
    }

    [Fact]
    public void Of_a_hundred_meshes_only_the_added_and_the_edited_are_fitted()
    {
        Enumerable.Range(0, 100).ToList().ForEach(i => Mesh(i, i));
        Reused(Archive);
        Mesh(100, 100);
        Mesh(7, 101);
        File.Delete(Files["m/50.obj"]);
        Assert.Equal("98 of 100 shapes, 0 of 1 output", Reused(Archive));
        AssertClean(Archive);
    }

    [Fact]
    public void A_new_mesh_that_cannot_be_opened_is_set_aside()
    {
        Mesh(0, 0);
        Reused(Archive);
        Files.Write("m/empty.obj", "");
        Assert.Equal(3, Run(Archive).Code);
    }

    [Fact]
    public void Truncated_entries_are_repaired()
    {
        Reused(Density);
        foreach (var entry in Directory.GetFiles(Files[".zonal/cache"], "*", SearchOption.AllDirectories))
        {
            File.WriteAllBytes(entry, File.ReadAllBytes(entry)[..^1]);
        }
        Assert.Matches("^$|0 of 2 outputs", Reused(Density));
        Assert.Equal("2 of 2 outputs", Reused(Density));
        AssertClean(Density);
    }

    [Theory]
    [InlineData("", "|> bin rings=6 sectors=8 |> decompose |> bayes link=identity truncation=2", "1 of 1 fit")]
    [InlineData("", "|> bin rings=8 sectors=12 |> decompose |> bayes", "1 of 1 fit")]
    [InlineData("", "|> harmonics degree=3", "1 of 1 fit")]
    [InlineData("|> groupBy kind", "|> harmonics degree=2", "2 of 2 fits")]
    public void A_cached_fit_is_saved_and_reported_as_a_fresh_one(string groups, string stages, string reused)
    {
        var fit = $"let fit = read \"data/*.csv\" {groups} |> directions lon=lon lat=lat {stages}\n";
        Reused(fit + "fit |> save \"first\"");
        var pipeline = fit + "fit |> save \"second\"\nreport \"Sites\" [fit]";
        Assert.Contains(reused, Reused(pipeline));
        var said = Succeeds(Run(pipeline));
        AssertClean(pipeline);
        Assert.Equal(said, Succeeds(Run(pipeline, "--no-cache")));
    }

    [Fact]
    public void Threads_locale_and_folder_change_no_table()
    {
        Succeeds(Run(Density, "--threads", "1"));
        Enumerable.Range(0, 3).ToList().ForEach(i => Sites($"elsewhere/data/{i}.csv", i));
        var command = Separately("run", Files.Write("elsewhere/q.zonal", Density), "--out", "other", "--threads", "3");
        command.Environment["LC_ALL"] = "tr_TR.UTF-8";
        Succeeds(CommandResult.Of(command));
        Assert.Equal(Tables("out"), Tables("other"));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(128)]
    [InlineData(4096)]
    public void What_pooled_memory_held_changes_no_table(int rows)
    {
        Files.Write("flags.csv", "id\n" + string.Join('\n', Enumerable.Range(0, rows)));
        string[] After(byte litter)
        {
            var arrays = Enumerable.Range(0, 96).Select(i => ArrayPool<byte>.Shared.Rent(16 << (i % 12))).ToList();
            arrays.ForEach(array => Array.Fill(array, litter));
            arrays.ForEach(array => ArrayPool<byte>.Shared.Return(array));
            Succeeds(Run("""read "flags.csv" |> derive big=(id > 3) |> save "flags" """, "--no-cache", "--threads", "1"));
            return Tables("out");
        }
        Assert.Equal(After(0), After(0xA5));
    }

    [Fact]
    public void A_cache_that_cannot_be_written_gives_a_warning()
    {
        var result = Run(Density, "--cache", Files.Write("taken", ""));
        Succeeds(result);
        Assert.Contains("warning: the cache could not be written", result.Errors);
    }

    [Fact]
    public void A_first_run_says_nothing_of_the_cache() => Assert.Equal("", Reused(Density));

    private string Reused(string pipeline)
    {
        var result = Run(pipeline);
        Succeeds(result);
        return result.Errors.Split("reused from the cache: ") is [_, var reused] ? reused.TrimEnd() : "";
    }

    private void AssertClean(string pipeline)
    {
        Succeeds(Zonal("run", Files.Write("p.zonal", pipeline), "--out", Files["clean"], "--no-cache"));
        Assert.NotEmpty(Tables("clean"));
        Assert.Equal(Tables("clean"), Tables("out"));
    }

    private string[] Tables(string folder) =>
        [
            .. from path in Directory
                .GetFiles(Files[folder], "*.parquet", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
            let name = Path.GetRelativePath(Files[folder], path)
            where !name.StartsWith('.')
            select $"{name} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}",
        ];

    private void Sites(string name, int shift) =>
        Files.Write(
            name,
            "kind,lon,lat\n"
                + string.Concat(
                    Enumerable
                        .Range(100 * shift, 100)
                        .Select(i =>
                            string.Create(
                                CultureInfo.InvariantCulture,
                                $"{(i % 3 == 0 ? 'a' : 'b')},{i * 137.5 % 360},{(i * 37 % 120) - 39.5}\n"
                            )
                        )
                )
        );

    private void Mesh(int name, int height) =>
        Files.Write(
            $"m/{name}.obj",
            $"v 90 0 0\nv -90 0 0\nv 0 80 0\nv 0 -80 0\nv 0 0 {100 + height}\nv 0 0 -100\n"
                + "f 1 3 5\nf 3 2 5\nf 2 4 5\nf 4 1 5\nf 3 1 6\nf 2 3 6\nf 4 2 6\nf 1 4 6\n"
        );
}
