using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace Zonal.Cli.Tests;

public sealed class KillTests(ITestOutputHelper log) : CommandTests
{
    private const int Kills = 50;
    private const int Saves = 12;

    private enum Phase
    {
        Computing,
        Writing,
        Publishing,
    }

    [UnixFact]
    public void A_kill_leaves_the_old_outputs_or_the_new_and_the_next_run_succeeds()
    {
        var random = new Random(7);
        Succeeds(Run(Prepare(0)));
        Prepare(1);
        var events = RunUntil(Phase.Publishing, int.MaxValue);
        for (var round = 2; round < Kills + 2; round++)
        {
            var (old, pipeline, phase) = (WholeSet("out"), Prepare(round), (Phase)(round % 3));
            Succeeds(Zonal("run", Files["p.zonal"], "--out", Files["expected"], "--no-cache"));
            var expected = WholeSet("expected");
            Assert.NotEqual(old, expected);

            RunUntil(phase, 1 + (int)(random.NextDouble() * events[(int)phase]));
            var found = WholeSet("out");
            Assert.Contains(found, new[] { old, expected });
            var left =
                File.Exists(Files["out/.zonal/moving"]) ? "publishing"
                : Directory.Exists(Files["out/.zonal/staging"]) ? "writing"
                : "no files";
            log.WriteLine($"Aimed at {phase}; left {left} and the {(found == old ? "old" : "new")} set.");

            Succeeds(Run(pipeline));
            Assert.Equal(expected, WholeSet("out"));
            Assert.All(Visible("out"), path => Assert.Null(new FileInfo(path).LinkTarget));
        }
    }

    // Each round has new data, and adds one output and removes another.
    private string Prepare(int round)
    {
        Directory.CreateDirectory(Files["data"]);
        for (var part = 0; part < 4; part++)
        {
            UniformPoints.Write(Files[$"data/{part}.csv"], 100 + (4 * round) + part);
        }
        var pipeline =
            "let fit = read \"data\" |> directions lon=lon lat=lat |> bin rings=6 sectors=8 |> decompose\n"
            + string.Concat(Enumerable.Range(round, Saves).Select(i => $"fit |> save \"t{i}\"\n"));
        Files.Write("p.zonal", pipeline);
        return pipeline;
    }

    // Kills the run at that file-system event of the phase, or as the next phase begins. Gives each phase's number of events.
    private int[] RunUntil(Phase target, int count)
    {
        var (events, phase) = (new int[3], Phase.Computing);
        var due = new TaskCompletionSource();
        void Note(object sender, FileSystemEventArgs change)
        {
            phase =
                change.FullPath.StartsWith(Files["out/.zonal/moving"], StringComparison.Ordinal) ? Phase.Publishing
                : phase == Phase.Computing && change.FullPath == Files["out/.zonal/staging"] ? Phase.Writing
                : phase;
            if ((++events[(int)phase] >= count && phase == target) || phase > target)
            {
                due.TrySetResult();
            }
        }
        using var watcher = new FileSystemWatcher(Files.Folder) { IncludeSubdirectories = true };
        watcher.Created += Note;
        watcher.Deleted += Note;
        watcher.Renamed += Note;
        watcher.EnableRaisingEvents = true;
        var command = Separately("run", "p.zonal", "--out", "out");
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        // A killed runtime would leave its diagnostic sockets in the temporary folder.
        command.Environment["DOTNET_EnableDiagnostics"] = "0";
        using var process = Process.Start(command)!;
        var kill = due.Task.ContinueWith(
            _ => process.Kill(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        due.TrySetResult();
        kill.Wait();
        Assert.True(process.ExitCode is 0 or 128 + 9, errors);
        return events;
    }

    private IEnumerable<string> Visible(string folder) =>
        Directory
            .GetFiles(Files[folder], "*", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(Files[$"{folder}/.zonal"], StringComparison.Ordinal));

    // The files' names and hashes, which must be just those that the manifest lists.
    private string WholeSet(string folder)
    {
        var manifest = Files[$"{folder}/manifest.json"];
        var listed = JsonNode.Parse(File.ReadAllText(manifest))!["outputs"]!
            .AsArray()
            .Select(file => $"{(string?)file!["path"]} {(string?)file["sha256"]}")
            .Order(StringComparer.Ordinal)
            .ToArray();
        Assert.Equal(
            listed,
            Visible(folder)
                .Where(path => path != manifest && Scratch.CanBeOpened(path))
                .Select(path =>
                    $"{Path.GetRelativePath(Files[folder], path)} {Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))}"
                )
                .Order(StringComparer.Ordinal)
        );
        return string.Join('\n', listed);
    }
}
