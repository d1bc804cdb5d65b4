using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var (script, cache) = (new ScriptArguments(), new CacheArguments());
        var format = new System.CommandLine.Option<string>("--format")
        {
            Description = "By default text, which is itself a pipeline.",
        }.AcceptOnlyFromAmong("text", "json", "mermaid");
        var command = new Command(
            "check",
            "Checks a pipeline and its inputs' columns, and says what would run and why. It writes nothing."
        )
        {
            script.File,
            script.Output,
            script.Settings,
            cache.Folder,
            cache.Off,
            format,
        };
        command.SetAction(parsed =>
            script.With(
                parsed,
                terminal,
                loaded =>
                    Forecast
                        .Of(loaded, script.OutputOf(parsed, loaded), cache.Of(parsed, loaded))
                        .Match(
                            forecast =>
                            {
                                terminal.Output.Write(
                                    parsed.GetValue(format) switch
                                    {
                                        "json" => forecast.AsJson(),
                                        "mermaid" => forecast.AsMermaid(),
                                        _ => forecast.AsPipeline(),
                                    }
                                );
                                return ExitCode.Done;
                            },
                            error => terminal.Fail(ExitCode.Failed, loaded.Explain(error))
                        )
            )
        );
        return command;
    }
}
