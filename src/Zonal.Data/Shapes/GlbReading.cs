using System.Numerics;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Zonal.Data;

/// <summary>Binary glTF 2.0. Every mesh of the scene, placed by its nodes, is part of one shape.</summary>
internal static class GlbReading
{
    private const int HeaderBytes = 20;

    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        var word = new PackedNumbers(StoredType.UInt32, IsBigEndian: false);
        if (content.Length < HeaderBytes || !content.StartsWith("glTF"u8) || word.At(content, 4) != 2)
        {
            return Error.New("it does not begin as binary glTF 2.0 does; export it again as .glb");
        }
        // The library makes room for whatever a chunk claims.
        var (end, length) = (12.0, word.At(content, 8));
        while (end < length && end + 8 <= content.Length)
        {
            end += 8 + word.At(content, (int)end);
        }
        if (end != length || length > content.Length)
        {
            throw MalformedFileException.Damaged("the header claims more data than the file holds");
        }
        var json = content.Slice(HeaderBytes, (int)word.At(content, 12));
        if (json.IndexOf("KHR_draco_mesh_compression"u8) >= 0 || json.IndexOf("_meshopt_compression"u8) >= 0)
        {
            return Error.New("it is compressed with Draco or meshopt, which is not read; export it without compression");
        }
        try
        {
            // Textures in other files are not needed, and geometry there would not be hashed with the input.
            var context = ReadContext.Create(_ => new([]));
            (context.Validation, context.ImageDecoder) = (ValidationMode.Skip, _ => true);
            return Gathered(context.ReadBinarySchema2(new MemoryStream([.. content])), content.Length);
        }
        // The library has no one type for a damaged file.
        catch (Exception fault) when (fault is not (MalformedFileException or OutOfMemoryException))
        {
            return Error.New("its glTF is damaged, or keeps its geometry in another file; export it again as one .glb");
        }
    }

    private static Fin<Mesh> Gathered(ModelRoot model, int bytes)
    {
        var mesh = new MeshBuilder();
        var roots = (model.DefaultScene ?? (model.LogicalScenes is [var first, ..] ? first : null))?.VisualChildren ?? [];
        var waiting = new Queue<(Node Node, Matrix4x4[] Above)>(roots.Select(root => (root, Array.Empty<Matrix4x4>())));
        for (var visited = 1; waiting.TryDequeue(out var next); visited++)
        {
            if (visited > model.LogicalNodes.Count)
            {
                throw MalformedFileException.Damaged("its nodes are not a tree");
            }
            Matrix4x4[] placing = [next.Node.LocalMatrix, .. next.Above];
            foreach (var primitive in next.Node.Mesh?.Primitives ?? [])
            {
                if (Add(primitive, placing, bytes, mesh) is { } problem)
                {
                    return Error.New(problem);
                }
            }
            next.Node.VisualChildren.ToList().ForEach(child => waiting.Enqueue((child, placing)));
        }
        return mesh.Build();
    }

    private static string? Add(MeshPrimitive primitive, Matrix4x4[] placing, int bytes, MeshBuilder mesh)
    {
        if (primitive.GetVertexAccessor("POSITION") is not { } positions)
        {
            return null;
        }
        var corners = primitive.IndexAccessor?.Count ?? 0;
        if (3L * positions.Count > bytes || corners > bytes)
        {
            return MeshFiles.Overclaim(positions.Count, corners / 3, bytes);
        }
        var (first, problem) = (mesh.VertexCount, default(string));
        foreach (var position in positions.AsVector3Array())
        {
            var point = placing.Aggregate(new Vec3(position.X, position.Y, position.Z), Moved);
            problem ??= mesh.AddVertex(point.X, point.Y, point.Z);
        }
        var isMirrored = placing.Count(matrix => matrix.GetDeterminant() < 0) % 2 == 1;
        foreach (var (a, b, c) in primitive.GetTriangleIndices())
        {
            if (Math.Max((uint)a, Math.Max((uint)b, (uint)c)) >= positions.Count)
            {
                return "a face names a vertex that its mesh does not have; export it again";
            }
            mesh.Face.AddRange([first + a, first + (isMirrored ? c : b), first + (isMirrored ? b : c)]);
            problem ??= mesh.EndFace();
        }
        return problem;
    }

    // In double precision: a small scan may be placed far from the origin.
    private static Vec3 Moved(Vec3 point, Matrix4x4 by) =>
        (point.X * new Vec3(by.M11, by.M12, by.M13))
        + (point.Y * new Vec3(by.M21, by.M22, by.M23))
        + (point.Z * new Vec3(by.M31, by.M32, by.M33))
        + new Vec3(by.M41, by.M42, by.M43);
}
