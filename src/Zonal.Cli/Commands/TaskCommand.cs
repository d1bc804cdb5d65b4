using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

/// <summary>What Slurm runs on a node.</summary>
internal static class TaskCommand
{
    public const string Name = "slurm-task";

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("JOB");
        var command = new Command(Name, "Runs one task of a job that `zonal run --executor slurm` submitted.") { folder };
        command.Hidden = true;
        command.SetAction(parsed =>
            (int)
                JobTask
                    .Run(parsed.GetRequiredValue(folder), Number("SLURM_ARRAY_TASK_ID") ?? -1, Number("SLURM_CPUS_PER_TASK") ?? 1)
                    .Match(_ => ExitCode.Done, error => terminal.Fail(ExitCode.Failed, error.Message))
        );
        return command;
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out var number) ? number : null;
}
