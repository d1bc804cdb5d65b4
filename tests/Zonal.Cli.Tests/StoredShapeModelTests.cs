using Zonal.Data;

namespace Zonal.Cli.Tests;

/// <summary>Shape models of every kind that a release saved, with what it predicted. Those files are never made again.</summary>
public sealed class StoredShapeModelTests : CommandTests
{
    private static readonly string Stored = Repository.File("tests/stored/shape-models-1.2.0/run");

    // The map to the sphere is found by iteration, so its last digits depend on the processor.
    [Theory]
    [InlineData("radial", 1e-6)]
    [InlineData("shells", 1e-6)]
    [InlineData("surface", 2e-3)]
    public void It_loads_and_predicts_as_it_did(string name, double tolerance)
    {
        var now = Applied(name, "model |> predict at=scans |> table predictions");
        var then = TableFiles.Read(Path.Combine(Stored, $"{name}_predicted", "rows.parquet")).Ok();
        Assert.Empty(then.Names.Except(now.Names));
        string[] results = [.. then.Names.Where(column => column == "probability" || column.StartsWith("pc", StringComparison.Ordinal))];
        Assert.NotEmpty(results);
        Assert.All(results, column => Expect.Close([.. then.Numbers(column).Ok()], [.. now.Numbers(column).Ok()], tolerance));
    }

    [Fact]
    public void An_alignment_loads_and_poses_new_shapes() =>
        Assert.Equal(6, Applied("alignment", "scans |> align to=model |> table shapes").Numbers("volume").Ok().Length);

    private Table Applied(string name, string use)
    {
        Files.Write("model.parquet", File.ReadAllBytes(Path.Combine(Stored, name, "rows.parquet")));
        foreach (var scan in Directory.GetFiles(Repository.File("data/grains"), "scan-*.obj"))
        {
            Files.Write(Path.GetFileName(scan), File.ReadAllBytes(scan));
        }
        var pipeline = $"let model = readModel \"model.parquet\"\nlet scans = readShapes \"scan-*.obj\"\n{use} |> save \"now\"";
        Succeeds(Zonal("run", Files.Write("p.zonal", pipeline), "--out", Files["out"], "--no-cache"));
        return TableFiles.Read(Files["out/now/rows.parquet"]).Ok();
    }
}
