using static Zonal.Pipelines.Tests.Workspace;

namespace Zonal.Pipelines.Tests;

public sealed class InterferenceTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void An_input_that_changes_at_any_stage_fails_the_run_and_spoils_no_entry() => ChangeAtEachStage("sites.csv");

    [UnixFact]
    public void An_input_that_changes_behind_a_link_does_the_same()
    {
        File.CreateSymbolicLink(work.Files["link.csv"], "sites.csv");
        ChangeAtEachStage("link.csv");
    }

    [Fact]
    public async Task Runs_at_once_into_different_folders_share_a_cache()
    {
        var script = Fit("sites.csv");
        var expected = Hashes(script.Run(work.Files["plain"]));
        var options = new RunOptions { Cache = work.Files["cache"] };
        var runs = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(i =>
                    Task.Factory.StartNew(
                        () => script.Run(work.Files[$"out{i}"], options),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                )
        );
        Assert.All(runs, run => Assert.Equal(expected, Hashes(run)));
        Assert.Equal(expected, Hashes(script.Run(work.Files["later"], options)));
    }

    private static string[] Hashes(Fin<Manifest> run) => [.. run.Ok().Outputs.Select(file => file.Sha256)];

    private Script Fit(string input) =>
        Script.Load(work.Files.Write("p.zonal", $"read \"{input}\"{Fitted} |> save \"fit\"")).Ok();

    private void ChangeAtEachStage(string input)
    {
        var (script, original) = (Fit(input), File.ReadAllText(work.Files["sites.csv"]));
        var expected = Hashes(script.Run(work.Files["out"]));
        foreach (var stage in new[] { "directions", "bin", "decompose", "bayes", "save" })
        {
            var options = new RunOptions { Cache = work.Files[$"cache-{stage}"] };
            var change = new OnStage(stage, () => File.AppendAllText(work.Files["sites.csv"], "100,b,10,10\n"));
            script.Run(work.Files["out"], options with { Progress = change }).FailsWith($"{input} changed while it was read");
            work.Files.Write("sites.csv", original);
            Assert.Equal(expected, Hashes(script.Run(work.Files["out"], options)));
        }
    }

    private sealed class OnStage(string stage, Action act) : IProgress<RunProgress>
    {
        private int count;

        public void Report(RunProgress value)
        {
            if (value.Stage == stage && Interlocked.Increment(ref count) == 1)
            {
                act();
            }
        }
    }
}
