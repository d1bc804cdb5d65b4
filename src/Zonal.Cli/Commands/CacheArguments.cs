using System.CommandLine;
using Zonal.Pipelines;

namespace Zonal.Cli;

/// <summary>Where a command looks for the results of earlier runs.</summary>
internal sealed class CacheArguments
{
    public System.CommandLine.Option<string> Folder { get; } =
        new("--cache")
        {
            Description = "The folder that keeps results for later runs; by default .zonal/cache beside the pipeline.",
            HelpName = "DIR",
        };

    public System.CommandLine.Option<bool> Off { get; } =
        new("--no-cache") { Description = "Compute everything, and keep nothing." };

    public string? Of(ParseResult parsed, Script script) =>
        parsed.GetValue(Off) ? null : parsed.GetValue(Folder) ?? Beside(script.Folder);

    public static string Beside(string folder) => Path.Combine(folder, ".zonal", "cache");
}
