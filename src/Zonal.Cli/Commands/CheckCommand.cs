using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var script = new ScriptArguments();
        var command = new Command("check", "Checks a pipeline and its inputs' columns, and prints the plan. It writes nothing.")
        {
            script.File,
            script.Settings,
        };
        command.SetAction(parsed =>
            script.With(
                parsed,
                terminal,
                loaded =>
                    Runner
                        .Preflight(loaded.Plan, loaded.Folder)
                        .Match(
                            inputs =>
                            {
                                // The summary is a comment, so that the output is itself a pipeline.
                                var plan = loaded.Plan;
                                terminal.Output.WriteLine(
                                    $"// {Wording.Counted(plan.Steps.Length, "stage")} would run, on {Wording.Counted(inputs.Length, "input file")}. Plan {plan.Hash}\n"
                                );
                                terminal.Output.Write(plan);
                                return ExitCode.Done;
                            },
                            error => terminal.Fail(ExitCode.Failed, loaded.Explain(error))
                        )
            )
        );
        return command;
    }
}
