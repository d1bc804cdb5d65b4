using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>A closed surface on which every side has a twin, and the faces at each vertex form one fan. Sides are named as in <see cref="MeshEdges"/>.</summary>
internal sealed record HalfEdges(Vec3[] Points, int[] Corners, int[] Twins)
{
    /// <summary>For each vertex, one side that starts there.</summary>
    public int[] Leaving { get; } = SideAtEach(Points.Length, Corners);

    public int FaceCount => Corners.Length / 3;

    /// <summary>For a surface in one part, by Euler's formula.</summary>
    public int Handles => (2 - Points.Length + (FaceCount / 2)) / 2;

    public double Area => Enumerable.Range(0, FaceCount).Sum(face => Normal(face).Length) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Previous(int side) => side % 3 == 0 ? side + 2 : side - 1;

    /// <summary>The next side from the same vertex, anticlockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Around(int side) => Twins[Previous(side)];

    /// <summary>The vertex at which a side ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int side) => Corners[Twins[side]];

    public double Length(int side) => (Points[End(side)] - Points[Corners[side]]).Length;

    /// <summary>Outward, and as long as twice the face's area.</summary>
    public Vec3 Normal(int face) =>
        (Points[Corners[(3 * face) + 1]] - Points[Corners[3 * face]]).Cross(
            Points[Corners[(3 * face) + 2]] - Points[Corners[3 * face]]
        );

    public IEnumerable<int> Fan(int vertex)
    {
        var side = Leaving[vertex];
        do
        {
            yield return side;
            side = Around(side);
        } while (side != Leaving[vertex]);
    }

    private static int[] SideAtEach(int vertices, int[] corners)
    {
        var sides = new int[vertices];
        for (var side = 0; side < corners.Length; side++)
        {
            sides[corners[side]] = side;
        }
        return sides;
    }
}
