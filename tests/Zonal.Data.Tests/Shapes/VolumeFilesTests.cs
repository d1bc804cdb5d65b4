using System.Globalization;
using System.Text;

namespace Zonal.Data.Tests;

public sealed class VolumeFilesTests : IDisposable
{
    private readonly Scratch files = new();

    [Theory]
    [InlineData(1000, "more than it can hold")]
    [InlineData(2000, "past the limit")]
    [InlineData(-4, "damaged")]
    public void A_NIfTI_header_that_claims_too_much_is_refused_before_room_is_made(short side, string reason)
    {
        var bytes = new byte[400];
        BitConverter.GetBytes(348).CopyTo(bytes, 0);
        new[] { (short)3, side, side, side }.SelectMany(BitConverter.GetBytes).ToArray().CopyTo(bytes, 40);
        bytes[70] = 2;
        "n+1"u8.CopyTo(bytes.AsSpan(344));
        Damage.InLittleMemory(() => Shapes(files.Write("a.nii", bytes), new())).FailsWith(reason);
    }

    [Theory]
    [InlineData("a.nrrd", "NRRD0004\ntype: uchar\nsizes: 1000 1000 1000\nencoding: gzip\n\nabc", "more than it can hold")]
    [InlineData("a.nrrd", "NRRD0004\ntype: uchar\nsizes: 2 2 1e30\nencoding: raw\n\nabc", "past the limit")]
    [InlineData("a.nrrd", "NRRD0004\ntype: uchar\nsizes: 2 2 2\nencoding: raw\ndata file: a.raw\n", "another file")]
    [InlineData("a.vtk", "# vtk DataFile Version 3.0\n\nBINARY\nDATASET POLYDATA\nPOINTS 20000000 float\nabc", "not there")]
    [InlineData(
        "a.vtp",
        "<VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='20000000'><Points><DataArray format='ascii'>1</DataArray></Points></Piece></PolyData></VTKFile>",
        "not there"
    )]
    [InlineData("a.glb", "glTF\u0002\0\0\0zzzzzzzzJSON{}  ", "claims more")]
    [InlineData("a.tif", "II*\0zzzz12345678", "claims more")]
    [InlineData("a.nii.gz", "version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    public void A_header_without_its_data_is_refused_before_room_is_made(string name, string text, string reason) =>
        Damage.InLittleMemory(() => Shapes(files.Write(name, text), new())).FailsWith(reason);

    [Fact]
    public void A_blurred_mask_is_cut_at_half_its_height()
    {
        var ball = Assert.Single(
            Shapes(Nrrd(radius => Math.Round(255 * Math.Clamp(0.5 + ((8 - radius) / 2), 0, 1))), new()).Ok()
        );
        Assert.Equal(1, ball.Volume / Ball(8), 0.02);
        Assert.Contains("blurred", Assert.Single(ball.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Labels_in_layers_are_not_taken_for_a_blur()
    {
        var ball = Assert.Single(Shapes(Nrrd(radius => Math.Max(0, Math.Ceiling((9 - radius) / 1.5))), new()).Ok());
        Assert.Equal(1, ball.Volume / Ball(9), 0.02);
        Assert.Contains("taken together", Assert.Single(ball.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Probabilities_need_a_threshold()
    {
        var path = Nrrd(radius => 1 / (1 + Math.Exp(radius - 8)));
        Shapes(path, new()).FailsWith("`threshold=`");
        Assert.Equal(1, Assert.Single(Shapes(path, new() { Threshold = 0.5 }).Ok()).Volume / Ball(8), 0.02);
    }

    [Theory]
    [InlineData("right-anterior-superior", 2)]
    [InlineData("left-anterior-superior", -2)]
    public void A_left_handed_space_is_mirrored(string space, double x) =>
        Assert.Equal(x, Assert.Single(Shapes(Nrrd(radius => radius < 5 ? 1 : 0, space), new()).Ok()).Centre.X, 0.1);

    [Fact]
    public void VTK_text_is_read_however_it_is_saved() =>
        Assert.All(
            SavedText.Forms(
                $"# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 8 float\n{Cube.Lines(Cube.Corners)}POLYGONS 6 30\n{Cube.Lines(Cube.Quads, "4 ")}"
            ),
            bytes => Assert.Equal(8, Assert.Single(Shapes(files.Write("a.vtk", bytes), new()).Ok()).Volume, 1e-12)
        );

    [Fact]
    public void The_nodes_of_a_GLB_file_place_its_mesh()
    {
        byte[] data =
        [
            .. Cube.Corners.SelectMany(at => at).SelectMany(x => BitConverter.GetBytes((float)x)),
            .. Cube.Triangles.SelectMany(at => at).Select(i => (byte)i),
        ];
        var json = Encoding.ASCII.GetBytes(
            """
            {"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"images":[{"uri":"absent.png"}],
            "nodes":[{"translation":[10,0,0],"children":[1]},{"mesh":0,"scale":[-1,2,3]}],
            "meshes":[{"primitives":[{"attributes":{"POSITION":0},"indices":1}]}],"buffers":[{"byteLength":132}],
            "bufferViews":[{"buffer":0,"byteLength":96},{"buffer":0,"byteOffset":96,"byteLength":36}],
            "accessors":[{"bufferView":0,"componentType":5126,"count":8,"type":"VEC3"},{"bufferView":1,"componentType":5121,"count":36,"type":"SCALAR"}]}
            """.PadRight(800)
        );
        static byte[] Word(int value) => BitConverter.GetBytes(value);
        byte[] glb =
        [
            .. "glTF"u8,
            .. Word(2),
            .. Word(960),
            .. Word(800),
            .. "JSON"u8,
            .. json,
            .. Word(132),
            .. "BIN\0"u8,
            .. data,
        ];
        var box = Assert.Single(Shapes(files.Write("a.glb", glb), new()).Ok());
        Expect.Close([48, 9, 2, 3], [box.Volume, box.Centre.X, box.Centre.Y, box.Centre.Z], 1e-12);
    }

    public void Dispose() => files.Dispose();

    private static double Ball(double radius) => 4 * Math.PI / 3 * Math.Pow(radius, 3);

    private static Fin<ImmutableArray<Shape>> Shapes(string path, ShapeOptions options) =>
        FileShapes.Of(new(path, path), options).Bind(shapes => shapes.Each(shape => shape.Make()));

    // By the distance from a point near the middle, which lies at (2, 0, 0).
    private string Nrrd(Func<double, double> value, string space = "LPS") =>
        files.Write(
            "a.nrrd",
            $"NRRD0004\ntype: double\nsizes: 24 24 24\nencoding: text\nspace: {space}\nspace directions: (1,0,0) (0,1,0) (0,0,1)\nspace origin: (-9.3,-11.6,-11.8)\n\n"
                + string.Join(
                    ' ',
                    Enumerable
                        .Range(0, 24 * 24 * 24)
                        .Select(i =>
                            value(new Vec3((i % 24) - 11.3, (i / 24 % 24) - 11.6, (i / 576) - 11.8).Length)
                                .ToString(CultureInfo.InvariantCulture)
                        )
                )
        );
}
