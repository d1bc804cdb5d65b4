using System.Text.Json;

namespace Zonal.Data.Tests;

/// <summary>
/// The files that a Python script writes with a format's own library, each with what that library reads from it.
/// </summary>
public abstract class PeerFiles : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Lazy<string> written;

    protected PeerFiles(string script) =>
        written = new(() => Python.Run($"tests/Zonal.Data.Tests/Peers/{script}", scratch.Folder));

    public string this[string name] => written.Value is null ? "" : scratch[name];

    /// <summary>The readable columns have the same names and cells. Only `lon` and `lat` have a tolerance.</summary>
    public void Agree(string name, double degrees = 0)
    {
        using var expected = JsonDocument.Parse(File.ReadAllBytes(this[name + ".json"]));
        var options = new ReadOptions { Table = expected.RootElement.GetProperty("table").GetString() };
        var table = TableFiles.Read(this[expected.RootElement.GetProperty("file").GetString()!], options).Ok();
        var columns = expected.RootElement.GetProperty("columns");
        var found = table
            .Select(table.Fields.Where(field => field.Unreadable is null).Select(field => field.Name))
            .Ok()
            .Collect()
            .Ok();
        Assert.Equal(
            columns.EnumerateObject().Select(column => column.Name).Order(),
            found.Select(column => column.Name).Order()
        );
        foreach (var column in found)
        {
            JsonElement[] cells = [.. columns.GetProperty(column.Name).EnumerateArray()];
            Assert.Equal(cells.Length, column.Values.Count);
            for (var row = 0; row < cells.Length; row++)
            {
                if (!AreSame(cells[row], column.Values, row, column.Name is "lon" or "lat" ? degrees : 0))
                {
                    Assert.Fail(
                        $"{column.Name}, row {row}: expected {cells[row].GetRawText()}, found {column.Values.Text(row) ?? "none"}"
                    );
                }
            }
        }
    }

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    // JSON has no infinity, so the scripts write 1.7e308 for it.
    private static bool AreSame(JsonElement expected, Values found, int row, double tolerance) =>
        expected.ValueKind switch
        {
            JsonValueKind.Null => found.IsMissing(row),
            JsonValueKind.Number => Math.Abs(expected.GetDouble() - Math.Clamp(found.As<double>()[row], -1.7e308, 1.7e308))
                <= tolerance,
            JsonValueKind.String => expected.GetString() == found.Text(row),
            _ => expected.GetBoolean() == found.As<bool?>()[row],
        };
}

public sealed class AstronomyFiles() : PeerFiles("write_astronomy.py");

public sealed class NetCdfFiles() : PeerFiles("write_netcdf.py");

public sealed class ShapePeerFiles() : PeerFiles("write_shapes.py");
