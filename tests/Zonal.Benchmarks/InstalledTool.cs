using System.Diagnostics;
using System.Globalization;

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

    /// <summary>Runs zonal under GNU time, as .NET cannot read the peak memory of a process that has ended.</summary>
    public Cost Run(params string[] arguments)
    {
        Execute("time", ["--format=%e %U %S %M", "--output=cost.txt", Files["tool/zonal"], .. arguments]);
        var figures = Array.ConvertAll(
            File.ReadAllText(Files["cost.txt"]).Split(' '),
            figure => double.Parse(figure, CultureInfo.InvariantCulture)
        );
        return new(figures[0], figures[1] + figures[2], figures[3] * 1024 / 1e6);
    }

    /// <summary>The least times and the most memory of several runs.</summary>
    public Cost Measure(int runs, params string[] arguments)
    {
        Cost[] costs = [.. Enumerable.Range(0, runs).Select(_ => Run(arguments))];
        return new(costs.Min(cost => cost.Seconds), costs.Min(cost => cost.CpuSeconds), costs.Max(cost => cost.PeakMegabytes));
    }

    public void Dispose() => Files.Dispose();

    private void Execute(string program, params string[] arguments)
    {
        var result = CommandResult.Of(new ProcessStartInfo(program, arguments) { WorkingDirectory = Files.Folder });
        if (result.Code != 0)
        {
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)}\n{result.Output}{result.Errors}");
        }
    }
}
