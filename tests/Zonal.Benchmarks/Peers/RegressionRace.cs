using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal static class RegressionRace
{
    private const int Rows = 100_000;
    private const double Noise = 0.5;

    public static void Run(Race race)
    {
        foreach (var (seed, truth) in Truth.All.Index())
        {
            race.Heading($"`decompose symmetry=axial |> bayes` on {Rows:N0} values of {truth.Name}");
            var (signal, random) = (truth.Signal(), new SplitMix((ulong)seed));
            var rows = Enumerable
                .Range(0, Rows)
                .Select(_ => Truth.Uniform(random))
                .Select(site => $"{site.Longitude},{site.Latitude},{signal(site) + (Noise * random.Normal())}\n");
            var text = race.Tool.Files.Write("values.csv", "lon,lat,value\n" + string.Concat(rows));
            var ours = race.Tool.Measure(
                $"""read "{race.Write("values.parquet", $"FROM '{text}'")}" |> directions lon=lon lat=lat value=value |> decompose symmetry=axial |> bayes |> save "fit" """
            );
            var sites = race
                .Tool.Saved("fit/grid", "lon")
                .Zip(race.Tool.Saved("fit/grid", "lat"), Direction.FromLonLat)
                .ToArray();
            var (seconds, theirs) = race.Peer(
                "bam.R",
                text,
                race.Write("grid.csv", $"SELECT lon, lat FROM '{race.Tool.Files["out/fit/grid.parquet"]}'", "FORMAT csv")
            );

            // Over the sphere: a site of the grid stands for an area in proportion to the cosine of its latitude.
            double SquaredError(double[] estimates) =>
                sites
                    .Zip(estimates, (site, estimate) => double.Hypot(site.X, site.Y) * Math.Pow(estimate - signal(site), 2))
                    .Sum();
            race.Say("Zonal", ours);
            race.Say($"bam, the fit alone: {seconds:F1} s");
            race.AtLeast("Times faster", seconds / ours.Seconds, 4);
            race.AtMost(
                "Squared error over bam's",
                SquaredError(race.Tool.Saved("fit/grid", "estimate")) / SquaredError(theirs),
                1
            );
        }
    }
}
