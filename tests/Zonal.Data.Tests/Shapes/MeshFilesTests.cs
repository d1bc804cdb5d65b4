using System.IO.Compression;
using System.Text;

namespace Zonal.Data.Tests;

public sealed class MeshFilesTests : IDisposable
{
    private const string PlyBody =
        "element vertex 8\nproperty uchar red\nproperty float x\nproperty double y\nproperty short z\nelement face 6\nproperty list uchar int vertex_indices\nend_header\n";

    private static readonly Dictionary<string, byte[]> Cubes = new()
    {
        ["plain.obj"] = Text(Cube.Obj()),
        ["slashes.OBJ"] = Text(
            "# é\r"
                + Cube.Lines(Cube.Corners, "vn 0 0 1\rv\t")
                + string.Concat(Cube.Quads.Select(quad => $"f {string.Join("/1/1 \\\r\n", quad.Select(i => i + 1))}//2 # face\n"))
        ),
        ["interleaved.obj"] = Text(
            string.Concat(Cube.Quads.Select(quad => Cube.Lines(quad.Select(i => Cube.Corners[i]), "v ") + "f -4 -3 -2 -1\n"))
        ),
        ["utf16.obj"] = [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(Cube.Obj())],
        ["zipped.obj.gz"] = Zipped(Text(new string('\n', 100_000) + Cube.Obj())),
        ["plain.off"] = Text(
            "COFF # colours\n\n8 6 0\n"
                + Cube.Lines(Cube.Corners.Select(corner => (int[])[.. corner, 9, 9, 9]))
                + Cube.Lines(Cube.Quads, "4 ")
        ),
        ["split.off"] = Text("OFF\n8\n6\n12\n" + Cube.Lines(Cube.Corners) + Cube.Lines(Cube.Quads, "4 ")),
        ["two-a-line.off"] = Text(
            "OFF\n8 6 12\n"
                + Cube.Lines(Cube.Corners.Chunk(2).Select(pair => (int[])[.. pair[0], .. pair[1]]))
                + Cube.Lines(Cube.Quads.Select(quad => (int[])[.. quad, 1, 0, 0]), "4 ")
        ),
        ["one-line.off"] = Text(
            ("NOFF 8 6 0 " + Cube.Lines(Cube.Corners).Replace("\n", " 0 0 1 ") + Cube.Lines(Cube.Quads, "4 "))
                .Replace('\n', ' ')
        ),
        ["word-a-line.off"] = Text(("OFF 8 6 0 " + Cube.Lines(Cube.Corners) + Cube.Lines(Cube.Quads, "4 ")).Replace(' ', '\n')),
        ["modelnet.off"] = Text("OFF8 6 0\n" + Cube.Lines(Cube.Corners) + Cube.Lines(Cube.Quads, "4 ")),
        ["text.ply"] = Text(
            "ply\nformat ascii 1.0\ncomment end_header\n"
                + PlyBody
                + Cube.Lines(Cube.Corners, "7 ")
                + Cube.Lines(Cube.Quads, "4 ")
        ),
        ["line-feed-first.ply"] = Ply(big: false, "\n"),
        ["crlf.ply"] = Ply(big: false, "\r\n"),
        ["big.ply"] = Ply(big: true, "\n"),
        ["zipped.ply.gz"] = Zipped(Ply(big: true, "\n")),
        ["text.stl"] = Text(
            $"solid vertex\n{string.Concat(Cube.Triangles.Select(face => $"facet normal 0 0 0\nouter loop\n{Cube.Lines(face.Select(i => Cube.Corners[i]), "VERTEX ")}endloop\nendfacet\n"))}endsolid"
        ),
        ["begins-solid.stl"] = Stl(big: false),
        ["big.stl"] = Stl(big: true),
    };

    private readonly Scratch files = new();

