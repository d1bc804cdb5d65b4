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
        work.Files.Write("out/manifest.json", """{"plan_hash": "", "outputs": [{"path": "../sites.csv"}]}""");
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
}
