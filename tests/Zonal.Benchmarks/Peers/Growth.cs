namespace Zonal.Benchmarks;

/// <summary>How the cost grows with the cells and with the rows.</summary>
internal static class Growth
{
    public static void Run(Race race)
    {
        Cells(race);
        Rows(race);
    }

    private static void Cells(Race race)
    {
        race.Heading("`bayes link=identity` on 100,000 directions");
        var table = race.Write("directions.parquet", $"SELECT {Race.Directions} FROM range(100000) t(i)");
        double Seconds(int side)
        {
            var cost = race.Tool.Measure(
                $"""read "{table}" |> directions lon=lon lat=lat |> bin rings={side} sectors={side} |> decompose symmetry=axial |> bayes link=identity |> save "fit" """
            );
            race.Say($"{side} x {side} cells", cost);
            return cost.Seconds;
        }
        var few = Seconds(25);
        race.AtMost("The larger over the smaller", Seconds(200) / few, 20);
    }

    private static void Rows(Race race)
    {
        race.Heading("`decompose degree=64` on more rows");
        Cost Of(int rows)
        {
            var table = race.Write("directions.parquet", $"SELECT {Race.Directions} FROM range({rows}) t(i)");
            var cost = race.Tool.Measure(MomentsRace.Pipeline(table), runs: 3);
            File.Delete(race.Tool.Files[table]);
            race.Say($"{rows:N0} rows", cost);
            return cost;
        }
        var (few, many) = (Of(10_000_000), Of(100_000_000));
        race.AtMost("The larger's time over the smaller's", many.Seconds / few.Seconds, 12);
        race.AtMost("The larger's memory in MB", many.PeakMegabytes, 500);
    }
}
