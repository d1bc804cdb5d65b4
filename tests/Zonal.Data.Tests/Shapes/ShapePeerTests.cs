using System.Text.Json;

namespace Zonal.Data.Tests;

/// <summary>The readers of volumes and meshes, on what nibabel, tifffile, libtiff, Teem, VTK, meshio and Assimp write.</summary>
public sealed class ShapePeerTests(ShapePeerFiles peers) : IClassFixture<ShapePeerFiles>, IDisposable
{
    private readonly Scratch files = new();

    public static TheoryData<string> Volumes { get; } =
        new(
            (
                "1-sform.nii 1-qform.nii.gz 1-both.nii 1-scaled.nii 2-sform.nii 2-qform.nii.gz 2-both.nii 2-scaled.nii "
                + "plain.tif plain.tif.gz imagej.tif one-directory.tif a.ome.tif bits.tif big.tiff tiles.tif lzw.tif predicted.tif "
                + "packbits.tif zstd.tif raw.nrrd gzip.nrrd text.nrrd layer.nrrd spacings.nrrd"
            ).Split(' ')
        );

    public static TheoryData<string> Boxes { get; } =
        new(
            (
                "text-42.vtk binary-42.vtk strips-42.vtk text-51.vtk binary-51.vtk strips-51.vtk grid.vtk grid-text.vtk "
                + "text.vtp inline.vtp zlib.vtp appended.vtp raw.vtp lz4.vtp box.glb"
            ).Split(' ')
        );

    [ShapePeerTheory]
    [MemberData(nameof(Volumes))]
    public void Each_label_has_its_voxels_where_the_library_puts_them(string name)
    {
        using var all = JsonDocument.Parse(File.ReadAllBytes(peers["volumes.json"]));
        var (expected, volume) = (all.RootElement.GetProperty(name), Volume(peers[name]).Ok());
        var grid = volume.Grid ?? VoxelGrid.Unit;
        Assert.Equal(expected.GetProperty("determinant").GetDouble(), grid.Determinant, 1e-5);
        Assert.Equal(expected.GetProperty("labels").EnumerateObject().Count(), volume.Labels.Length);
        foreach (var label in volume.Runs.GroupBy(run => run.Label, run => run.Run))
        {
            var places = label
                .SelectMany(
                    run => Enumerable.Range(run.From, run.To - run.From),
                    (run, x) => grid.Place(new(x, run.Row, run.Slice))
                )
                .ToArray();
            Expect.Close(
                expected.GetProperty("labels").GetProperty($"{label.Key}").EnumerateArray().Select(number => number.GetDouble()),
                [places.Length, places.Average(at => at.X), places.Average(at => at.Y), places.Average(at => at.Z)],
                1e-4
            );
        }
    }

    [ShapePeerTheory]
    [MemberData(nameof(Boxes))]
    public void A_box_has_its_volume_area_and_centre(string name)
    {
        var box = MeshFiles.Read(peers[name]).Bind(Shape.Of).Ok();
        Expect.Close([8, 28, 0.5, 1, 2], [box.Volume, box.Area, box.Centre.X, box.Centre.Y, box.Centre.Z], 1e-12);
        Assert.Empty(box.Warnings);
    }

    [ShapePeerTheory]
    [InlineData("times.nii", "several volumes")]
    [InlineData("channels.tif", "several volumes")]
    [InlineData("colour.tif", "greyscale")]
    [InlineData("slice.tif", "single slice")]
    [InlineData("solid.vtk", "extract its surface")]
    public void What_is_not_one_solid_is_refused(string name, string reason) =>
        FileShapes.Of(new(name, peers[name]), new()).FailsWith(reason);

    [ShapePeerTheory]
    [MemberData(nameof(Volumes))]
    public void A_damaged_volume_gives_voxels_or_a_reason(string name) =>
        Damage.IsSurvived(File.ReadAllBytes(peers[name]), 30, bytes => Volume(files.Write(name, bytes)));

    [ShapePeerTheory]
    [MemberData(nameof(Volumes))]
    public void A_volume_that_is_cut_short_is_refused(string name)
    {
        var bytes = File.ReadAllBytes(peers[name]);
        Assert.True(Volume(files.Write(name, bytes[..(bytes.Length / 2)])).IsFail);
    }

    [ShapePeerTheory]
    [MemberData(nameof(Boxes))]
    public void A_damaged_mesh_gives_a_solid_or_a_reason(string name) =>
        Damage.IsSurvived(File.ReadAllBytes(peers[name]), 100, bytes => MeshFiles.Read(files.Write(name, bytes)).Bind(Shape.Of));

    public void Dispose() => files.Dispose();

    private static Fin<LabelVolume> Volume(string path) => VolumeFiles.Read(new(path, path));
}
