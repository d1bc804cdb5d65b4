namespace Zonal.Benchmarks;

/// <summary>The installed tool beside each peer. Zonal's side is always the whole process, from Parquet, with no cache.</summary>
internal sealed class PeersBenchmark : IBenchmark
{
    private static readonly Part[] All =
    [
        new(
            "peers-dgels",
            "Least squares beside LAPACK. Needs python3-scipy, libopenblas0-pthread and 10 GB of memory.",
            LeastSquaresRace.Run
        ),
        new("peers-mgcv", "Regression beside mgcv's bam. Needs r-cran-mgcv.", RegressionRace.Run),
        new("peers-healpy", "Moments beside healpy. Needs python3-healpy.", MomentsRace.Run),
        new("peers-growth", "More cells, and more rows. Needs 4 GB of disk.", Growth.Run),
        new("peers-start", "A check beside an empty .NET program.", StartRace.Run),
        new("peers-reading", "Reading CSV, Parquet and meshes beside DuckDB and Parquet.Net.", ReadingRace.Run),
    ];

    public string Name => "peers";

    public string Summary => "All the parts whose names begin so. Needs GNU time.";

    public IEnumerable<IBenchmark> Parts => All;

    public bool Run(TextWriter output) => Run(All, output);

    private static bool Run(Part[] parts, TextWriter output)
    {
        using var tool = new InstalledTool();
        var race = new Race(tool, output);
        Array.ForEach(parts, part => part.Measure(race));
        output.WriteLine(race.Misses == 0 ? "\nEvery target is met, and the answers agree." : $"\nNOT met: {race.Misses}.");
        return race.Misses == 0;
    }

    private sealed record Part(string Name, string Summary, Action<Race> Measure) : IBenchmark
    {
        public bool Run(TextWriter output) => PeersBenchmark.Run([this], output);
    }
}
