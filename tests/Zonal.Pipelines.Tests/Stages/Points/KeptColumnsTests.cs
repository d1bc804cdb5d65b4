namespace Zonal.Pipelines.Tests;

public sealed class KeptColumnsTests : IDisposable
{
    private const string Rows = "read \"rows.csv\" invalid=skip";

    private readonly Workspace work = new();

    // The second row has no place, the third a wrong one, and the fourth no note.
    public KeptColumnsTests() =>
        work.Files.Write("rows.csv", "id,d,i,lat,note,site\n1,10,20,5.5,a,s\n2,,20,6,b,s\n3,10,99,7,c,t\n4,30,40,8.5,,t\n");

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("directions declination=d inclination=i keep=true block=site")]
    [InlineData("directions declination=d inclination=i keep=[id, lat, note]")]
    [InlineData("directions declination=d inclination=i keep=[id, lat] |> times angles=id keep=note")]
    public void Kept_cells_stay_with_their_rows(string points)
    {
        work.Run($"{Rows} |> {points} |> save \"p\"").Ok();
        Assert.Equal(
            ["10,5.5,a", "30,8.5,"],
            work.Query("select round(declination), kept_lat, note from '@/p/points.parquet'")
        );
    }

    [Fact]
    public void Predictions_repeat_the_kept_columns_with_their_types()
    {
        work.Run(
                $"let at = {Rows} |> directions lon=d lat=i keep=[id, note]\n"
                    + $"{Workspace.Sites}{Workspace.Directions} |> harmonics 2 |> predict at=at |> save \"p\""
            )
            .Ok();
        Assert.Equal(
            ["1,1,BIGINT,a", "4,4,BIGINT,"],
            work.Query("select \"row\", id, typeof(id), note from '@/p/predictions.parquet'")
        );
    }

    [Fact]
    public void A_column_that_is_not_there_is_named() =>
        work.Run($"{Rows} |> directions lon=d lat=i keep=nots |> save \"p\"").FailsWith("`nots`", "`note`");
}
