using Zonal.Numerics;
using Zonal.Tests;

namespace Zonal.Benchmarks;

/// <summary>Whether `mixture`, with its defaults, finds known sets, and whether its regions hold their centres.</summary>
internal sealed class MixtureBenchmark : IBenchmark
{
    // So many sets are drawn in each case, which gives a coverage a standard error of 0.6%.
    private const int SetsDrawn = 1500;

    // The tests have the lower seeds.
    private const int FirstSeed = 1000;

    public string Name => "mixtures";

    public string Summary => "How often `mixture` finds the number of sets, and the coverage of its ellipses.";

    public IEnumerable<IBenchmark> Parts => KnownSets.All.Select((known, i) => new Case($"{Name}-{i + 1}", known));

    public bool Run(TextWriter output)
    {
        output.WriteLine("| Case | Samples | Right number | Coverage |\n|---|---|---|---|");
        return !KnownSets.All.Select(known => IsWithinLimits(known, output)).ToArray().Contains(false);
    }

    private static bool IsWithinLimits(KnownSets known, TextWriter output)
    {
        var fits = Workers.Map(SetsDrawn / known.Sets.Length, i => Estimate.Mixture(known.Sample(FirstSeed + i)).Ok());
        var found = fits.Average(fit => fit.Sets.Length == known.Sets.Length ? 1.0 : 0);
        var coverage = fits.SelectMany(known.Covered).Average(holds => holds ? 1.0 : 0);
        output.WriteLine($"| {known.Name} | {fits.Length} | {found:P0} | {coverage:P1} |");
        return found >= 0.9 && coverage is >= 0.92 and <= 0.98;
    }

    private sealed record Case(string Name, KnownSets Known) : IBenchmark
    {
        public string Summary => $"{Known.Name}.";

        public bool Run(TextWriter output) => IsWithinLimits(Known, output);
    }
}

/// <summary>The installed tool's time for a mixture of many points, against the comets example.</summary>
internal sealed class MixtureSpeedBenchmark : IBenchmark
{
    private const double MostRatio = 3;

    public string Name => "mixture-speed";

    public string Summary => "The time of `mixture` on 100,000 points, against the comets example.";

    public bool Run(TextWriter output)
    {
        using var tool = new InstalledTool();
        var known = new KnownSets("", KnownSets.Axes, (KnownSets.Watson(30, 5, 30), 40_000), (KnownSets.Watson(120, 10, 20), 30_000), (KnownSets.Watson(250, 78, 40), 20_000))
        {
            Scattered = 10_000,
        };
        tool.Files.Write("axes.csv", "x,y,z\n" + string.Join('\n', KnownSets.Rows(known.Sample(1)).Select(row => string.Join(',', row.Select(Wording.Exact)))));
        File.Copy(Repository.File("data/comets.csv"), tool.Files["comets.csv"]);
        var comets = tool.Measure(File.ReadAllText(Repository.File("pipelines/comets.zonal")).Replace("../data/", "", StringComparison.Ordinal));
        var mixture = tool.Measure("let fit = read \"axes.csv\" |> directions x=x y=y z=z axial=true |> mixture\nfit |> save \"fit\"\nreport \"Sets\" [fit]");
        output.WriteLine($"The comets take {comets.CpuSeconds:F1} CPU seconds, and the mixture {mixture.CpuSeconds:F1}.");
        return mixture.CpuSeconds <= MostRatio * comets.CpuSeconds;
    }
}
