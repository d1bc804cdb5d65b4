namespace Zonal.Data;

/// <summary>Wavefront OBJ. Only `v` and `f` lines matter; all objects and groups make one mesh.</summary>
internal static class ObjReading
{
    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        var text = new MeshText(content);
        var mesh = new MeshBuilder();
        for (; text.NextWord(); text.SkipLine())
        {
            var problem = text.Word() switch
            {
                [(byte)'v'] => mesh.AddVertex(ref text),
                [(byte)'f'] => Face(ref text, mesh),
                // Passing over such a line would lose a face, or renumber every later vertex.
                [(byte)'v' or (byte)'f', 0xC2 or 0xE2, ..] or [0xC2, 0xA0, ..] or [0xEF, 0xBB, 0xBF, (byte)'v' or (byte)'f'] =>
                    "it holds a no-break space, a byte-order mark or the like; use plain spaces",
                var word when word.SequenceEqual("surf"u8) => "free-form surfaces are not read; export the model as polygons",
                _ => null,
            };
            if (problem is not null)
            {
                return text.Failure(problem);
            }
        }
        return mesh.Build(firstIndex: 1);
    }

    private static string? Face(ref MeshText text, MeshBuilder mesh)
    {
        while (text.Integer(out var index))
        {
            if (index == 0 || index < -mesh.VertexCount)
            {
                return $"a face names vertex {index}, but they count from 1, or back from -1 through the {Wording.Grouped(mesh.VertexCount)} read so far";
            }
            mesh.Face.Add(index > 0 ? index - 1 : mesh.VertexCount + index);
        }
        return text.HasWord() ? text.Expected("a vertex's number") : mesh.EndFace();
    }
}
