using System.Globalization;
using DuckDB.NET.Data;

namespace Zonal.Pipelines.Tests;

/// <summary>A folder with a small table, where a test runs pipelines and reads their outputs with DuckDB.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Sites = "read \"sites.csv\"";
    public const string Directions = " |> directions lon=lon lat=lat";
    public const string Fitted = Directions + " |> bin rings=6 sectors=8 |> decompose |> bayes link=identity truncation=2";

    // 60 rows of kind a, then 40 of kind b.
    public Workspace() =>
        Files.Write(
            "sites.csv",
            "id,kind,lon,lat\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 100)
                        .Select(i =>
                            string.Create(
                                CultureInfo.InvariantCulture,
                                $"{i},{(i < 60 ? 'a' : 'b')},{i * 137.5 % 360},{(i * 37 % 120) - 39.5}\n"
                            )
                        )
                )
        );

    public Scratch Files { get; } = new();

    public Fin<Manifest> Run(string text, int? threads = null) =>
        Script
            .Load(Files.Write("p.zonal", text))
            .Bind(script =>
                script.Run(Files["out"], new() { Threads = threads }).Reworded(error => Error.New(script.Explain(error)))
            );

    /// <summary>The rows as text, with commas between cells. @ stands for the output folder.</summary>
    public string[] Query(string sql)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql.Replace("@", Files["out"], StringComparison.Ordinal);
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(i => Convert.ToString(reader.GetValue(i), CultureInfo.InvariantCulture))
                )
            );
        }
        return [.. rows];
    }

    /// <summary>Each output file's path and content.</summary>
    public string[] Snapshot(string pattern = "*") =>
        [
            .. Directory
                .GetFiles(Files["out"], pattern, SearchOption.AllDirectories)
                .Where(path => !path.StartsWith(Path.Combine(Files["out"], ".zonal", "history"), StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(path => $"{path} {Sha256(path)}"),
        ];

    public static string Sha256(string path) =>
        Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)));

    public void Dispose() => Files.Dispose();
}
