using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class PalaeomagneticStudyTests : IDisposable
{
    private const string Directions = " |> directions declination=dir_dec inclination=dir_inc";

    private readonly Workspace work = new();

    private static string McMurdo => $"read @\"{Repository.Shared("data/public/geology/mcmurdo_sites.txt")}\"";

    public void Dispose() => work.Dispose();

    [SharedFact]
    public void The_normal_sites_of_McMurdo_have_their_known_mean()
    {
        work.Run($"{McMurdo} |> filter (dir_comp_name = \"A\" and dir_polarity = \"n\"){Directions} |> describe |> save \"d\"")
            .Ok();
        string[] columns = ["n", "mean_declination", "mean_inclination", "k", "alpha95"];
        Expect.Close([75, 16.3, -80.8, 26.0, 3.3], columns.Select(column => Number("d/summary", column)), 0.05);
    }

    // The file rounds its poles to a tenth of a degree on each axis.
    [SharedFact]
    public void The_virtual_poles_of_McMurdo_are_those_in_its_file()
    {
        work.Run(
                $"{McMurdo} |> filter (not isMissing(vgp_lat)){Directions} keep=[vgp_lon, vgp_lat]"
                    + " |> virtualPoles siteLon=lon siteLat=lat |> save \"p\""
            )
            .Ok();
        var saved = TableFiles.Read(work.Files["out/p/points.parquet"]).Ok();
        Direction[] Poles(string lon, string lat) =>
            [.. saved.Numbers(lon).Ok().Zip(saved.Numbers(lat).Ok(), Direction.FromLonLat)];
        var gaps = Poles("lon", "lat").Zip(Poles("vgp_lon", "vgp_lat"), (ours, theirs) => ours.AngleTo(theirs));
        Expect.Close(new double[131], gaps, 0.071);
    }

    [Fact]
    public void The_example_finds_the_pole_and_the_age_that_its_data_were_made_with()
    {
        Script.Load(Repository.File("pipelines/palaeomagnetism.zonal")).Bind(script => script.Run(work.Files["out"], new())).Ok();
        var pole = Direction.FromLonLat(Number("pole/summary", "mean_lon"), Number("pole/summary", "mean_lat"));
        Assert.InRange(pole.AngleTo(Direction.FromLonLat(200, 65)), 0, Number("pole/summary", "alpha95"));
        Assert.Equal(["28,before_folding"], work.Query("select n, verdict from '@/fold/summary.parquet'"));
    }

    private double Number(string table, string column) =>
        TableFiles.Read(work.Files[$"out/{table}.parquet"]).Ok().Numbers(column).Ok()[0];
}
