namespace Zonal.Pipelines.Tests;

public sealed class ReadShapesStageTests : IDisposable
{
    private const string Read = "readShapes \"m\"";
    private const string Save = " |> save \"s\"";
    private const string Labelled = " |> join (read \"labels.csv\")";

    private readonly Workspace workspace = new();

    public ReadShapesStageTests()
    {
        workspace.Files.Write("m/001.obj", Cube.Obj());
        workspace.Files.Write("m/deep/b.v2.obj", "# another cube\n" + Cube.Obj());
    }

    [Theory]
    [InlineData("m", "001 deep/b.v2")]
    [InlineData("m/**/*.obj", "001 deep/b.v2")]
    [InlineData("m/deep/*", "b.v2")]
    [InlineData("m/deep/b.v2.obj", "b.v2")]
    public void A_shape_is_named_by_its_path_below_the_fixed_folder(string path, string names)
    {
        var manifest = workspace.Run($"readShapes \"{path}\"{Save}").Ok();
        Assert.Equal(
            names.Split(' ').Select(name => $"{name},8,24,True,12,True"),
            Shapes("shape, round(volume, 9), area, closed, triangles, star_shaped")
        );
        Assert.Equal(names.Split(' ').Length, manifest.Inputs.Length);
    }

    [Fact]
    public void Files_that_would_share_a_name_keep_their_extensions()
    {
        workspace.Files.Write("m/001.xyz", Cube.Lines(Cube.Corners));
        workspace.Run(Read + Save).Ok();
        Assert.Equal(["001.obj,12", "001.xyz,0", "deep/b.v2,12"], Shapes("shape, triangles"));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" |> align")]
    [InlineData(" |> align |> harmonics degree=2")]
    public void Bad_files_are_listed_once_and_the_rest_are_finished(string steps)
    {
        workspace.Files.Write("m/open.obj", Cube.Obj(faces: 5));
        workspace.Files.Write("m/short.obj", Cube.Obj()[..12]);
        var manifest = workspace.Run(Read + steps + Save).Ok();
        Assert.Equal(["001", "deep/b.v2"], Shapes("shape"));
        Assert.Equal(
            ["m/open.obj,it is not closed", "m/short.obj,line 2"],
            workspace.Query("select path, split_part(reason, ':', 1) from '@/s/rejected.parquet'")
        );
        Assert.Equal(["m/open.obj", "m/short.obj"], manifest.SetAside.Select(item => item.Path));
        Assert.Equal(2, manifest.Warnings.Count(warning => warning.Contains("set aside", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_OBJ_file_without_faces_gets_a_warning()
    {
        workspace.Files.Write("m/cut.obj", Cube.Obj(faces: 0));
        Assert.Contains("point cloud", Assert.Single(workspace.Run(Read + Save).Ok().Warnings));
    }

    [Fact]
    public void Shapes_with_one_kind_of_fault_share_a_warning()
    {
        for (var i = 1; i <= 30; i++)
        {
            workspace.Files.Write($"m/r{i}.obj", Cube.Obj() + string.Concat(Enumerable.Repeat("f 1 1 2\n", i)));
        }
        Assert.Contains("30 shapes", Assert.Single(workspace.Run(Read + Save).Ok().Warnings));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" |> harmonics degree=2")]
    public void A_run_with_no_shape_left_fails_with_the_reasons(string steps)
    {
        workspace.Files.Write("bad/open.obj", Cube.Obj(faces: 5));
        workspace.Run($"readShapes \"bad\"{steps}{Save}").FailsWith("no shape is left", "bad/open.obj", "not closed");
    }

    [Theory]
    [InlineData("shape,kind\ndeep/b.v2,y\n001,x\n", Labelled)]
    [InlineData("file,kind\nb.v2.obj,y\nm/001.obj,x\nother.obj,z\n", Labelled + " |> align |> harmonics degree=2")]
    [InlineData("id,kind\nb.v2,y\n001,x\n", " |> harmonics degree=2" + Labelled + " on=id")]
    public void Labels_match_the_names_of_shapes_or_files(string labels, string steps)
    {
        workspace.Files.Write("labels.csv", labels);
        workspace.Run(Read + steps + Save).Ok();
        Assert.Equal(["001,x", "deep/b.v2,y"], Shapes("shape, kind"));
    }

    [Fact]
    public void A_label_is_the_key_of_a_later_join()
    {
        workspace.Files.Write("labels.csv", "file,kind\n001.obj,x\nb.v2.obj,y\n");
        workspace.Files.Write("kinds.csv", "kind,mass\ny,2\nx,1\n");
        workspace.Run(Read + Labelled + " |> join (read \"kinds.csv\")" + Save).Ok();
        Assert.Equal(["001,1", "deep/b.v2,2"], Shapes("shape, mass"));
    }

    [Theory]
    [InlineData("inner", 1, "1 shape left out")]
    [InlineData("left", 2, "1 shape kept, but")]
    public void A_shape_without_a_label_gets_one_warning(string kind, int left, string warning)
    {
        workspace.Files.Write("labels.csv", "file,kind\n001.obj,x\n");
        var manifest = workspace.Run($"{Read}{Labelled} kind={kind} |> harmonics degree=2{Save}").Ok();
        Assert.Contains(warning, Assert.Single(manifest.Warnings, text => text.StartsWith("join", StringComparison.Ordinal)));
        Assert.Equal(left, Shapes("shape").Length);
    }

    [Theory]
    [InlineData("file,kind\n001.obj,x\n001,y\n", "several rows for `001`")]
    [InlineData("shape,kind\nq,x\n", "no row of the joined table matches")]
    [InlineData("id,kind\nq,x\n", "`on=`")]
    public void Labels_that_cannot_be_matched_stop_the_run(string labels, string reason)
    {
        workspace.Files.Write("labels.csv", labels);
        workspace.Run(Read + Labelled + Save).FailsWith(reason);
    }

    [Theory]
    [InlineData("shape,lon,lat,radius", "readShapes \"radii.csv\"")]
    [InlineData("id,a,b,mm", "read \"radii.csv\" |> readShapes shape=id radius=mm ra=a dec=b")]
    public void Measured_radii_are_expanded_about_their_origin(string header, string read)
    {
        var rows =
            from i in Enumerable.Range(0, 200)
            let z = 1 - (((2.0 * i) + 1) / 200)
            from size in Enumerable.Range(2, 2)
            select FormattableString.Invariant(
                $"s{size},{i * 137.5 % 360},{double.RadiansToDegrees(Math.Asin(z))},{size + (0.5 * Math.Sqrt(3) * z)}\n"
            );
        workspace.Files.Write("radii.csv", $"{header}\n{string.Concat(rows)}s2,1,1,\nflat,0,0,-1\n");
        var manifest = workspace.Run($"{read} |> harmonics degree=2{Save}").Ok();
        Assert.Equal(
            ["s2,0,0,2", "s2,1,0,0.5", "s3,0,0,3", "s3,1,0,0.5"],
            workspace.Query(
                "select shape, degree, \"order\", round(value, 8) from '@/s/coefficients.parquet' where abs(value) > 1e-8"
            )
        );
        Assert.Equal("radii.csv#flat", Assert.Single(manifest.SetAside).Path);
        Assert.Contains(manifest.Warnings, warning => warning.Contains("1 row left out", StringComparison.Ordinal));
    }

    [Fact]
    public void The_spectrum_is_the_root_sum_of_squares_of_coefficients_that_span_several_batches()
    {
        for (var i = 0; i < 40; i++)
        {
            workspace.Files.Write($"m/c{i}.obj", Cube.Obj().Replace("v 2", $"v {2 + i}", StringComparison.Ordinal));
        }
        workspace.Run($"{Read} |> harmonics degree=30{Save}").Ok();
        Assert.Equal(
            [$"{42 * 31},True"],
            workspace.Query(
                "select count(*), max(abs(amplitude - root)) < 1e-12 from '@/s/spectrum.parquet' join (select shape, degree, sqrt(sum(value * value)) root from '@/s/coefficients.parquet' group by all) using (shape, degree)"
            )
        );
    }

    [Fact]
    public void Shells_have_a_spectrum_each()
    {
        workspace.Run($"{Read} |> harmonics degree=3 method=shells shells=5{Save}").Ok();
        Assert.Equal(["40,4,3"], workspace.Query("select count(*), max(shell), max(degree) from '@/s/spectrum.parquet'"));
    }

    public void Dispose() => workspace.Dispose();

    private string[] Shapes(string columns) => workspace.Query($"select {columns} from '@/s/shapes.parquet'");
}
