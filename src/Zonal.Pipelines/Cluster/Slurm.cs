using System.ComponentModel;
using System.Diagnostics;

namespace Zonal.Pipelines;

/// <summary>How work goes to Slurm.</summary>
/// <param name="Program">The command that runs a task, before the job's folder.</param>
/// <param name="Requests">Options for sbatch, such as --partition=short, each one argument.</param>
/// <param name="MostTasks">In one job array.</param>
/// <param name="Retries">How often a task that died is submitted again.</param>
internal sealed record SlurmOptions(ImmutableArray<string> Program, ImmutableArray<string> Requests, int MostTasks, int Retries);

/// <summary>Slurm's commands. Every name travels as an argument of its own, and none is ever part of a shell's text.</summary>
internal static class Slurm
{
    private const string Script = """
        #!/bin/sh
        job=$1
        shift
        exec "$@" "$job" >>"$job/task-$SLURM_ARRAY_TASK_ID.log" 2>&1

        """;

    public static string Log(string folder, int task) => Path.Combine(folder, $"task-{task}.log");

    /// <summary>Gives the job's number.</summary>
    public static Fin<string> Submit(string folder, int[] tasks, SlurmOptions options)
    {
        var script = Path.Combine(folder, "task.sh");
        File.WriteAllText(script, Script.ReplaceLineEndings("\n"));
        var array = tasks[^1] - tasks[0] == tasks.Length - 1 ? $"{tasks[0]}-{tasks[^1]}" : string.Join(',', tasks);
        return Call(
                "sbatch",
                [
                    "--parsable",
                    "--job-name=zonal",
                    "--output=/dev/null",
                    "--no-requeue",
                    $"--array={array}",
                    .. options.Requests,
                    script,
                    folder,
                    .. options.Program,
                ]
            )
            .Map(said => said.Trim().Split('\n')[^1].Split(';')[0]);
    }

    /// <summary>Whether any task waits or runs. Slurm forgets a job some minutes after its end.</summary>
    public static Fin<bool> IsActive(string job) =>
        Call("squeue", ["--noheader", "--format=%i", $"--jobs={job}"])
            .Match(
                said => Outcomes.Ok(said.Trim().Length > 0),
                error => error.Message.Contains("Invalid job id", StringComparison.Ordinal) ? Outcomes.Ok(false) : error
            );

    public static void Cancel(string job) => _ = Call("scancel", [job]);

    private static Fin<string> Call(string program, IEnumerable<string> arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? Outcomes.Ok(output)
                : Error.New($"{program} failed: {errors.GetAwaiter().GetResult().Trim()}");
        }
        catch (Win32Exception)
        {
            return Error.New(
                $"`{program}` was not found; run this on a Slurm cluster's login node, or leave out `--executor slurm`"
            );
        }
    }
}
