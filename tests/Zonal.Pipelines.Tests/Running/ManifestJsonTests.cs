namespace Zonal.Pipelines.Tests;

public sealed class ManifestJsonTests
{
    private static readonly string Json = Written();

    [Fact]
    public void A_manifest_reads_back_whole() => Assert.Equal(Json, ManifestJson.Write(ManifestJson.Read(Json).Ok()));

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "upgrade Zonal")]
    [InlineData("\"bytes\": ", "\"bytes\": -", "`inputs[0].bytes` must be a count")]
    [InlineData("\"outputs\"", "\"other\"", "`outputs` is missing")]
    [InlineData("lat > 3", "lat > 4", "the SHA-256 of `plan`")]
    public void A_fault_is_named(string old, string @new, string message) =>
        ManifestJson.Read(Json.Replace(old, @new, StringComparison.Ordinal)).FailsWith(message);

    [Fact]
    public void Damage_gives_an_error_or_a_manifest_that_can_be_written()
    {
        var random = new Random(7);
        string[] pieces = ["", "\"", "null", "-", "1e999", "[", "}", "\\ud800", "\\u0000", "\ud800", "0.5"];
        for (var trial = 0; trial < 1000; trial++)
        {
            var at = random.Next(Json.Length - 4);
            var damaged = Json.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            Assert.Matches(
                "\"plan_hash\"|^the manifest ",
                ManifestJson.Read(damaged).Match(ManifestJson.Write, error => error.Message)
            );
        }
    }

    [Fact]
    public void A_damaged_manifest_is_read_in_little_memory() =>
        Damage.IsSurvived(
            System.Text.Encoding.UTF8.GetBytes(Json),
            200,
            bytes => ManifestJson.Read(System.Text.Encoding.UTF8.GetString(bytes)).Map(ManifestJson.Write)
        );

    private static string Written()
    {
        using var work = new Workspace();
        work.Run($"param least = 3\nparam name = \"t\"\n{Workspace.Sites} |> filter (lat > least) |> save name").Ok();
        return File.ReadAllText(work.Files["out/manifest.json"]);
    }
}
