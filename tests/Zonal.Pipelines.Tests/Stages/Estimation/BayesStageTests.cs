using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public class BayesStageTests
{
    [SharedFact]
    public void On_the_weather_stations_the_five_fold_error_is_below_mgcvs()
    {
        var fit = Pipeline
            .Read(Repository.Shared("data/public/regression/clim_winter_1980_81.csv"))
            .Directions(DirectionColumns.LonLat("lon", "lat") with { Value = "temp" })
            .Bayes();
        Assert.InRange(Numbers(fit.Score(), "summary", "score")[0], 2, 2.697);
    }

    [SharedFact]
    public void The_sunspots_are_symmetric_with_a_band_in_each_hemisphere()
    {
        var spots = TableFiles
            .Read(Repository.Shared("data/public/directions/sunspots_births_cycle23.csv"))
            .Ok()
            .Directions(DirectionColumns.LonLat("theta", "phi") with { Unit = AngleUnit.Radians })
            .Ok();
        var fit = Estimate.Bayes(Decomposition.Of(spots, Symmetry.Axial).Ok()).Ok();
        double Peak(int side) =>
            Enumerable.Range(0, 400).Select(i => side * i / 10.0).MaxBy(lat => fit.At(Direction.FromLonLat(0, lat)).Estimate);
        Expect.Symmetric(fit);
        Expect.Close([-13.7, 16.5], [Peak(-1), Peak(1)], 4);
    }

    [Fact]
    public void Missing_values_are_left_out_and_reported_and_never_count_as_zero()
    {
        using var files = new Scratch();
        files.Write(
            "sites.csv",
            "lon,lat,v\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 22)
                        .Select(i => $"{i * 47 % 360},{(i * 7) - 70},{(i == 3 ? "" : i == 9 ? "NaN" : "5")}\n")
                )
        );
        var fit = Pipeline
            .Read(files["sites.csv"])
            .Directions(DirectionColumns.LonLat("lon", "lat") with { Value = "v" })
            .Bayes();
        var manifest = Plan.Of(fit.Save("fit")).Run(files["out"]).Ok();
        Assert.Contains("2 rows left out", Assert.Single(manifest.Warnings), StringComparison.Ordinal);
        Assert.All(
            TableFiles.Read(files["out/fit/grid.parquet"]).Ok().Numbers("estimate").Ok(),
            value => Assert.Equal(5, value, 1e-12)
        );
    }

    private static ImmutableArray<double> Numbers(IPipeline<object> result, string table, string column)
    {
        using var files = new Scratch();
        Plan.Of(result.Save("result")).Run(files.Folder).Ok();
        return TableFiles.Read(files[$"result/{table}.parquet"]).Ok().Numbers(column).Ok();
    }
}
