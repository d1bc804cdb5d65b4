using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

/// <summary>What `run` and `schedule` both take.</summary>
internal sealed class RunArguments
{
    private const int MaxThreads = 1024;

    private readonly CacheArguments cache = new();
    private readonly ExecutorArguments executor = new();

    private readonly System.CommandLine.Option<int?> threads = Counts.Option(
        "--threads",
        1,
        MaxThreads,
        "By default, one for each core. The results are the same at any number."
    );

    public ScriptArguments Script { get; } = new();

    public Command AddedTo(Command command)
    {
        command.Add(Script.File);
        new System.CommandLine.Option[] { Script.Output, Script.Settings, threads, cache.Folder, cache.Off }
            .ToList()
            .ForEach(command.Add);
        executor.AddTo(command, cache);
        return command;
    }

    public RunOptions Options(ParseResult parsed, Script script) =>
        new()
        {
            Threads = parsed.GetValue(threads),
            Cache = cache.Of(parsed, script),
            Slurm = executor.Of(parsed),
        };
}
