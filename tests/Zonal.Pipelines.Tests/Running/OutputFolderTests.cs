using static Zonal.Pipelines.Tests.Workspace;

namespace Zonal.Pipelines.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    private Fin<Manifest> Save(string name) => work.Run($"{Sites} |> save \"{name}\"");

    [Fact]
    public void Stale_outputs_go()
    {
        Save("old").Ok();
        Save("new").Ok();
        Assert.False(Directory.Exists(work.Files["out/old"]));
    }

    [Fact]
    public void A_foreign_file_beside_stale_outputs_stays()
    {
        Save("old").Ok();
        var notes = work.Files.Write("out/old/notes.txt", "mine");
        Save("new").Ok();
        Assert.Equal([Path.GetFullPath(notes)], Directory.GetFiles(Path.GetDirectoryName(notes)!));
    }

    [Theory]
    [InlineData("out/t/rows.parquet")]
    [InlineData("out/t")]
    [InlineData("out/manifest.json")]
    public void A_foreign_file_in_the_way_is_not_replaced(string name)
    {
        var path = work.Files.Write(name, "{}");
        Save("t").FailsWith("was not written by Zonal");
        Assert.Equal("{}", File.ReadAllText(path));
    }

    [Fact]
    public void An_edited_manifest_cannot_remove_a_file_outside_the_folder()
    {
        var saved = Save("old").Ok().Outputs[0];
        work.Files.Write(
            "out/manifest.json",
            File.ReadAllText(work.Files["out/manifest.json"])
                .Replace(saved.Path, "../sites.csv", StringComparison.Ordinal)
                .Replace(saved.Sha256, Sha256(work.Files["sites.csv"]), StringComparison.Ordinal)
        );
        Save("t").Ok();
        Assert.True(File.Exists(work.Files["sites.csv"]));
    }

    [Theory]
    [InlineData("read \"out/t/rows.parquet\" |> save \"u\"", "is an input of this run")]
    [InlineData(Sites, "nothing is saved or reported")]
    public void A_run_that_would_only_lose_the_earlier_outputs_is_refused(string text, string message)
    {
        Save("t").Ok();
        var earlier = work.Snapshot();
        work.Run(text).FailsWith(message);
        Assert.Equal(earlier, work.Snapshot());
    }

    [Theory]
    [InlineData("t")]
    [InlineData("other")]
    public void An_edited_output_is_kept_beside_with_a_warning(string next)
    {
        Save("t").Ok();
        work.Files.Write("out/t/rows.parquet", "mine");
        Assert.Contains("kept as t/rows.edited.parquet", Assert.Single(Save(next).Ok().Warnings));
        Assert.Equal("mine", File.ReadAllText(work.Files["out/t/rows.edited.parquet"]));
    }

    [Fact]
    public void A_second_edit_does_not_replace_the_first()
    {
        Save("t").Ok();
        foreach (var text in new[] { "first", "second" })
        {
            work.Files.Write("out/t/rows.parquet", text);
            Save("t").Ok();
        }
        Assert.Equal("first", File.ReadAllText(work.Files["out/t/rows.edited.parquet"]));
        Assert.Equal("second", File.ReadAllText(work.Files["out/t/rows.edited-2.parquet"]));
    }

    [Fact]
    public void An_untouched_output_is_replaced_without_a_word()
    {
        Save("t").Ok();
        Assert.Empty(Save("t").Ok().Warnings);
        Assert.Single(Directory.GetFiles(work.Files["out/t"]));
    }

    [UnixFact]
    public void A_link_put_in_place_of_an_output_is_kept()
    {
        Save("t").Ok();
        File.Move(work.Files["out/t/rows.parquet"], work.Files["moved"]);
        File.CreateSymbolicLink(work.Files["out/t/rows.parquet"], work.Files["moved"]);
        Save("t").Ok();
        Assert.Equal(work.Files["moved"], new FileInfo(work.Files["out/t/rows.edited.parquet"]).LinkTarget);
    }

    [UnixFact]
    public void Nothing_is_written_through_a_linked_folder()
    {
        Directory.CreateDirectory(work.Files["out"]);
        var elsewhere = Directory.CreateDirectory(work.Files["elsewhere"]);
        foreach (var link in new[] { work.Files["out/.zonal"], work.Files["out/t"] })
        {
            Directory.CreateSymbolicLink(link, elsewhere.FullName);
            Save("t").FailsWith("is a symbolic link");
            Assert.Empty(elsewhere.GetFileSystemInfos());
            File.Delete(link);
        }
    }

    [UnixFact]
    public void Nothing_is_removed_through_a_linked_folder()
    {
        Save("t").Ok();
        Directory.Move(work.Files["out/t"], work.Files["elsewhere"]);
        Directory.CreateSymbolicLink(work.Files["out/t"], work.Files["elsewhere"]);
        Save("u").FailsWith("is a symbolic link");
        Assert.True(File.Exists(work.Files["elsewhere/rows.parquet"]));
    }

    [Theory]
    [InlineData("../t")]
    [InlineData("..")]
    [InlineData("a/../../t")]
    [InlineData(".zonal")]
    public void A_name_cannot_leave_the_folder(string name) => Save(name).FailsWith("letters, digits");

    [Fact]
    public void A_second_run_is_refused_while_the_first_writes() =>
        OutputFolder.Replace(work.Files["out"], _ => Save("t")).FailsWith("another run is writing to");

    [Fact]
    public void A_failure_to_clear_up_does_not_hide_the_first_error() =>
        OutputFolder
            .Replace(
                work.Files["out"],
                _ =>
                {
                    Directory.CreateDirectory(work.Files["out/.zonal/link"]);
                    throw new IOException("the first error");
                }
            )
            .FailsWith("the first error");
}
