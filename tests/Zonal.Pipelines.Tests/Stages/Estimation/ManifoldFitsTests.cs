namespace Zonal.Pipelines.Tests;

/// <summary>Fits off the sphere: their tables, their saved form, and the stages that refuse them.</summary>
public sealed class ManifoldFitsTests : IDisposable
{
    private const string Rows = Workspace.Sites + " |> derive v=(lat * lat / 900 + id % 3) h=(id * 53 % 360) |> ";
    private const string Circle = "let p = " + Rows + "angles columns=lon value=v\n";
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("angles columns=lat axial=true", "decompose symmetry=mirror axis=20 |> bayes")]
    [InlineData("groupBy kind |> angles columns=lon value=v weight=h", "spline")]
    [InlineData("angles columns=[lon, h] value=v", "decompose symmetry=uniform factor=2 |> bayes")]
    [InlineData("rotations euler=[lon, lat, h] convention=zyx crystal=432", "spline degree=6")]
    [InlineData("rotations euler=[lon, lat, h] convention=bunge crystal=32", "kernelDensity")]
    [InlineData("angles columns=lon axial=true value=v |> times angles=id period=12", "kernelDensity")]
    [InlineData("rotations euler=[lon, lat, h] convention=bunge value=v", "decompose symmetry=c2 side=right degree=2 |> bayes")]
    [InlineData("rotations euler=[lon, lat, h] convention=zyz value=v", "decompose symmetry=d3 degree=2 |> bayes")]
    [InlineData("unitVectors columns=[lon, lat, h, id] value=v", "decompose symmetry=mirror axis=[1, 1, 0, 0] degree=2 |> bayes")]
    [InlineData("directions lon=lon lat=lat value=v |> times angles=id period=12", "spline degree=4")]
    public void A_loaded_fit_predicts_the_same_bits_and_has_the_same_tables(string points, string estimate)
    {
        string[] Saved(string fit) =>
            [
                .. work.Run($"let p = {Rows}{points}\nlet fit = {fit}\nfit |> save \"fit\"\nfit |> predict at=p |> save \"at\"")
                    .Ok()
                    .Outputs.SelectMany(file =>
                        work.Query($"select '{file.Path}', count(*), bit_xor(hash(t)) from '@/{file.Path}' t")
                    ),
            ];
        var before = Saved($"p |> {estimate}");
        Directory.Move(work.Files["out"], work.Files["first"]);
        Assert.Equal(before, Saved("readFit \"first/fit\""));
    }

    [Fact]
    public void The_grid_of_a_density_has_mean_one_in_the_users_unit()
    {
        work.Run($"{Rows}angles columns=lat period=150 |> bayes |> save \"fit\"").Ok();
        Assert.Equal(
            ["360,0,149.58,1"],
            work.Query("select count(*), min(lat), round(max(lat), 2), round(avg(estimate), 4) from '@/fit/grid.parquet'")
        );
    }

    [Fact]
    public void The_coefficients_name_the_functions_of_a_planted_series()
    {
        // 2 + 3 sin(2 h) x, where the functions are √2 sin(2 h) and √3 x.
        Planted(
            "2 + 3 * sin(2 * radians(h)) * cos(radians(c)) * cos(radians(a))",
            "directions lon=a lat=c value=v |> times angles=h"
        );
        Assert.Equal(["1,2", "Y1(1,1) sin(2 h),1.2"], Large());
    }

    [Fact]
    public void The_functions_of_degree_one_on_rotations_are_the_entries_of_the_matrix()
    {
        // The entry in row x and column z of Rz(a) Ry(c) Rz(h) is cos a sin c, and the function is √3 times that.
        Planted("3 * cos(radians(a)) * sin(radians(c))", "rotations euler=[a, c, h] convention=zyz value=v");
        Assert.Equal(["D(1,1,0),1.7"], Large());
    }

    [Fact]
    public void A_product_is_scored_on_folds()
    {
        work.Run($"{Circle}p |> times angles=h |> spline degree=2 |> score folds=4 |> save \"s\"").Ok();
        Assert.Equal(["4"], work.Query("select count(distinct fold) from '@/s/folds.parquet'"));
    }

    [Fact]
    public void A_fit_in_degrees_predicts_at_radians()
    {
        work.Run(
                $"{Circle}let q = {Rows}derive r=(radians(lon)) |> angles columns=r unit=radians\nlet fit = p |> spline\nfit |> predict at=p |> save \"p\"\nfit |> predict at=q |> save \"q\""
            )
            .Ok();
        Assert.Equal(
            ["100"],
            work.Query(
                "select count(*) from '@/p/predictions.parquet' p join '@/q/predictions.parquet' q using (row) where abs(p.estimate - q.estimate) < 1e-9"
            )
        );
    }

    [Theory]
    [InlineData("directions lon=lon lat=lat", "the points lie on: sphere")]
    [InlineData("angles columns=lon period=12", "`period=12`")]
    [InlineData("angles columns=lon axial=true", "axial=true")]
    public void Points_on_another_manifold_are_refused(string points, string message) =>
        work.Run($"{Circle}let q = {Rows}{points}\np |> spline |> predict at=q |> save \"q\"").FailsWith(message);

    [Theory]
    [InlineData("p |> bin")]
    [InlineData("p |> harmonics degree=2")]
    [InlineData("p |> efficiency degree=2")]
    [InlineData("p |> robustness degree=2")]
    [InlineData("p |> apportion degree=1 runs=20")]
    [InlineData("p |> optimalDesign degree=1")]
    [InlineData("optimalDesign degree=1 points=8 given=p")]
    [InlineData("p |> localRegression")]
    [InlineData(Rows + "directions lon=lon lat=lat |> robustness degree=1 over=p")]
    [InlineData(Rows + "directions lon=lon lat=lat value=v |> localRegression |> predict at=p")]
    [InlineData("p |> spline |> coefficients")]
    [InlineData("p |> spline |> decompose symmetry=c2")]
    [InlineData("p |> spline |> saveCoefficients \"c.txt\"")]
    public void A_stage_for_the_sphere_refuses_a_circle(string stages) =>
        work.Run($"{Circle}{stages}" + (stages.EndsWith('"') ? "" : " |> save \"r\"")).FailsWith("for the sphere only", "circle");

    private void Planted(string value, string points)
    {
        var random = new Random(1);
        work.Files.Write(
            "t.csv",
            "a,c,h\n"
                + string.Concat(
                    Enumerable.Range(0, 1500).Select(_ => $"{random.Next(360)},{random.Next(180)},{random.Next(360)}\n")
                )
        );
        var rows = points.StartsWith("directions", StringComparison.Ordinal) ? " |> derive c=(c - 90)" : "";
        work.Run($"read \"t.csv\"{rows} |> derive v=({value}) |> {points} |> spline degree=3 |> save \"fit\"").Ok();
    }

    private string[] Large() =>
        work.Query("select function, round(value, 1) from '@/fit/coefficients.parquet' where abs(value) > 0.1");
}
