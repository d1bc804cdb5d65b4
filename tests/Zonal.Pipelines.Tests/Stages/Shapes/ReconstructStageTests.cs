using System.Globalization;
using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class ReconstructStageTests : IDisposable
{
    private const string Described = "readShapes \"in/**/*.obj\" |> harmonics degree=4";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    // r = 1 + a P2(z) has the volume 4π/3 (1 + 3a²/5 + 2a³/35).
    [Theory]
    [InlineData("obj")]
    [InlineData("ply")]
    [InlineData("stl")]
    public void A_written_mesh_reads_back_closed_with_the_volume_of_its_series(string format)
    {
        const double A = 0.4;
        Write("egg", A, resolution: 48);
        work.Run($"{Described} |> reconstruct format={format} resolution=48 |> save \"meshes\"").Ok();
        var (volume, stated) = (
            4 * Math.PI / 3 * (1 + (3 * A * A / 5) + (2 * A * A * A / 35)),
            Number("select volume from '@/meshes/meshes.parquet'")
        );
        File.Copy(work.Files[$"out/meshes/egg.{format}"], work.Files[$"egg.{format}"]);
        work.Run($"readShapes \"egg.{format}\" |> save \"back\"").Ok();
        Assert.Equal(1, stated / volume, 1e-3);
        Assert.Equal(stated, Number("select volume from '@/back/shapes.parquet' where closed"), 1e-5);
    }

    [Fact]
    public void Degree_0_gives_a_sphere_of_the_mean_radius()
    {
        Write("egg", 0.4);
        work.Run($"{Described} |> reconstruct degree=0 |> save \"meshes\"").Ok();
        Assert.Equal(4 * Math.PI / 3, Number("select volume from '@/meshes/meshes.parquet'"), 0.03);
    }

    [Fact]
    public void Every_mesh_is_a_recorded_output_that_the_table_names()
    {
        Array.ForEach(["a/b", "a_b", "c #1"], name => Write(name, 0.2));
        var manifest = work.Run($"{Described} |> reconstruct resolution=2 |> save \"meshes\"").Ok();
        Assert.Equal(
            ["a/b,a_b.obj", "a_b,a_b-2.obj", "c #1,c__1.obj"],
            work.Query("select shape, file from '@/meshes/meshes.parquet'")
        );
        Assert.Equal(
            ["meshes/meshes.parquet", "meshes/a_b.obj", "meshes/a_b-2.obj", "meshes/c__1.obj"],
            manifest.Outputs.Select(file => file.Path)
        );
        Assert.All(manifest.Outputs, file => Assert.Equal(Workspace.Sha256(work.Files[$"out/{file.Path}"]), file.Sha256));
    }

    [Fact]
    public void A_file_name_stays_in_its_folder_on_every_system() =>
        Assert.Equal(
            ["_._up.obj", "_root.obj", "C__x.obj", "_.obj", "_nul.obj", "a.obj", "A-2.obj", "comb.obj"],
            Reconstructions.FileNames(["../up", "/root", "C:\\x", "", "nul", "a", "A", "comb"], ".obj")
        );

    [Fact]
    public void Components_give_the_mean_and_each_mode_at_two_standard_deviations()
    {
        // Spheres of radius 0.9, 1 and 1.1 have mean 1 and standard deviation 0.1.
        Array.ForEach([0.9, 1, 1.1], size => Write($"ball{(int)(10 * size)}", 0, size));
        work.Run("readShapes \"in/*.obj\" |> align |> harmonics degree=2 |> pca size=true |> reconstruct |> save \"modes\"").Ok();
        Assert.Equal(["mean", "pc1-minus", "pc1-plus"], work.Query("select shape from '@/modes/meshes.parquet' limit 3"));
        Assert.Equal(
            ["0.8", "1", "1.2"],
            work.Query("select round(cbrt(volume * 3 / 4 / pi()), 2) r from (from '@/modes/meshes.parquet' limit 3) order by r")
        );
    }

    [Theory]
    [InlineData("method=shells |> reconstruct", "method=radial")]
    [InlineData("|> reconstruct degree=5", "stop at degree 4")]
    public void What_cannot_be_rebuilt_is_refused(string rest, string message)
    {
        Write("egg", 0.2);
        Assert.Contains(message, ((Error)work.Run($"{Described} {rest} |> save \"meshes\"")).Message, StringComparison.Ordinal);
    }

    private double Number(string sql) => double.Parse(Assert.Single(work.Query(sql)), CultureInfo.InvariantCulture);

    private void Write(string name, double a, double size = 1, int resolution = 16)
    {
        var path = work.Files[$"in/{name}.obj"];
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var radius = HarmonicSeries.Expand(2, at => size * (1 + (a * ((3 * at.Z * at.Z) - 1) / 2)));
        MeshWriting.Write(RadialMesh.Of(radius, resolution), MeshFormat.Obj, path);
    }
}
