namespace Zonal.Benchmarks;

internal static class LeastSquaresRace
{
    private const int Rows = 1_000_000,
        Degree = 32;

    public static void Run(Race race)
    {
        race.Heading($"`harmonics degree={Degree}` on {Rows:N0} values");
        var table = race.Write(
            "values.parquet",
            $"SELECT {Race.Directions}, exp(sin(radians(3 * lat)) * cos(radians(lon))) + hash(4 * i + 2) / 2 ** 64 AS value FROM range({Rows}) t(i)"
        );
        var ours = race.Tool.Measure(
            $"""read "{table}" |> directions lon=lon lat=lat value=value |> harmonics degree={Degree} |> save "fit" """
        );
        var (seconds, coefficients) = race.Peer("dgels.py", race.Raw(table), $"{Degree}");
        race.Say("Zonal", ours);
        race.Say($"dgels, the solve alone: {seconds:F1} s");
        race.AtLeast("Times faster", seconds / ours.Seconds, 20);
        race.AtMost(
            "Largest difference of a coefficient",
            Race.LargestGap(race.Tool.Saved("fit/coefficients", "value"), coefficients, _ => 1),
            1e-9
        );
    }
}
