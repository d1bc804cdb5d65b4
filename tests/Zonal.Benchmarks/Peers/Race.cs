using DuckDB.NET.Data;

namespace Zonal.Benchmarks;

/// <summary>What the comparisons share: their data, their peers' scripts, and the tally of their targets.</summary>
internal sealed class Race(InstalledTool tool, TextWriter output)
{
    /// <summary>The columns lon and lat for the row i: a smooth density with every low degree and order in it.</summary>
    public const string Directions =
        "360 * pow(hash(4 * i) / 2 ** 64, 1.1) AS lon, degrees(asin(2 * pow(hash(4 * i + 1) / 2 ** 64, 0.9) - 1)) AS lat";

    public InstalledTool Tool => tool;

    public int Misses { get; private set; }

    public void Heading(string text) => output.WriteLine($"\n{text}");

    public void Say(string what, Cost cost) =>
        Say($"{what}: {cost.Seconds:F3} s, {cost.CpuSeconds:F2} s of CPU, {cost.PeakMegabytes:F0} MB");

    public void Say(string text) => output.WriteLine($"  {text}");

    public void AtMost(string what, double figure, double limit) =>
        Judge($"{what}: {figure:G3} (at most {limit:G3})", figure <= limit);

    public void AtLeast(string what, double figure, double limit) =>
        Judge($"{what}: {figure:G3} (at least {limit:G3})", figure >= limit);

    /// <summary>Has DuckDB write a query's rows, and gives the file's name.</summary>
    public string Write(string name, string query, string options = "FORMAT parquet")
    {
        DuckDb.Run($"COPY ({query}) TO '{tool.Files[name]}' ({options})");
        return name;
    }

    /// <summary>A table's numbers row by row as raw doubles, read by DuckDB, for a peer that has no Parquet reader.</summary>
    public string Raw(string table)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = new DuckDBCommand($"FROM '{tool.Files[table]}'", connection);
        using var rows = command.ExecuteReader();
        using var raw = new BinaryWriter(File.Create(tool.Files["raw.f64"]));
        while (rows.Read())
        {
            for (var i = 0; i < rows.FieldCount; i++)
            {
                raw.Write(rows.GetDouble(i));
            }
        }
        return tool.Files["raw.f64"];
    }

    /// <summary>Runs a peer's script, which prints its seconds and then its answer.</summary>
    public (double Seconds, double[] Answer) Peer(string script, params string[] arguments)
    {
        // The system's Python is the one that sees Debian's packages.
        var program = script.EndsWith(".R", StringComparison.Ordinal)
            ? "Rscript"
            : Environment.GetEnvironmentVariable("ZONAL_PYTHON") ?? "/usr/bin/python3";
        var printed = InstalledTool.Numbers(
            tool.Execute(program, [Repository.File($"tests/Zonal.Benchmarks/Peers/{script}"), .. arguments])
        );
        return (printed[0], printed[1..]);
    }

    public static double LargestGap(double[] ours, double[] theirs, Func<double, double> scale) =>
        ours.Length != theirs.Length
            ? double.PositiveInfinity
            : ours.Zip(theirs, (a, b) => Math.Abs(a - b) / scale(b)).Aggregate(Math.Max);

    private void Judge(string text, bool isMet)
    {
        Say($"{text} {(isMet ? "met" : "NOT met")}");
        Misses += isMet ? 0 : 1;
    }
}
