using System.Runtime.InteropServices;

namespace Zonal;

/// <summary>Triangles over shared vertices. With no triangles it is a point cloud.</summary>
public sealed class Mesh
{
    /// <summary>Takes over the arrays.</summary>
    internal Mesh(double[] coordinates, int[] corners) => (Coordinates, Corners) = (coordinates, corners);

    /// <summary>x, y and z of each vertex in turn.</summary>
    public ImmutableArray<double> Vertices => ImmutableCollectionsMarshal.AsImmutableArray(Coordinates);

    /// <summary>Three vertices, numbered from 0, for each triangle; anticlockwise seen from outside.</summary>
    public ImmutableArray<int> Triangles => ImmutableCollectionsMarshal.AsImmutableArray(Corners);

    internal double[] Coordinates { get; }

    internal int[] Corners { get; }

    internal int VertexCount => Coordinates.Length / 3;

    internal int TriangleCount => Corners.Length / 3;

    public static Fin<Mesh> Of(IEnumerable<double> vertices, IEnumerable<int> triangles) =>
        new Mesh([.. vertices], [.. triangles]) is var mesh && (mesh.Coordinates.Length % 3 != 0 || mesh.Corners.Length % 3 != 0)
            ? Error.New("a vertex has three coordinates, and a triangle three corners")
        : !mesh.Coordinates.All(double.IsFinite) ? Error.New("a vertex is not finite")
        : mesh.Corners.Any(corner => corner < 0 || corner >= mesh.VertexCount)
            ? Error.New($"a triangle names a vertex outside 0 to {mesh.VertexCount - 1}")
        : mesh;
}
