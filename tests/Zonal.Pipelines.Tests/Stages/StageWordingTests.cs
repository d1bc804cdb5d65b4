namespace Zonal.Pipelines.Tests;

public sealed class StageWordingTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("12:30:00", "lon=RA lat=Dec", 1)]
    [InlineData("12:30:00", "lon=RA lat=Dec unit=degrees", 0)]
    [InlineData("12:30:00", "ra=RA dec=Dec", 0)]
    [InlineData("187.5", "lon=RA lat=Dec", 0)]
    public void Hours_that_are_read_as_a_longitude_get_a_warning(string cell, string columns, int warnings)
    {
        work.Files.Write("sky.csv", $"RA,Dec\n{cell},40\n");
        var manifest = work.Run($"read \"sky.csv\" |> directions {columns} |> save \"p\"").Ok();
        Assert.Equal(
            warnings,
            manifest.Warnings.Count(warning => warning.Contains("looks like hours", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_filter_on_a_quoted_column_says_that_it_names_none() =>
        Assert.Contains(
            "names no column",
            Assert.Single(work.Run(Workspace.Sites + " |> filter (\"kind\" = \"a\") |> save \"t\"").Ok().Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_quoted_column_in_arithmetic_is_sent_to_backticks() =>
        work.Run(Workspace.Sites + " |> filter (\"lat\" > 1) |> save \"t\"").FailsWith("double backticks");

    [Theory]
    [InlineData("degrees")]
    [InlineData("radians")]
    public void A_mean_angle_is_given_with_its_unit(string unit)
    {
        work.Files.Write("wind.csv", "a\n0.9\n1\n1.1\n");
        var manifest = work.Run($"report \"t\" [read \"wind.csv\" |> angles a unit={unit} |> describe]").Ok();
        Assert.StartsWith($"The mean a is 1 {unit}", Assert.Single(manifest.Answers), StringComparison.Ordinal);
    }

    [Fact]
    public void A_mesh_given_to_read_is_sent_to_readShapes()
    {
        work.Files.Write("a.ply", "ply\n\0\0\0");
        work.Run("read \"a.ply\" |> save \"t\"").FailsWith("`readShapes`");
    }
}
