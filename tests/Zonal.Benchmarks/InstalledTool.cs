using System.Diagnostics;
using System.Globalization;
using Zonal.Data;

namespace Zonal.Benchmarks;

internal readonly record struct Cost(double Seconds, double CpuSeconds, double PeakMegabytes)
{
    /// <summary>The run of median wall time, with the most memory of any.</summary>
    public static Cost Median(IEnumerable<Cost> runs)
    {
        Cost[] ordered = [.. runs.OrderBy(run => run.Seconds)];
        return ordered[ordered.Length / 2] with { PeakMegabytes = ordered.Max(run => run.PeakMegabytes) };
    }
}

/// <summary>The checkout, packed and installed as a user would have it, with a temporary folder to work in.</summary>
internal sealed class InstalledTool : IDisposable
{
    public InstalledTool()
    {
        Execute("dotnet", "pack", Repository.File("src/Zonal.Cli"), "--output", "feed");
        Execute("dotnet", "tool", "install", "Zonal.Cli", "--tool-path", "tool", "--source", Files["feed"]);
    }

    public Scratch Files { get; } = new();

    public Cost Run(params string[] arguments) => Time(Files["tool/zonal"], arguments);

    /// <summary>Under GNU time, as .NET cannot read the peak memory of a process that has ended.</summary>
    public Cost Time(string program, params string[] arguments)
    {
        var start = Stopwatch.GetTimestamp();
        Execute("time", ["--format=%U %S %M", "--output=cost.txt", program, .. arguments]);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var figures = Numbers(File.ReadAllText(Files["cost.txt"]));
        return new(seconds, figures[0] + figures[1], figures[2] * 1024 / 1e6);
    }

    /// <summary>Runs a pipeline several times with no cache, each time into a new folder <c>out</c>.</summary>
    public Cost Measure(string pipeline, int runs = 5) =>
        Cost.Median(
            Enumerable
                .Range(0, runs)
                .Select(_ =>
                {
                    Directory.Delete(Directory.CreateDirectory(Files["out"]).FullName, recursive: true);
                    return Run("run", Files.Write("measured.zonal", pipeline), "--no-cache", "--out", "out");
                })
        );

    /// <summary>A column of a table that the last <see cref="Measure"/> saved.</summary>
    public double[] Saved(string table, string column) =>
        [.. TableFiles.Read(Files[$"out/{table}.parquet"]).Ok().Numbers(column).Ok()];

    public static double[] Numbers(string text) =>
        Array.ConvertAll(
            text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            number => double.Parse(number, CultureInfo.InvariantCulture)
        );

    public void Dispose() => Files.Dispose();

    /// <summary>Gives what the program printed.</summary>
    public string Execute(string program, params string[] arguments) =>
        CommandResult.Of(new ProcessStartInfo(program, arguments) { WorkingDirectory = Files.Folder }) switch
        {
            { Code: 0 } done => done.Output,
            var failed => throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)}\n{failed.Output}{failed.Errors}"
            ),
        };
}
