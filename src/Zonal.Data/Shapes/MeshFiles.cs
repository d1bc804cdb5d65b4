using System.Buffers;

namespace Zonal.Data;

/// <summary>Meshes and point clouds from files.</summary>
public static class MeshFiles
{
    internal const int MostBytes = 1 << 30;

    // A larger buffer would stay in the pool long after its one large mesh.
    private const int MostPooledBytes = 1 << 24;

    // The most that deflate can shrink anything.
    private const int BestCompression = 1032;

    internal static ImmutableArray<string> Extensions { get; } = [".obj", ".ply", ".stl", ".off", ".vtk", ".vtp", ".glb", ".xyz"];

    internal static ReadOnlySpan<byte> LfsPointer => "version https://git-lfs"u8;

    /// <summary>An OBJ, PLY, STL, OFF, VTK, VTP, GLB or XYZ file, gzipped or not, with its polygons split into triangles and nothing repaired.</summary>
    public static Fin<Mesh> Read(string path) =>
        InputFile.Named(path).Bind(file => Read(file).Reworded(error => Error.New($"{path}: {error.Message}")));

    /// <summary>In lower case, and before any .gz.</summary>
    internal static string ExtensionOf(string name) => Path.GetExtension(Unzipped(name)).ToLowerInvariant();

    internal static string Unzipped(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    /// <summary>A failure does not name the file: it is listed beside it.</summary>
    internal static Fin<Mesh> Read(InputFile file)
    {
        var (extension, unnamed) = (ExtensionOf(file.Name), file with { Name = "the file" });
        return Extensions.Contains(extension)
            ? Guarded(() => Read(unnamed, extension))
            : Error.New($"its name does not end in {Wording.Listed(Extensions, "or")}; convert it, or narrow the glob");
    }

    /// <summary>A fault in a file's content is worded as a whole sentence, and needs no name before it.</summary>
    internal static Fin<T> Guarded<T>(Func<Fin<T>> read) =>
        Disk.Guard(
            "the file",
            () =>
            {
                try
                {
                    return read();
                }
                catch (MalformedFileException fault)
                {
                    return Error.New(fault.Message);
                }
            }
        );

    internal static string Overclaim(long vertices, long faces, long bytes) =>
        $"the header claims {Wording.Grouped(vertices)} vertices and {Wording.Counted(faces, "face")}, more than the {Wording.Counted(bytes, "byte")} after it can hold; the file is cut short or damaged";

    private static Fin<Mesh> Read(InputFile file, string extension)
    {
        var length = file.Stamp().Bytes;
        if (length == 0)
        {
            return Error.New("the file is empty");
        }
        using var raw = file.Open(buffered: false);
        var gzipped = (raw.ReadByte(), raw.ReadByte()) is (0x1F, 0x8B);
        raw.Position = 0;
        length = gzipped && length > MostBytes / BestCompression ? UnpackedLength(file) : length;
        using var bytes = gzipped ? WholeGzip.Open(raw) : raw;
        return Whole(
            bytes,
            length,
            content =>
                extension == ".ply" && content.StartsWith("ply"u8) ? PlyReading.Read(content)
                : extension == ".stl" && StlReading.IsBinary(content) ? StlReading.ReadBinary(content)
                : content.StartsWith(LfsPointer)
                    ? Error.New("it is a Git LFS pointer, not the mesh; run `git lfs pull`")
                : extension == ".vtk" && content.StartsWith("# vtk"u8) ? LegacyVtkReading.Read(content)
                : extension == ".vtp" ? VtpReading.Read(content)
                : extension == ".glb" ? GlbReading.Read(content)
                : !content[..Math.Min(content.Length, 512)].ContainsAnyExceptInRange((byte)'\t', (byte)'~')
                    ? Text(content, extension)
                : TextFile
                    .Open(file)
                    .Bind(opened =>
                    {
                        using var text = opened.Text;
                        return Whole(text, length, decoded => Text(decoded, extension));
                    })
        );
    }

    // Counts no further than the limit, and keeps nothing. The length that gzip records is only the last member's, modulo 4 GiB.
    private static long UnpackedLength(InputFile file)
    {
        using var bytes = WholeGzip.Open(file.Open());
        var (buffer, length) = (new byte[1 << 16], 0L);
        while (length <= MostBytes && bytes.Read(buffer) is > 0 and var read)
        {
            length += read;
        }
        return length;
    }

    private static Fin<Mesh> Text(ReadOnlySpan<byte> content, string extension) =>
        extension switch
        {
            ".obj" => ObjReading.Read(content),
            ".ply" => PlyReading.Read(content),
            ".stl" => StlReading.ReadText(content),
            ".vtk" => LegacyVtkReading.Read(content),
            ".off" => OffReading.Read(content),
            _ => XyzReading.Read(content),
        };

    private static Fin<Mesh> Whole(Stream stream, long expected, Func<ReadOnlySpan<byte>, Fin<Mesh>> parse)
    {
        var (buffer, filled) = (Array.Empty<byte>(), 0);
        try
        {
            for (var size = expected + 1; filled == buffer.Length; size = 4L * filled)
            {
                if (Math.Max(expected, filled) > MostBytes)
                {
                    return Error.New($"it is past the limit of {MostBytes >> 30} GiB, unpacked; decimate the mesh");
                }
                var larger =
                    size <= MostPooledBytes
                        ? ArrayPool<byte>.Shared.Rent((int)size)
                        : GC.AllocateUninitializedArray<byte>((int)Math.Min(size, MostBytes + 1));
                buffer.CopyTo(larger, 0);
                Release(buffer);
                buffer = larger;
                filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
            }
            return parse(buffer.AsSpan(0, filled));
        }
        finally
        {
            Release(buffer);
        }
    }

    private static void Release(byte[] buffer)
    {
        if (buffer.Length is > 0 and <= MostPooledBytes)
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
