using System.Runtime.InteropServices;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal.Benchmarks;

internal static class MomentsRace
{
    private const int Rows = 10_000_000,
        Degree = 64;

    public static string Pipeline(string table) =>
        $"""read "{table}" |> directions lon=lon lat=lat |> decompose degree={Degree} |> save "split" """;

    public static void Run(Race race)
    {
        race.Heading($"`decompose degree={Degree}` on {Rows:N0} directions");
        var table = race.Write("directions.parquet", $"SELECT {Race.Directions} FROM range({Rows}) t(i)");
        var (ours, raw) = (race.Tool.Measure(Pipeline(table)), race.Raw(table));
        var energy = Spans.Added(race.Tool.Saved("split/energy", "invariant"), race.Tool.Saved("split/energy", "residual"));
        var (seconds, rounded) = race.Peer("pixel_moments.py", raw, $"{Degree}");
        race.Say("Zonal", ours);
        race.Say($"healpy, in memory: {seconds:F3} s");
        race.AtMost("Time over healpy's", ours.Seconds / seconds, 3);
        race.AtMost(
            "Largest relative difference of an energy from the direct sums'",
            Race.LargestGap(energy, Direct(raw), exact => exact),
            1e-9
        );
        // Rounding to pixels moves a point by half a degree, which the high degrees feel.
        race.AtMost("The same from healpy's, to degree 8", Race.LargestGap(energy[..8], rounded[..8], exact => exact), 0.05);
        race.Say($"The same from healpy's, to degree {Degree}: {Race.LargestGap(energy, rounded, exact => exact):G2}");
    }

    // By the recurrence at every point, which small blocks take, and with the scalar sine and cosine.
    private static double[] Direct(string raw)
    {
        const int Block = 2000;
        var (angles, table) = (MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(raw)).ToArray(), new Legendre(Degree));
        double[] Sums(int block)
        {
            double[] Column(Func<double, double, double> of) =>
                Spans.Generate(
                    Block,
                    i => of(angles[2 * ((block * Block) + i)] / 180, angles[(2 * ((block * Block) + i)) + 1] / 180)
                );
            return Scattered.Sums(
                table,
                Column((lon, lat) => double.CosPi(lat) * double.CosPi(lon)),
                Column((lon, lat) => double.CosPi(lat) * double.SinPi(lon)),
                Column((_, lat) => double.SinPi(lat)),
                []
            );
        }
        var sums = Workers.Map(Rows / Block, Sums).Aggregate((a, b) => Spans.Added(a, b));
        return Spans.Generate(Degree, k => Spans.SumOfSquares(sums.AsSpan(HarmonicIndex.Span(k + 1))) / Rows);
    }
}
