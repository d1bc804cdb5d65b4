using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Zonal.Data;

namespace Zonal.Pipelines;

/// <summary>A run that ended. One that failed has an error; one that succeeded has the name of its kept manifest.</summary>
internal sealed record PastRun(
    DateTimeOffset Started,
    double Seconds,
    string PlanHash,
    int Outputs,
    string? Failure,
    string? Manifest
);

/// <summary>An output folder's runs: a line of JSON for each, and the manifests of those that succeeded.</summary>
internal static class History
{
    private const string Done = "done";
    private const string Failed = "failed";
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly string Manifests = Path.Combine(OutputFolder.PrivateName, "history");

    public static string LogOf(string folder) => Path.Combine(folder, Manifests + ".jsonl");

    public static string ManifestOf(string folder, string name) => Path.Combine(folder, Manifests, name);

    /// <summary>The folder that a manifest speaks of, given the manifest's full path.</summary>
    public static string OutputFolderOf(string manifest) =>
        Path.GetDirectoryName(manifest)! is var parent
        && parent.EndsWith(Path.DirectorySeparatorChar + Manifests, StringComparison.Ordinal)
            ? parent[..^Manifests.Length]
            : parent;

    /// <summary>Runs, and notes how it ended. A history that cannot be written costs a warning, and not the run.</summary>
    public static Fin<Manifest> Recording(string folder, Plan plan, Func<Fin<Manifest>> run)
    {
        var (started, clock) = (DateTimeOffset.UtcNow, Stopwatch.StartNew());
        Fin<Unit> Note(Fin<Manifest> outcome) =>
            Append(folder, plan.Hash, started, Math.Round(clock.Elapsed.TotalSeconds, 3), outcome);
        try
        {
            var outcome = run();
            return Note(outcome).Fails(out _, out var error)
                ? outcome.Map(manifest =>
                    manifest with
                    {
                        Warnings = manifest.Warnings.Add($"this run is not in the history: {error.Message}"),
                    }
                )
                : outcome;
        }
        catch (Exception failure)
        {
            _ = Note(Error.New(failure.Message));
            throw;
        }
    }

    /// <summary>The runs in the order that they ended, and the numbers of the lines that could not be read.</summary>
    public static Fin<(ImmutableArray<PastRun> Runs, ImmutableArray<int> Unread)> Read(string folder) =>
        File.Exists(LogOf(folder))
            ? Disk.Guard<(ImmutableArray<PastRun>, ImmutableArray<int>)>(
                LogOf(folder),
                () =>
                {
                    var lines = File.ReadLines(LogOf(folder)).Select((line, i) => (Run: Parse(line), Number: i + 1)).ToArray();
                    return (
                        lines.Select(line => line.Run).OfType<PastRun>().ToImmutableArray(),
                        lines.Where(line => line.Run is null).Select(line => line.Number).ToImmutableArray()
                    );
                }
            )
            : Error.New($"no history in {Wording.Quoted(folder)}; give the output folder of a run, such as out/NAME");

    public static Fin<Unit> Append(
        string folder,
        string planHash,
        DateTimeOffset started,
        double seconds,
        Fin<Manifest> outcome
    ) =>
        Disk.Guard<Unit>(
            LogOf(folder),
            () =>
            {
                Directory.CreateDirectory(Path.Combine(folder, OutputFolder.PrivateName));
                using var claim = Await(Path.Combine(folder, Manifests + ".lock"));
                if (claim is null)
                {
                    return Error.New($"{LogOf(folder)} is held by another run");
                }
                var failed = outcome.Fails(out var manifest, out var error);
                var line = new JsonObject
                {
                    ["format_version"] = StoredFormat.Version,
                    ["started"] = started.UtcDateTime.ToString(ManifestJson.TimeFormat, CultureInfo.InvariantCulture),
                    ["seconds"] = seconds,
                    ["outcome"] = failed ? Failed : Done,
                    ["error"] =
                        !failed ? null
                        : error is StepError step ? $"{step.Step.Stage.Name}: {step.Text}"
                        : error.Message,
                    ["plan_hash"] = planHash,
                    ["outputs"] = failed ? 0 : manifest.Outputs.Length,
                    ["manifest"] = failed ? null : Keep(folder, manifest),
                };
                AppendLine(LogOf(folder), line.ToJsonString());
                return Unit.Default;
            }
        );

    // Appending is not atomic in .NET, nor on a network's disks, so runs take turns.
    private static FileStream? Await(string path)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < LongestWait; Thread.Sleep(5))
        {
            if (OutputFolder.Claim(path) is { } claim)
            {
                return claim;
            }
        }
        return null;
    }

    private static string Keep(string folder, Manifest manifest)
    {
        var time = manifest.Started.UtcDateTime.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        var name = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? $"{time}.json" : $"{time}-{n}.json")
            .First(each => !Path.Exists(ManifestOf(folder, each)));
        Directory.CreateDirectory(Path.Combine(folder, Manifests));
        File.WriteAllText(ManifestOf(folder, ".draft"), ManifestJson.Write(manifest));
        File.Move(ManifestOf(folder, ".draft"), ManifestOf(folder, name));
        return name;
    }

    // A run that was killed may have left half a line, which must not swallow this one.
    private static void AppendLine(string path, string line)
    {
        using var log = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        log.Position = Math.Max(0, log.Length - 1);
        var isTorn = log.ReadByte() is not (-1 or '\n');
        log.Write(Encoding.UTF8.GetBytes($"{(isTorn ? "\n" : "")}{line}\n"));
    }

    private static PastRun? Parse(string line)
    {
        try
        {
            using var document = JsonDocument.Parse(line);
            var json = document.RootElement;
            return
                json.GetProperty("format_version").GetInt32() <= StoredFormat.Version
                && ManifestJson.Time(json.GetProperty("started").GetString()) is { } started
                ? new(
                    started,
                    json.GetProperty("seconds").GetDouble(),
                    json.GetProperty("plan_hash").GetString() ?? "",
                    json.GetProperty("outputs").GetInt32(),
                    json.GetProperty("error").GetString(),
                    json.GetProperty("manifest").GetString()
                )
                : null;
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }
}
