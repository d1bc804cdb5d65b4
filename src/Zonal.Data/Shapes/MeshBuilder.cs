using System.Runtime.InteropServices;

namespace Zonal.Data;

/// <summary>Gathers a file's vertices and faces. Each addition gives what is wrong with it, or null.</summary>
internal sealed class MeshBuilder
{
    public const int MostVertices = 30_000_000;
    public const int MostTriangles = 10_000_000;

    private readonly List<double> coordinates = [];
    private readonly List<int> corners = [];

    // A face may come before its vertices, so polygons are split last.
    private readonly List<int> polygonCorners = [];
    private readonly List<int> polygonSizes = [];
    private int triangles;

    public int VertexCount => coordinates.Count / 3;

    /// <summary>The corners of the face being read, numbered from 0.</summary>
    public List<int> Face { get; } = [];

    private static string TooLarge =>
        $"the mesh is past the limit of {Wording.Grouped(MostVertices)} vertices or {Wording.Grouped(MostTriangles)} triangles; decimate it";

    /// <summary>Makes room for what a header announces, once the file is known to be long enough for it.</summary>
    public string? Expect(long vertices, long faces)
    {
        if (vertices > MostVertices || faces > MostTriangles)
        {
            return TooLarge;
        }
        coordinates.EnsureCapacity(3 * (int)vertices);
        corners.EnsureCapacity(3 * (int)faces);
        return null;
    }

    public string? AddVertex(double x, double y, double z)
    {
        coordinates.Add(x);
        coordinates.Add(y);
        coordinates.Add(z);
        return !(double.IsFinite(x) && double.IsFinite(y) && double.IsFinite(z)) ? "a vertex is not finite; correct or remove it"
            : coordinates.Count > 3 * MostVertices ? TooLarge
            : null;
    }

    public string? AddVertex(ref MeshText text) =>
        text.Number(out var x) && text.Number(out var y) && text.Number(out var z)
            ? AddVertex(x, y, z)
            : text.Expected("three coordinates");

    public string? EndFace()
    {
        if (Face.Count < 3)
        {
            return $"a face has {Wording.Counted(Face.Count, "corner")}, and needs at least 3; the file may be cut short";
        }
        (Face.Count == 3 ? corners : polygonCorners).AddRange(CollectionsMarshal.AsSpan(Face));
        if (Face.Count > 3)
        {
            polygonSizes.Add(Face.Count);
        }
        triangles += Face.Count - 2;
        Face.Clear();
        return triangles > MostTriangles ? TooLarge : null;
    }

    /// <param name="firstIndex">The number that the format gives its first vertex.</param>
    public Fin<Mesh> Build(int firstIndex = 0)
    {
        foreach (var list in new[] { corners, polygonCorners })
        {
            if (
                CollectionsMarshal.AsSpan(list).IndexOfAnyExceptInRange(0, Math.Max(0, VertexCount - 1)) is var at
                && list.Count > 0
                && (at >= 0 || VertexCount == 0)
            )
            {
                return Error.New(
                    $"a face names vertex {(long)list[Math.Max(at, 0)] + firstIndex}, but the file has {Wording.Grouped(VertexCount)}, numbered from {firstIndex}"
                );
            }
        }
        var mesh = new Mesh([.. coordinates], new int[3 * triangles]);
        corners.CopyTo(mesh.Corners);
        var (read, written) = (0, corners.Count);
        foreach (var size in polygonSizes)
        {
            var face = CollectionsMarshal.AsSpan(polygonCorners).Slice(read, size);
            if (!Polygons.Split(Positions.Of(mesh.Coordinates), face, mesh.Corners.AsSpan(written)))
            {
                return Error.New(
                    $"a concave face has {Wording.Grouped(size)} corners, past the limit of {Wording.Grouped(Polygons.MostConcaveCorners)}; export triangles"
                );
            }
            (read, written) = (read + size, written + (3 * (size - 2)));
        }
        return mesh;
    }
}
