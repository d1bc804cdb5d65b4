using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class RunCommand
{
    private const int MostWarningsShown = 20;

    public static Command Create(Terminal terminal)
    {
        var run = new RunArguments();
        var command = run.AddedTo(new("run", "Runs a pipeline, and writes its tables, its report and manifest.json."));
        command.SetAction(parsed =>
            run.Script.With(
                parsed,
                terminal,
                script => Run(script, run.Script.OutputOf(parsed, script), run.Options(parsed, script), terminal)
            )
        );
        return command;
    }

    private static string WhereReasonsAre(Manifest manifest) =>
        manifest.FailedGroups.IsEmpty ? $"`set_aside` in {OutputFolder.ManifestName} gives"
        : manifest.SetAside.IsEmpty ? $"`failed_groups` in {OutputFolder.ManifestName} gives"
        : $"`set_aside` and `failed_groups` in {OutputFolder.ManifestName} give";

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
                    manifest.CacheUse?.Lines().ToList().ForEach(terminal.Errors.WriteLine);
                    return manifest.Unfinished is { } unfinished
                        ? terminal.Fail(
                            ExitCode.SetAside,
                            $"done, with {unfinished} set aside; {WhereReasonsAre(manifest)} each reason"
                        )
                        : ExitCode.Done;
                },
                error => terminal.Fail(ExitCode.Failed, script.Explain(error))
            );
}
