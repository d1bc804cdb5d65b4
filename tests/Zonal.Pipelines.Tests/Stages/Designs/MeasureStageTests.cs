using System.Globalization;

namespace Zonal.Pipelines.Tests;

public sealed class MeasureStageTests : IDisposable
{
    private const string Measured = "readShapes \"*.obj\" |> measure at=(design degree=3) degree=3";

    private readonly Workspace work = new();

    public MeasureStageTests() => work.Files.Write("cube.obj", Cube.Obj());

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_cubes_radius_is_the_inverse_of_the_largest_coordinate()
    {
        work.Run($"{Measured} |> save \"m\"").Ok();
        Assert.Equal(0, Number("select max(abs(radius * greatest(abs(x), abs(y), abs(z)) - 1)) from '@/m/radii.parquet'"), 1e-12);
    }

    [Fact]
    public void The_error_is_that_of_harmonics_on_the_radii()
    {
        work.Run(
                $"""
                let scans = {Measured} noise=0.05 repeats=3
                scans |> save "m"
                scans |> table radii |> groupBy repeat |> directions lon=lon lat=lat weight=weight value=radius |> harmonics degree=3 |> table coefficients |> save "fits"
                readShapes "*.obj" |> harmonics degree=3 |> save "true"
                """
            )
            .Ok();
        Assert.Equal(
            Number(
                "select sqrt(sum((a.value - b.value) ** 2) / 3) from '@/fits/rows.parquet' a join '@/true/coefficients.parquet' b using (degree, \"order\")"
            ),
            Number("select error * mean_radius from '@/m/summary.parquet'"),
            1e-10
        );
    }

    // With the identity and equal weights, each of the 4 coefficients has the variance σ² / 6.
    [Fact]
    public void Noise_at_the_octahedron_has_its_closed_form()
    {
        work.Files.Write("six.csv", "lon,lat\n0,0\n90,0\n180,0\n270,0\n0,90\n0,-90\n");
        work.Run(
                $"readShapes \"*.obj\" |> measure at=(read \"six.csv\"{Workspace.Directions}) degree=1 noise=0.5 repeats=2000 |> table summary |> save \"m\""
            )
            .Ok();
        Assert.Equal(0.5 * Math.Sqrt(4.0 / 6), Number("select noise_error from '@/m/rows.parquet'"), 1e-12);
        Assert.InRange(Number("select (error - expected_error) / standard_error from '@/m/rows.parquet'"), -3, 3);
    }

    [Fact]
    public void A_broken_shape_is_set_aside()
    {
        work.Files.Write("broken.obj", "v 0 0");
        work.Run($"{Measured} |> save \"m\"").Ok();
        Assert.Equal(["broken.obj"], work.Query("select path from '@/m/rejected.parquet'"));
    }

    [Fact]
    public void A_singular_design_is_refused() =>
        work.Run("readShapes \"*.obj\" |> measure at=(design degree=1) degree=3 |> save \"m\"").FailsWith("singular at degree 3");

    private double Number(string sql) => double.Parse(Assert.Single(work.Query(sql)), CultureInfo.InvariantCulture);
}
