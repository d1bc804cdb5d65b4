using System.Diagnostics;
using System.Globalization;
using Zonal.Data;

namespace Zonal.Benchmarks;

/// <summary>Zonal's time is a whole run, which also hashes the input. The peers are timed inside this process, once warm.</summary>
internal static class ReadingRace
{
    private const int Rows = 10_000_000,
        Meshes = 2000;
    private const string Condition = "lon + lat > 440";

    public static void Run(Race race)
    {
        Table(race, "CSV", "t.csv", "FORMAT csv");
        foreach (var compression in new[] { "uncompressed", "snappy", "zstd", "gzip" })
        {
            Table(race, $"Parquet, {compression}", "t.parquet", $"FORMAT parquet, COMPRESSION {compression}");
        }
        Archive(race);
    }

    private static void Table(Race race, string form, string name, string options)
    {
        var path = race.Tool.Files[race.Write(name, $"SELECT {Race.Directions} FROM range({Rows}) t(i)", options)];
        race.Heading($"Filtering {Rows:N0} rows of {form} ({new FileInfo(path).Length / 1e6:F0} MB)");
        race.Say(
            "Zonal",
            race.Tool.Measure($"""read "{name}" |> filter ({Condition}) |> directions lon=lon lat=lat |> save "kept" """)
        );
        var kept = race.Tool.Saved("kept/points", "lon").Length;
        Beside(race, "DuckDB", kept, () => Count($"SELECT count(*) FROM '{path}' WHERE {Condition}"));
        if (name.EndsWith(".parquet", StringComparison.Ordinal))
        {
            Beside(race, "Parquet.Net", kept, () => ByLibrary(path).GetAwaiter().GetResult());
        }
    }

    private static void Archive(Race race)
    {
        var mesh = RadialMesh.Of(Bodies.Lumpy(0), 16).AsObj();
        Enumerable.Range(0, Meshes).ToList().ForEach(i => race.Tool.Files.Write($"meshes/{i}.obj", mesh));
        race.Heading($"Reading, welding and measuring {Meshes:N0} OBJ meshes ({(double)Meshes * mesh.Length / 1e6:F0} MB)");
        race.Say("Zonal", race.Tool.Measure("""readShapes "meshes/*.obj" |> save "read" """));
        Beside(
            race,
            "DuckDB, parsing the numbers alone",
            race.Tool.Saved("read/shapes", "vertices").Sum(),
            () =>
                Count(
                    $"SELECT count(a + b + c) FILTER (kind = 'v') FROM read_csv('{race.Tool.Files["meshes/*.obj"]}', auto_detect = false, delim = ' ', "
                        + "columns = {kind: 'VARCHAR', a: 'DOUBLE', b: 'DOUBLE', c: 'DOUBLE'})"
                )
        );
    }

    private static void Beside(Race race, string peer, double ours, Func<double> count)
    {
        var (theirs, seconds) = (count(), new double[3]);
        for (var i = 0; i < seconds.Length; i++)
        {
            var start = Stopwatch.GetTimestamp();
            count();
            seconds[i] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
        race.AtMost(
            $"{peer}: {seconds.Order().ElementAt(1):F3} s. Difference of its count from Zonal's {ours:N0}",
            Math.Abs(theirs - ours),
            0
        );
    }

    private static double Count(string query) => double.Parse(DuckDb.Run(query)!, CultureInfo.InvariantCulture);

    private static async Task<double> ByLibrary(string path)
    {
        await using var file = File.OpenRead(path);
        var (reader, count) = (ParquetTable.Reader(file), 0);
        var most = (int)reader.RowGroups.Max(group => group.RowCount);
        var (columns, levels) = (new[] { new double[most], new double[most] }, new int[most]);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            for (var i = 0; i < columns.Length; i++)
            {
                await group.ReadRawAsync(reader.Schema.DataFields[i], columns[i].AsMemory(), levels.AsMemory(), null);
            }
            for (var row = 0; row < group.RowCount; row++)
            {
                count += columns[0][row] + columns[1][row] > 440 ? 1 : 0;
            }
        }
        return count;
    }
}
