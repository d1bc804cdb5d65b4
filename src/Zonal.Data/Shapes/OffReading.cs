namespace Zonal.Data;

/// <summary>Geomview's OFF as text. Colours, normals and texture coordinates are passed over.</summary>
internal static class OffReading
{
    public static Fin<Mesh> Read(ReadOnlySpan<byte> content)
    {
        var text = new MeshText(content);
        var mesh = new MeshBuilder();
        return Body(ref text, mesh) is { } problem ? text.Failure(problem) : mesh.Build();
    }

    private static string? Body(ref MeshText text, MeshBuilder mesh)
    {
        text.NextWord();
        // The keyword is optional, and ModelNet runs it into the first count.
        foreach (var letter in "STCNOFF")
        {
            text.Skip(letter);
        }
        if (!(text.NextWord() && text.Integer(out var vertices) && text.Integer(out var faces) && vertices >= 0 && faces >= 0))
        {
            return text.Expected("`OFF` and the numbers of vertices and faces, as text and in three dimensions");
        }
        if ((6L * vertices) + (8L * faces) > text.Remaining)
        {
            return MeshFiles.Overclaim(vertices, faces, text.Remaining);
        }
        var problem = mesh.Expect(vertices, faces);
        for (var i = 0; problem is null && i < vertices + faces; i++)
        {
            text.SkipLine();
            text.NextWord();
            problem = i < vertices ? mesh.AddVertex(ref text) : Face(ref text, mesh);
        }
        return problem;
    }

    private static string? Face(ref MeshText text, MeshBuilder mesh)
    {
        if (!text.Integer(out var size))
        {
            return text.Expected("a face's number of corners");
        }
        while (mesh.Face.Count < size && text.Integer(out var index))
        {
            mesh.Face.Add(index);
        }
        return mesh.Face.Count < size ? text.Expected($"{size} corners") : mesh.EndFace();
    }
}
