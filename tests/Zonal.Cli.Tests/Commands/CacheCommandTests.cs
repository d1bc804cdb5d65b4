namespace Zonal.Cli.Tests;

public sealed class CacheCommandTests : CommandTests
{
    [Fact]
    public void Info_counts_the_entries_beside_a_pipeline()
    {
        Aged(Entry('a'), 0);
        Aged(Entry('b'), 0);
        Assert.Contains("2 entries (0.002 MB)", Succeeds(Zonal("cache", "info", Files.Write("p.zonal", ""))));
    }

    [Theory]
    [InlineData("--older-than", "7")]
    [InlineData("--max-size", "2.5K")]
    public void Pruning_removes_the_least_recently_used(string option, string limit)
    {
        string[] entries = [Aged(Entry('a'), 5), Aged(Entry('b'), 9), Aged(Entry('c'), 1)];
        Assert.Contains("removed 1 entry", Succeeds(Prune(option, limit)));
        Assert.Equal([true, false, true], entries.Select(File.Exists));
    }

    [Fact]
    public void Pruning_everything_spares_other_files_and_work_in_progress()
    {
        var (one, other) = (new string('1', 32), new string('2', 32));
        string[] spared =
        [
            Aged("notes.txt", 99),
            Aged("aa/notes.txt", 99),
            Aged("jobs/mine/log", 99),
            Aged($"{Entry('a')}.{one}.draft", 0),
            Aged($"jobs/{one}/job.json", 0),
        ];
        string[] doomed = [Aged(Entry('a'), 0), Aged($"{Entry('a')}.{other}.draft", 2), Aged($"jobs/{other}/job.json", 99)];
        Succeeds(Prune("--all"));
        Assert.Equal(spared, spared.Concat(doomed).Where(File.Exists));
    }

    [Fact]
    public void Pruning_needs_a_limit() => Fails(2, Prune(), "--older-than");

    [Fact]
    public void A_size_must_be_one() => Fails(2, Prune("--max-size", "big"), "500M");

    private static string Entry(char digit) => new string(digit, 64).Insert(2, "/");

    private string Aged(string name, int days)
    {
        var path = Files.Write($".zonal/cache/{name}", new byte[1000]);
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-days));
        Directory.SetLastWriteTimeUtc(Path.GetDirectoryName(path)!, DateTime.UtcNow.AddDays(-days));
        return path;
    }

    private CommandResult Prune(params string[] options) =>
        Zonal(["cache", "prune", "--cache", Files[".zonal/cache"], .. options]);
}
