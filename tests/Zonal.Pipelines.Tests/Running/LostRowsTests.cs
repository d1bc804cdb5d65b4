using static Zonal.Pipelines.Tests.Workspace;

namespace Zonal.Pipelines.Tests;

public sealed class LostRowsTests : IDisposable
{
    private const string Skipping = Sites + " invalid=skip";
    private const string Saved = " |> save \"p\"";
    private const string Lost = "from '@/left_out.parquet'";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_run_that_loses_no_row_writes_no_list() =>
        Assert.DoesNotContain(work.Run(Sites + Directions + Saved).Ok().Outputs, file => file.Path == "left_out.parquet");

    [Fact]
    public void The_warning_points_to_the_list()
    {
        work.Files.Write("sites.csv", "lon,lat\n10,20\n\n30,\n50,60\n");
        var manifest = work.Run(Sites + Directions + Saved).Ok();
        Assert.Contains("left_out.parquet", Assert.Single(manifest.Warnings), StringComparison.Ordinal);
        Assert.Equal(1, manifest.Outputs.Single(file => file.Path == "left_out.parquet").Rows);
        Assert.Equal(["directions,sites.csv,4,`lat` is missing"], work.Query(Lost));
    }

    [Theory]
    [InlineData("30,abc", Skipping + Directions, "directions", "`lat` is not a number")]
    [InlineData("30,95", Sites + Directions + " invalid=skip", "directions", "`lat` is out of range")]
    [InlineData("inf,5", Sites + " |> angles columns=lon invalid=skip", "angles", "`lon` is not finite")]
    [InlineData("x,5", Sites + " |> unitVectors columns=[lon, lat] invalid=skip", "unitVectors", "`lon` is not a number")]
    [InlineData("30,5,7", Skipping, "read", "the row does not have the header's 2 cells")]
    [InlineData("30,abc", Skipping + " |> filter (lat > 0)", "filter", "`lat` is not a number")]
    [InlineData("30,abc", Skipping + " |> derive up=(lat * 2) |> angles columns=lon", "derive", "`lat` is not a number")]
    public void A_wrong_row_is_skipped_on_request(string row, string pipeline, string stage, string reason)
    {
        work.Files.Write("sites.csv", $"lon,lat\n10,20\n11,21\n{row}\n50,60\n51,61\n");
        Assert.Equal(4, work.Run(pipeline + Saved).Ok().Outputs[0].Rows);
        Assert.StartsWith($"{stage},sites.csv,4,{reason}", Assert.Single(work.Query(Lost)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("130,95", Sites + Directions)]
    [InlineData("30,5,7", Sites)]
    [InlineData("30,abc", Skipping + Directions + " invalid=fail")]
    public void A_wrong_row_otherwise_fails_and_names_the_option(string row, string pipeline)
    {
        work.Files.Write("sites.csv", $"lon,lat\n10,20\n11,21\n{row}\n50,60\n51,61\n");
        Assert.Contains(
            "`invalid=skip`",
            work.Run(pipeline + Saved).Match(_ => "", error => error.Message),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_list_is_the_same_from_the_cache_and_on_any_threads()
    {
        var rows = Enumerable
            .Range(0, 40_000)
            .Select(i =>
                (i % 5) switch
                {
                    0 => "10,\n",
                    1 => "10,95\n",
                    2 => "x,5\n",
                    _ => "10,20\n",
                }
            );
        work.Files.Write("sites.csv", "lon,lat\n" + string.Concat(rows));
        string Listed(int threads)
        {
            var text = $"{Skipping}{Directions} |> bin rings=6 sectors=8{Saved}";
            var options = new RunOptions { Threads = threads, Cache = work.Files["cache"] };
            Script.Load(work.Files.Write("p.zonal", text)).Ok().Run(work.Files["out"], options).Ok();
            return Sha256(work.Files["out/left_out.parquet"]);
        }
        var first = Listed(2);
        Assert.Equal(first, Listed(2));
        Directory.Delete(work.Files["cache"], recursive: true);
        Assert.Equal(first, Listed(1));
        Assert.Equal(["24000,2"], work.Query($"select count(distinct line), max((line - 2) % 5) {Lost}"));
    }

    [Theory]
    [InlineData("readShapes \"radii.csv\"")]
    [InlineData("read \"radii.csv\" |> readShapes")]
    public void Rows_that_a_table_of_radii_loses_are_listed_once(string read)
    {
        var rows = Enumerable.Range(0, 60).Select(i => $"s,{i * 137 % 360},{(i * 37 % 160) - 80},2\n");
        work.Files.Write("radii.csv", "shape,lon,lat,radius\ns,1,1,\n" + string.Concat(rows));
        work.Run($"{read} |> align |> harmonics degree=1{Saved}").Ok();
        Assert.Equal(["readShapes,radii.csv,2,`radius` is missing"], work.Query(Lost));
    }

    [Fact]
    public void The_name_of_the_list_is_reserved() => Assert.True(work.Run(Sites + " |> save \"left_out.parquet\"").IsFail);
}
