using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

/// <summary>Where the work of a run is done.</summary>
internal sealed class ExecutorArguments
{
    private const int DefaultTasks = 100;
    private const int DefaultRetries = 2;

    private readonly System.CommandLine.Option<string> executor = new System.CommandLine.Option<string>("--executor")
    {
        Description = "With slurm, shapes, groups and files go out as job arrays, and results come back through the cache.",
    }.AcceptOnlyFromAmong("local", "slurm");

    private readonly System.CommandLine.Option<string>[] requests =
    [
        Request("--partition", "NAME", "The partition of Slurm tasks."),
        Request("--account", "NAME", "The account that Slurm charges."),
        Request("--time", "TIME", "The time limit of a Slurm task, such as 30 or 2:00:00."),
        Request("--mem", "SIZE", "The memory of a Slurm task, such as 4G."),
        Request("--cpus-per-task", "N", "The cores of a Slurm task."),
    ];

    private readonly System.CommandLine.Option<int?> tasks = Counts.Option(
        "--tasks",
        1,
        1000,
        $"The most tasks in a job array; by default {DefaultTasks}."
    );
    private readonly System.CommandLine.Option<int?> retries = Counts.Option(
        "--retries",
        0,
        10,
        $"How often a Slurm task that died is tried again; by default {DefaultRetries}."
    );

    private IEnumerable<System.CommandLine.Option> ForSlurm => [.. requests, tasks, retries];

    // Started as `dotnet zonal.dll`, the process is the host.
    private static IEnumerable<string> Self =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(ExecutorArguments).Assembly.Location]
            : [Environment.ProcessPath!];

    public void AddTo(Command command, CacheArguments cache)
    {
        ForSlurm.Prepend(executor).ToList().ForEach(command.Add);
        command.Validators.Add(result =>
        {
            var isSlurm = result.GetResult(executor)?.Tokens is [{ Value: "slurm" }];
            if (!isSlurm && ForSlurm.FirstOrDefault(option => result.GetResult(option) is not null) is { } stray)
            {
                result.AddError($"{stray.Name} is for Slurm; add --executor slurm");
            }
            if (isSlurm && result.GetResult(cache.Off) is { Implicit: false })
            {
                result.AddError(
                    "Slurm tasks hand back their results through the cache; leave out --no-cache, or give an empty folder with --cache"
                );
            }
        });
    }

    public SlurmOptions? Of(ParseResult parsed) =>
        parsed.GetValue(executor) != "slurm"
            ? null
            : new(
                [.. Self, TaskCommand.Name],
                [
                    .. from option in requests
                    where parsed.GetValue(option) is not null
                    select $"{option.Name}={parsed.GetValue(option)}",
                ],
                parsed.GetValue(tasks) ?? DefaultTasks,
                parsed.GetValue(retries) ?? DefaultRetries
            );

    private static System.CommandLine.Option<string> Request(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
