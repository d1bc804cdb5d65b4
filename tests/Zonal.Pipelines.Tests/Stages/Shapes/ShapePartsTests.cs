using Zonal.Data;

namespace Zonal.Pipelines.Tests;

public sealed class ShapePartsTests : IDisposable
{
    private const string Read = "readShapes \"m\"";
    private const string Save = " |> save \"s\"";

    private readonly Workspace workspace = new();

    public ShapePartsTests() => WriteCell("m/a.nrrd", nucleus: 3);

    [Theory]
    [InlineData("", "a,737,2", "taken together", "separate parts")]
    [InlineData("labels=1", "a,710,3", "separate parts", "cavities were subtracted")]
    [InlineData("labels=1 fill=true", "a,737,2", "separate parts", "cavities were filled")]
    [InlineData("labels=1 parts=largest", "a,702,2", "cavities were subtracted", "left out")]
    [InlineData("labels=[2, 7] voxel=[1, 2, 5]", "a,270,1", "no voxel with the label `7`")]
    [InlineData("threshold=2 voxel=2", "a,216,1")]
    [InlineData("labels=[1, 2] parts=each", "a#part1,729,1 a#part2,8,1")]
    [InlineData("labels=each parts=each fill=true", "a#label1#part1,729,1 a#label1#part2,8,1 a#label2#part1,27,1", "filled")]
    public void The_arguments_pick_shapes_from_a_volume(string arguments, string shapes, params string[] warnings)
    {
        var manifest = workspace.Run($"{Read} {arguments}{Save}").Ok();
        Assert.Equal(shapes.Split(' '), Shapes("shape, round(volume, 1), components"));
        Assert.Equal(warnings.Length, manifest.Warnings.Length);
        Assert.All(warnings, warning => AssertWarns(manifest, warning));
    }

    [Theory]
    [InlineData("readShapes \"m\" labels=0", "other than 0")]
    [InlineData("readShapes \"m\" labels=every", "`each`")]
    [InlineData("readShapes \"m\" voxel=[1, 2]", "one or three")]
    [InlineData("readShapes \"m\" labels=1 threshold=2", "not both")]
    [InlineData("readShapes \"m\" labels=9", "only with `1` and `2`")]
    [InlineData("readShapes \"cube.obj\" voxel=2", "none of these files")]
    [InlineData("readShapes \"sites.csv\" parts=each", "table of radii")]
    public void An_argument_that_cannot_apply_is_refused(string text, string reason)
    {
        workspace.Files.Write("cube.obj", Cube.Obj());
        workspace.Run(text + Save).FailsWith(reason);
    }

    [Fact]
    public void The_options_of_CSharp_are_those_of_the_language() =>
        Assert.Equal(
            "readShapes path=\"m\" voxel=[1, 2, 3] labels=each parts=largest fill=true cap=true",
            Printer.Print(
                Pipeline.ReadShapes("m", new() { Voxel = (1, 2, 3), EachLabel = true, Parts = ShapeParts.Largest, Fill = true, Cap = true }).Step,
                _ => ""
            )
        );

    [Fact]
    public void A_row_for_a_file_labels_all_its_shapes_and_a_row_for_nothing_gets_a_warning()
    {
        workspace.Files.Write("labels.csv", "file,kind\na.nrrd,x\nlost.nrrd,y\n");
        var manifest = workspace.Run($"{Read} labels=each |> join (read \"labels.csv\"){Save}").Ok();
        Assert.Equal(["a#label1,x", "a#label2,x"], Shapes("shape, kind"));
        AssertWarns(manifest, "there is no shape for `lost.nrrd`");
    }

    [Fact]
    public void Identical_files_get_a_warning()
    {
        WriteCell("m/b.nrrd", nucleus: 2);
        WriteCell("m/c.nrrd", nucleus: 3);
        AssertWarns(workspace.Run(Read + Save).Ok(), "1 file identical to another, and all were kept: `m/a.nrrd` and `m/c.nrrd`");
    }

