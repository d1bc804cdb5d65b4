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
        string Table(int rows) =>
            race.Write($"{rows}.parquet", $"SELECT {Race.Directions}, i % 5 AS kind FROM range({rows}) t(i)");
        var (small, large) = (Table(10_000_000), Table(100_000_000));
        void Compare(string work, Func<string, string> pipeline, int runs)
        {
            race.Heading($"`{work}` on more rows");
            var (few, many) = (race.Tool.Measure(pipeline(small), runs), race.Tool.Measure(pipeline(large), runs));
            race.Say("10,000,000 rows", few);
            race.Say("100,000,000 rows", many);
            race.AtMost("The larger's time over the smaller's", many.Seconds / few.Seconds, 12);
            race.AtMost("The larger's memory in MB", many.PeakMegabytes, 500);
        }
        Compare("decompose degree=64", MomentsRace.Pipeline, runs: 3);
        Compare(
            "groupBy |> bin",
            table => $"""read "{table}" |> groupBy kind |> directions lon=lon lat=lat |> bin |> save "cells" """,
            runs: 1
        );
        File.Delete(race.Tool.Files[large]);
    }
}
