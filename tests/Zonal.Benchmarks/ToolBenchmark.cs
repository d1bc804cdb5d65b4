namespace Zonal.Benchmarks;

internal sealed class ToolBenchmark : IBenchmark
{
    private const int Rows = 10_000_000;
    private const int Runs = 3;
    private const double MostMegabytes = 400;

    public string Name => "tool";

    public string Summary => "The installed tool: the comets example, and binning 10 million rows. Needs GNU time.";

    public bool Run(TextWriter output)
    {
        using var tool = new InstalledTool();
        tool.Run("init", "comets");
        UniformPoints.Write(tool.Files["points.csv"], Rows);
        tool.Run("run", tool.Files.Write("convert.zonal", """read "points.csv" |> save "points" """));
        string Binning(string name, string input) =>
            tool.Files.Write(name, $"""read "{input}" |> directions lon=lon lat=lat |> bin |> save "cells" """);
        (string Work, string Pipeline)[] cases =
        [
            ("The comets example", "comets.zonal"),
            ("Bin 10 million rows of CSV", Binning("csv.zonal", "points.csv")),
            ("Bin 10 million rows of Parquet", Binning("parquet.zonal", "out/convert/points/rows.parquet")),
        ];
        output.WriteLine("| Work | Wall time | CPU time | Peak memory |\n|---|---|---|---|");
        var peak = 0.0;
        foreach (var (work, pipeline) in cases)
        {
            var cost = tool.Measure(Runs, "run", pipeline);
            output.WriteLine($"| {work} | {cost.Seconds:F1} s | {cost.CpuSeconds:F1} s | {cost.PeakMegabytes:F0} MB |");
            peak = Math.Max(peak, cost.PeakMegabytes);
        }
        output.WriteLine($"\nThe limit of {MostMegabytes} MB is {(peak < MostMegabytes ? "met" : "NOT met")}.");
        return peak < MostMegabytes;
    }
}