    public static TheoryData<string> Names => [.. Cubes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_cube_reads_alike_in_every_format(string name)
    {
        var cube = Read(name, Cubes[name]).Bind(Shape.Of).Ok();
        Expect.Close(
            [8, 24, 1, 1, 1, 8],
            [cube.Volume, cube.Area, cube.Centre.X, cube.Centre.Y, cube.Centre.Z, cube.Mesh.VertexCount],
            1e-14
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_cut_short_never_gives_another_solid(string name)
    {
        for (var length = 0; length < Cubes[name].Length; length += 3)
        {
            // An OBJ file cut before its faces is a cloud, which has no volume.
            var volume = Read(name, Cubes[name][..length]).Bind(Shape.Of).Map(shape => shape.Volume).IfFail(8);
            Assert.True(double.IsNaN(volume) || Math.Abs(volume - 8) < 1e-13, $"{length} bytes gave the volume {volume}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_gives_a_solid_or_a_reason(string name) =>
        Damage.IsSurvived(
            Cubes[name],
            100,
            bytes =>
            {
                var shape = Read(name, bytes).Bind(Shape.Of);
                Assert.False(shape.Match(solid => solid.Volume <= 0, _ => false));
                return shape;
            }
        );

    [Theory]
    [InlineData("plain.obj")]
    [InlineData("plain.off")]
    [InlineData("text.ply")]
    [InlineData("text.stl")]
    public void A_text_mesh_reads_alike_however_it_was_saved_and_named(string name) =>
        Assert.All(
            SavedText.Forms(Encoding.UTF8.GetString(Cubes[name])),
            bytes => Assert.Equal(8, Read($"scan #1/é {name}", bytes).Bind(Shape.Of).Ok().Volume, 1e-14)
        );

    [Fact]
    public void A_cloud_keeps_its_first_point_however_it_was_saved() =>
        Assert.All(
            SavedText.Forms("1 2 3\n4 5 6\n"),
            bytes => Assert.Equal([1, 2, 3, 4, 5, 6], Read("a.xyz", bytes).Ok().Coordinates)
        );

    [Fact]
    public void A_file_that_unpacks_past_the_limit_is_refused_in_little_memory()
    {
        var path = files.Write("a.obj.gz", [.. Enumerable.Repeat(Zipped(new byte[1 << 20]), 1025).SelectMany(member => member)]);
        Damage.InLittleMemory(() => MeshFiles.Read(path)).FailsWith("limit of 1 GiB");
    }

    [Theory]
    [InlineData(MeshBuilder.MostVertices + 1, 1)]
    [InlineData(3, MeshBuilder.MostTriangles + 1)]
    public void No_room_is_made_for_a_mesh_past_the_limit(int vertices, int faces) =>
        Assert.Contains(
            "past the limit",
            Damage.InLittleMemory(() => new MeshBuilder().Expect(vertices, faces)),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("a.off", "OFF\n20000000 9000000 0\n0 0 0\n")]
    [InlineData(
        "a.ply",
        "ply\nformat binary_little_endian 1.0\nelement vertex 20000000\nproperty float x\nproperty float y\nproperty float z\nend_header\n123"
    )]
    [InlineData("a.stl", "solid 67890123456789012345678901234567890123456789012345678901234567890123456789zzz\0zz")]
    public void A_header_that_claims_too_much_is_refused_before_room_is_made(string name, string text)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Read(name, Text(text)).FailsWith("the header claims");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Theory]
    [InlineData("a.obj", "v 0 0 0\nv 1,5 0 0\n", "line 2: expected three coordinates, but found `1,5`")]
    [InlineData("a.obj", "v 0 0 0\nf 1 2 3\n", "names vertex 2, but the file has 1")]
    [InlineData("a.obj", "v 0 0 0\r\nf 0 1 1\r\n", "line 2: a face names vertex 0")]
    [InlineData("a.obj", "v 0 0 1e999\n", "not finite")]
    [InlineData("a.obj", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]
    [InlineData("a.xyz", "1,5 2,5 3,5\n", "decimals with a point")]
    [InlineData("a.xyz", "1 2 3,5\n", "decimals with a point")]
    [InlineData("a.xyz", "\u22121 2 3\n4 5 6\n", "line 1: expected three coordinates")]
    [InlineData("a.obj", "v 0 0 0\nv\u00A01 0 0\n", "line 2: it holds a no-break space")]
    [InlineData("a.obj", "v 0 0 0\n\uFEFFv 1 0 0\n", "byte-order mark")]
    [InlineData("a.fbx", "Kaydara", "does not end in")]
    [InlineData("a.ply", "", "empty")]
    public void A_bad_file_gets_its_reason(string name, string text, string reason) =>
        Read(name, Text(text)).FailsWith(name, reason);

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using (var sparse = File.Create(files["huge.obj"]))
        {
            sparse.SetLength(MeshFiles.MostBytes + 1L);
        }
        MeshFiles.Read(files["huge.obj"]).FailsWith("limit of 1 GiB");
    }

    [Fact]
    public void A_concave_face_is_covered_once_from_whichever_corner_it_starts()
    {
        int[][] notched =
        [
            [0, 0, 0],
            [3, 0, 0],
            [3, 3, 0],
            [2, 3, 0],
            [2, 2, 0],
            [1, 2, 0],
            [1, 3, 0],
            [0, 3, 0],
        ];
        for (var start = 0; start < 8; start++)
        {
            var face = Cube.Lines(
                [
                    [.. Enumerable.Range(start, 8).Select(i => i % 8)],
                ],
                "f ",
                1
            );
            Assert.Equal(8, Area(Read("u.obj", Text(Cube.Lines(notched, "v ") + face)).Ok()), 1e-14);
        }
    }

    [Fact]
    public void A_concave_face_past_the_limit_is_refused()
    {
        var teeth = Enumerable.Range(0, 2000).Select(i => new[] { i, 1 + (i % 2 * 100), 0 });
        var face = $"f {string.Join(' ', Enumerable.Range(1, 2002))}";
        Read("saw.obj", Text($"v 0 0 0\n{Cube.Lines(teeth, "v ")}v 2000 0 0\n{face}"))
            .FailsWith("2,002 corners", "limit of 2,000");
    }

    [Fact]
    public void Parts_past_the_limit_are_refused()
    {
        var cubes = Enumerable
            .Range(0, 2001)
            .Select(i => Cube.Lines(Cube.Corners, "v ", 3 * i) + Cube.Lines(Cube.Quads, "f ", -8));
        Read("specks.obj", Text(string.Concat(cubes))).Bind(Shape.Of).FailsWith("2,001 separate parts", "limit of 2,000");
    }

    [Fact]
    public void A_strip_alternates_its_winding()
    {
        var header =
            "ply\nformat ascii 1.0\nelement vertex 8\nproperty int x\nproperty int y\nproperty int z\nelement tristrips 1\nproperty list int int vertex_indices\nend_header\n";
        Assert.Equal(
            [0, 1, 2, 2, 1, 3, 4, 5, 6],
            Read("s.ply", Text(header + Cube.Lines(Cube.Corners) + "8 0 1 2 3 -1 4 5 6\n")).Ok().Corners
        );
    }

    [Theory]
    [InlineData("x,y,z\n1,2,3\n4, 5, 6.5\n")]
    [InlineData("2\n1 2 3 255 0 0\n4\t5\t6.5")]
    public void A_cloud_is_a_point_a_line(string text) =>
        Assert.Equal([1, 2, 3, 4, 5, 6.5], Read("a.xyz", Text(text)).Ok().Coordinates);

    [SharedFact]
    public void Published_meshes_and_scans_read_as_listed()
    {
        var list = TableFiles
            .Read(Directory.GetFiles(Repository.Shared("data"), "expected_meshes.csv", SearchOption.AllDirectories)[0])
            .Ok();
        double Listed(string column, int row) => list.Numbers(column).Ok()[row];
        // Their listed areas are those of fans over faces that are not convex.
        string[] concave = ["concave_polygon.obj", "box_longline.obj", "suzanne.obj"];
        foreach (var (row, name) in list.Texts("file").Ok().Index())
        {
            var mesh = MeshFiles.Read(Repository.Shared($"data/public/{name}")).Ok();
            Assert.Equal(
                (name, Listed("vertices", row), Listed("triangles_after_fan", row)),
                (name, (double)mesh.VertexCount, (double)mesh.TriangleCount)
            );
            Assert.True(
                concave.Contains(Path.GetFileName(name)) || Math.Abs(Area(mesh) - Listed("area", row)) <= 1e-6 * Area(mesh),
                name
            );
            var (shape, volume) = (Shape.Of(mesh), Listed("signed_volume", row));
            if (double.IsNaN(volume) && shape.IsFail && name!.StartsWith("meshes", StringComparison.Ordinal))
            {
                shape.FailsWith("not closed");
                continue;
            }
            Assert.True(shape.IsSucc, name);
            // This file is not wound one way, so its listed volume is that of the faces before repair.
            var found = name!.EndsWith("multibody.stl", StringComparison.Ordinal) ? SignedVolume(mesh) : shape.Ok().Volume;
            Assert.False(Math.Abs((found / volume) - 1) > 1e-6, $"{name}: {found}");
        }
    }

    public void Dispose() => files.Dispose();

    private static IEnumerable<Vec3[]> Faces(Mesh mesh) =>
        mesh.Corners.Select(corner => Vec3.At(mesh.Coordinates, corner)).Chunk(3);

    private static double Area(Mesh mesh) => Faces(mesh).Sum(face => (face[1] - face[0]).Cross(face[2] - face[0]).Length) / 2;

    private static double SignedVolume(Mesh mesh) => Faces(mesh).Sum(face => face[0].Dot(face[1].Cross(face[2]))) / 6;

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static IEnumerable<byte> Ordered(bool big, byte[] bytes) =>
        big == BitConverter.IsLittleEndian ? Enumerable.Reverse(bytes) : bytes;

    private static byte[] Ply(bool big, string ending) =>
        [
            .. Text($"ply\nformat binary_{(big ? "big" : "little")}_endian 1.0\n{PlyBody}".Replace("\n", ending)),
            .. Cube.Corners.SelectMany(p =>
                (byte[])
                    [
                        10,
                        .. Ordered(big, BitConverter.GetBytes((float)p[0])),
                        .. Ordered(big, BitConverter.GetBytes((double)p[1])),
                        .. Ordered(big, BitConverter.GetBytes((short)p[2])),
                    ]
            ),
            .. Cube.Quads.SelectMany(quad => quad.SelectMany(i => Ordered(big, BitConverter.GetBytes(i))).Prepend((byte)4)),
        ];

    private static byte[] Stl(bool big) =>
        [
            .. Text("solid cube".PadRight(80)),
            .. Ordered(big, BitConverter.GetBytes(12)),
            .. Cube.Triangles.SelectMany(face =>
                (byte[])
                    [
                        .. new byte[12],
                        .. face.SelectMany(i => Cube.Corners[i]).SelectMany(x => Ordered(big, BitConverter.GetBytes((float)x))),
                        0,
                        0,
                    ]
            ),
        ];

    private static byte[] Zipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }
        return packed.ToArray();
    }

    private Fin<Mesh> Read(string name, byte[] bytes) => MeshFiles.Read(files.Write(name, bytes));
}
