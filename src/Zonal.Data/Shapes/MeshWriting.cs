using System.Globalization;
using System.Text;
using Zonal.Numerics;

namespace Zonal.Data;

/// <summary>The formats in which meshes are written.</summary>
public enum MeshFormat
{
    /// <summary>Text whose numbers read back to the same bits.</summary>
    Obj,

    /// <summary>Binary, in double precision.</summary>
    Ply,

    /// <summary>Binary, in single precision.</summary>
    Stl,
}

internal static class MeshWriting
{
    public static Unit Write(Mesh mesh, MeshFormat format, string path)
    {
        Action<Mesh, Stream> write = format switch
        {
            MeshFormat.Obj => Obj,
            MeshFormat.Ply => Ply,
            _ => Stl,
        };
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16);
        write(mesh, file);
        return Unit.Default;
    }

    public static void Obj(Mesh mesh, Stream file)
    {
        using var text = new StreamWriter(file);
        var (at, corners) = (mesh.Coordinates, mesh.Corners);
        for (var i = 0; i < at.Length; i += 3)
        {
            text.Write(string.Create(CultureInfo.InvariantCulture, $"v {at[i]:R} {at[i + 1]:R} {at[i + 2]:R}\n"));
        }
        for (var i = 0; i < corners.Length; i += 3)
        {
            text.Write($"f {corners[i] + 1} {corners[i + 1] + 1} {corners[i + 2] + 1}\n");
        }
    }

    private static void Ply(Mesh mesh, Stream file)
    {
        using var binary = new BinaryWriter(file);
        binary.Write(
            Encoding.ASCII.GetBytes(
                $"ply\nformat binary_little_endian 1.0\nelement vertex {mesh.VertexCount}\n"
                    + "property double x\nproperty double y\nproperty double z\n"
                    + $"element face {mesh.TriangleCount}\nproperty list uchar int vertex_indices\nend_header\n"
            )
        );
        Array.ForEach(mesh.Coordinates, binary.Write);
        for (var i = 0; i < mesh.Corners.Length; i++)
        {
            if (i % 3 == 0)
            {
                binary.Write((byte)3);
            }
            binary.Write(mesh.Corners[i]);
        }
    }

    private static void Stl(Mesh mesh, Stream file)
    {
        using var binary = new BinaryWriter(file);
        binary.Write(Encoding.ASCII.GetBytes("Zonal".PadRight(80)));
        binary.Write(mesh.TriangleCount);
        foreach (var corners in mesh.Corners.Chunk(3))
        {
            var points = Array.ConvertAll(corners, corner => mesh.Coordinates[(3 * corner)..((3 * corner) + 3)]);
            var (u, v) = (Spans.Subtracted(points[1], points[0]), Spans.Subtracted(points[2], points[0]));
            var normal = Spans.Generate(3, k => (u[(k + 1) % 3] * v[(k + 2) % 3]) - (u[(k + 2) % 3] * v[(k + 1) % 3]));
            Spans.Scale(normal, 1 / Math.Max(Math.Sqrt(Spans.SumOfSquares(normal)), 1e-300));
            foreach (var value in points.Prepend(normal).SelectMany(point => point))
            {
                binary.Write((float)value);
            }
            binary.Write((ushort)0);
        }
    }
}