    [Fact]
    public void The_cache_keeps_the_shapes_of_one_file_apart_and_follows_its_changes()
    {
        string[] Volumes(string arguments)
        {
            var script = Script.Load(workspace.Files.Write("p.zonal", $"{Read} {arguments} |> harmonics degree=2 method=shells{Save}")).Ok();
            script.Run(workspace.Files["out"], new() { Cache = workspace.Files["cache"] }).Ok();
            return Shapes("round(volume, 1)");
        }
        Assert.Equal(["710", "27"], Volumes("labels=each"));
        WriteCell("m/b.nrrd", nucleus: 2);
        Assert.Equal(["710", "27", "729", "8"], Volumes("labels=each"));
        WriteCell("m/a.nrrd", nucleus: 4);
        Assert.Equal(["673", "64", "729", "8"], Volumes("labels=each"));
        Assert.Equal(["737", "64", "737", "8"], Volumes("labels=each fill=true"));
        Assert.NotEmpty(Directory.GetFileSystemEntries(workspace.Files["cache"]));
    }

    [SharedFact]
    public void A_speck_gets_a_warning_and_can_be_left_out()
    {
        AssertWarns(workspace.Run(Case("speck") + Save).Ok(), "0.156% of the volume outside the largest");
        workspace.Run($"{Case("speck")} parts=largest |> harmonics degree=10 method=shells{Save}").Ok();
        Assert.Equal(
            ["True"],
            workspace.Query(
                "select max(abs(a.amplitude - b.amplitude)) < 1e-9 from '@/s/spectrum.parquet' a join '@/s/spectrum.parquet' b using (shell, degree) where a.shape = 'clean' and b.shape = 'speck'"
            )
        );
    }

    [SharedFact]
    public void A_nucleus_gets_a_warning_and_can_be_taken_apart_from_its_cell()
    {
        AssertWarns(workspace.Run(Case("nested") + Save).Ok(), "an object lies inside another");
        workspace.Run($"{Case("nested")} parts=each{Save}").Ok();
        Assert.Equal(["both#part1,True", "both#part2,False", "cell#part1,True"], Shapes("shape, round(volume, 2) = 37.16"));
    }

    [SharedFact]
    public void A_crown_is_capped_on_request()
    {
        workspace.Run(Case("crown") + Save).FailsWith("`cap=true`");
        AssertWarns(workspace.Run($"{Case("crown")} cap=true |> harmonics degree=8 method=shells{Save}").Ok(), "capped (1 hole");
        // An open dome's cap is smaller than the dome, and too large for a bridge.
        Assert.Equal(["False,True"], Shapes("closed, hole_share between 0.05 and 0.5"));
    }

    public void Dispose() => workspace.Dispose();

    private static string Case(string name) => $"readShapes @\"{Repository.Shared($"cases/shapes/{name}/in")}\"";

    private static void AssertWarns(Manifest manifest, string text) =>
        Assert.Contains(manifest.Warnings, warning => warning.Contains(text, StringComparison.Ordinal));

    // A cube of side 9 with the label 1 holds a cube with the label 2. A cube of side 2 with the label 1 lies apart.
    private void WriteCell(string name, int nucleus)
    {
        int Label(params int[] at) =>
            at.All(x => x >= 3 && x < 3 + nucleus) ? 2
            : at.All(x => x is >= 1 and <= 9) || at.All(x => x is 11 or 12) ? 1
            : 0;
        var voxels = Enumerable.Range(0, 14 * 14 * 14).Select(i => Label(i % 14, i / 14 % 14, i / 196));
        workspace.Files.Write(name, $"NRRD0004\ntype: uchar\nsizes: 14 14 14\nspacings: 1 1 1\nencoding: text\n\n{string.Join(' ', voxels)}");
    }

    private string[] Shapes(string columns) => workspace.Query($"select {columns} from '@/s/shapes.parquet'");
}
