using System.CommandLine;
using System.Globalization;
using Zonal.Pipelines;

namespace Zonal.Cli;

internal static class CacheCommand
{
    private const string Prefixes = "KMGT";
    private const int MostDays = 36_500;

    public static Command Create(Terminal terminal)
    {
        var action = new Argument<string>("ACTION") { Description = "It is info or prune." }.AcceptOnlyFromAmong("info", "prune");
        var file = new Argument<string?>("FILE")
        {
            Description = "A pipeline whose cache is meant; by default, the cache of the current folder.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var folder = new CacheArguments().Folder;
        var days = Counts.Option("--older-than", 0, MostDays, "Prunes the entries that no run has used for so many days.");
        days.HelpName = "DAYS";
        var size = new System.CommandLine.Option<string>("--max-size")
        {
            Description = "Prunes the least recently used entries, down to a size such as 500M or 2G.",
            HelpName = "SIZE",
        };
        var all = new System.CommandLine.Option<bool>("--all") { Description = "Prunes every entry." };
        var command = new Command("cache", "Measures the cache of earlier results, or prunes it.")
        {
            action,
            file,
            folder,
            days,
            size,
            all,
        };
        command.SetAction(parsed =>
        {
            var prunes = parsed.GetValue(action) == "prune";
            var hasLimit = parsed.GetValue(all) || parsed.GetValue(days) is not null || parsed.GetValue(size) is not null;
            var age = parsed.GetValue(days) is { } count ? TimeSpan.FromDays(count) : TimeSpan.MaxValue;
            var request =
                from _ in Outcomes.Require(
                    prunes == hasLimit,
                    prunes
                        ? "say what to prune: --older-than DAYS, --max-size SIZE or --all"
                        : "--older-than, --max-size and --all are for `zonal cache prune`"
                )
                from bytes in Bytes(parsed.GetValue(size))
                from place in Place(parsed.GetValue(folder), parsed.GetValue(file))
                select (Folder: place, MostBytes: parsed.GetValue(all) ? -1 : bytes);
            return (int)
                request.Match(
                    asked =>
                        (prunes ? Pruned(asked.Folder, age, asked.MostBytes) : Info(asked.Folder)).Match(
                            text =>
                            {
                                terminal.Output.WriteLine(text);
                                return ExitCode.Done;
                            },
                            error => terminal.Fail(ExitCode.Failed, error)
                        ),
                    error => terminal.Fail(ExitCode.BadUsage, error)
                );
        });
        return command;
    }

    private static Fin<string> Place(string? folder, string? file) =>
        folder is not null && file is not null ? Error.New("name a pipeline or a folder with --cache, not both")
        : folder is not null ? Outcomes.Ok(folder)
        : file is null ? Outcomes.Ok(CacheArguments.Beside("."))
        : Directory.Exists(file) ? Error.New($"{Wording.Quoted(file)} is a folder; name a pipeline, or a cache with --cache")
        : Data.InputFile.Named(file).Map(found => CacheArguments.Beside(Path.GetDirectoryName(found.FullPath)!));

    private static Fin<long> Bytes(string? size)
    {
        if (size is null)
        {
            return long.MaxValue;
        }
        var text = size.ToUpperInvariant().TrimEnd('B');
        var power = text is [.., var last] ? Prefixes.IndexOf(last, StringComparison.Ordinal) + 1 : 0;
        return
            double.TryParse(
                power > 0 ? text[..^1] : text,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var amount
            ) && double.IsFinite(amount)
            ? (long)(amount * Math.Pow(1000, power))
            : Error.New($"--max-size takes a size such as 500M or 2G, not {Wording.Quoted(size)}");
    }

    private static Fin<string> Info(string folder) => CacheFolder.Size(folder).Map(size => $"{folder} holds {Text(size)}");

    private static Fin<string> Pruned(string folder, TimeSpan age, long mostBytes) =>
        from removed in CacheFolder.Prune(folder, DateTime.UtcNow, age, mostBytes)
        from left in Info(folder)
        select $"removed {Text(removed)}; {left}";

    private static string Text(CacheSize size) =>
        $"{Wording.Grouped(size.Entries)} {(size.Entries == 1 ? "entry" : "entries")} ({Wording.Rounded(size.Bytes / 1e6, 3)} MB)";
}
