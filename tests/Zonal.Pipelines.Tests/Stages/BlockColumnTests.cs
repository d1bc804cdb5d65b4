namespace Zonal.Pipelines.Tests;

public sealed class BlockColumnTests : IDisposable
{
    private const string Rows = "read \"rows.csv\"";
    private readonly Workspace work = new();

    public BlockColumnTests() =>
        work.Files.Write(
            "rows.csv",
            "lon,lat,t,site,day\n10,20,1,1.1,2024-01-01\n30,40,2,,2024-01-02\n50,60,3,1.10,2024-01-02\n70,80,4,1.1,2024-01-01\n"
        );

    [Theory]
    [InlineData("directions lon=lon lat=lat")]
    [InlineData("directions lon=lon lat=lat value=t covariates=[lat]")]
    [InlineData("orbitNormals inclination=lat node=lon weight=t")]
    [InlineData("angles columns=[lon]")]
    [InlineData("unitVectors columns=[lon, lat, t]")]
    [InlineData("rotations euler=[lon, lat, t] convention=zyz")]
    [InlineData("directions lon=lon lat=lat |> times angles=[t]")]
    public void Every_stage_carries_labels_as_written_and_reports_missing_ones(string stage)
    {
        var manifest = work.Run($"{Rows} |> {stage} block=site |> save \"p\"").Ok();

        Assert.Equal(["1.1", "1.10", "1.1"], work.Query("select block from '@/p/points.parquet'"));
        Assert.Equal(["3"], work.Query("select line from '@/left_out.parquet'"));
        Assert.Contains(manifest.Warnings, warning => $"{warning}".Contains("is missing", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("day", "2")]
    [InlineData("lon", "4")]
    public void Any_column_can_name_the_blocks(string column, string blocks)
    {
        work.Run($"{Rows} |> directions lon=lon lat=lat block={column} |> describe |> save \"d\"").Ok();

        Assert.Equal([blocks], work.Query("select cast(blocks as integer) from '@/d/summary.parquet'"));
    }

    [Theory]
    [InlineData("block=site |> bin", "`bin` cannot allow for `block=`")]
    [InlineData("block=site count=t", "`count=` cannot go with `block=`")]
    [InlineData("block=site |> times angles=[t] block=day", "both factors")]
    [InlineData("block=sight", "site")]
    public void Blocks_that_cannot_serve_are_refused(string arguments, string expected) =>
        work.Run($"{Rows} |> directions lon=lon lat=lat {arguments} |> save \"p\"").FailsWith(expected);

    public void Dispose() => work.Dispose();
}
