using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class RunCommand
{
    private const int MostWarningsShown = 20;
    private const int MaxThreads = 1024;

    public static Command Create(Terminal terminal)
    {
        var script = new ScriptArguments();
        var output = new System.CommandLine.Option<string>("--out")
        {
            Description = "The folder for the outputs; by default out/NAME, for NAME.zonal.",
            HelpName = "DIR",
        };
        var threads = Counts.Option("--threads", 1, MaxThreads, "By default, one for each core. The results are the same at any number.");
        var executor = new ExecutorArguments();
        var cache = new CacheArguments();
        var command = new Command("run", "Runs a pipeline, and writes its tables, its report and manifest.json.")
        {
            script.File,
            output,
            script.Settings,
            threads,
            cache.Folder,
            cache.Off,
        };
        executor.AddTo(command, cache);
        command.SetAction(parsed =>
            script.With(
                parsed,
                terminal,
                loaded =>
                    Run(
                        loaded,
                        parsed.GetValue(output) ?? Path.Combine("out", Path.GetFileNameWithoutExtension(loaded.Source.Name)),
                        new() { Threads = parsed.GetValue(threads), Cache = cache.Of(parsed, loaded), Slurm = executor.Of(parsed) },
                        terminal
                    )
            )
        );
        return command;
    }

    private static ExitCode Run(Script script, string folder, RunOptions options, Terminal terminal) =>
        ProgressLine
            .During(terminal, progress => script.Run(folder, options with { Progress = progress }))
            .Match(
                manifest =>
                {
                    manifest
                        .Warnings.Take(MostWarningsShown)
                        .ToList()
                        .ForEach(warning => terminal.Errors.WriteLine($"warning: {warning}"));
                    if (manifest.Warnings.Length > MostWarningsShown)
                    {
                        terminal.Errors.WriteLine(
                            $"warning: {manifest.Warnings.Length - MostWarningsShown} more are in {OutputFolder.ManifestName}"
                        );
                    }
                    manifest.Answers.ToList().ForEach(answer => terminal.Output.WriteLine(Wording.Printable(answer) + "\n"));
                    foreach (var file in manifest.Outputs)
                    {
                        terminal.Output.WriteLine(
                            Path.Combine(folder, file.Path) + (file.Rows is { } rows ? $"  ({Wording.Counted(rows, "row")})" : "")
                        );
                    }
                    terminal.Output.WriteLine(Path.Combine(folder, OutputFolder.ManifestName));
                    return manifest.SetAside.IsEmpty
                        ? ExitCode.Done
                        : terminal.Fail(
                            ExitCode.SetAside,
                            $"done, with {Wording.Counted(manifest.SetAside.Length, "shape")} set aside; `set_aside` in {OutputFolder.ManifestName} gives each reason"
                        );
                },
                error => terminal.Fail(ExitCode.Failed, script.Explain(error))
            );
}
