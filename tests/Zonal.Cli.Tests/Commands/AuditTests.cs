namespace Zonal.Cli.Tests;

/// <summary>A finished run of a small pipeline, in `out`.</summary>
public abstract class AuditTests : CommandTests
{
    protected const string Pipeline = "param k = 2\nread \"a.csv\" |> derive y=(x * k) |> save \"t\"";

    protected AuditTests()
    {
        Files.Write("a.csv", "x\n1.5\n2.5\n4.5\n");
        Succeeds(Run(Pipeline));
    }

    protected static void Differs(CommandResult result, params string[] parts)
    {
        Assert.All(parts, part => Assert.Contains(part, result.Output));
        Assert.Equal(1, result.Code);
    }

    protected void EditManifest(string old, string @new) =>
        Files.Write(
            "out/manifest.json",
            File.ReadAllText(Files["out/manifest.json"]).Replace(old, @new, StringComparison.Ordinal)
        );
}
