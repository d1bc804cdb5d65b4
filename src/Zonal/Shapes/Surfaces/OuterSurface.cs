using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>The boundary of a solid's largest part, without its cavities. Where the surface touches itself, it is taken apart.</summary>
/// <param name="Surface">Measured from the centre.</param>
/// <param name="Centre">The centroid of what the surface encloses.</param>
/// <param name="Volume">What it encloses.</param>
/// <param name="Omitted">The volume of the other parts and the cavities, over that.</param>
internal sealed record OuterSurface(HalfEdges Surface, Vec3 Centre, double Volume, double Omitted)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Fin<OuterSurface> Of(Shape shape)
    {
        var (mesh, origin) = (shape.Mesh, (Vec3)shape.Centre);
        var (corners, edges) = (mesh.Corners, MeshEdges.Of(mesh));
        var twins = edges.Twins;
        edges.Unpaired.ForEach(sides => Pair(mesh, sides, twins));
        for (var side = 0; side < twins.Length; side++)
        {
            if (twins[side] < 0 || corners[twins[side]] == corners[side])
            {
                return Error.New(
                    "its faces do not join into a closed surface; repair it in a mesh editor, or use `harmonics method=shells`"
                );
            }
        }
        var parts = Parts(twins)
            .Select(faces => (Faces: faces, Solid: Measured(mesh, faces, origin)))
            .OrderByDescending(part => part.Solid.Volume)
            .ToArray();
        var (kept, (volume, centre)) = parts[0];
        return new OuterSurface(
            Extracted(mesh, twins, kept, centre),
            centre,
            volume,
            parts.Skip(1).Sum(part => Math.Abs(part.Solid.Volume)) / volume
        );
    }

    // Four or more faces meet at this edge. Going round it, each face that enters the solid is paired with the next that leaves.
    private static void Pair(Mesh mesh, int[] sides, int[] twins)
    {
        Vec3 At(int side) => Vec3.At(mesh.Coordinates, mesh.Corners[side]);
        var (start, axis) = (At(sides[0]), (At(MeshEdges.Next(sides[0])) - At(sides[0])).Unit);
        double Angle(int side)
        {
            var apex = At(HalfEdges.Previous(side)) - start;
            return Math.Atan2(apex.Dot(axis.Cross(axis.Perpendicular)), apex.Dot(axis.Perpendicular));
        }
        int[] sorted = [.. sides.OrderBy(Angle)];
        var entered = new Stack<int>();
        for (var i = 0; i < 2 * sorted.Length; i++)
        {
            var side = sorted[i % sorted.Length];
            var leaves = mesh.Corners[side] == mesh.Corners[sides[0]];
            if (!leaves && i < sorted.Length)
            {
                entered.Push(side);
            }
            else if (leaves && twins[side] < 0 && entered.TryPop(out var twin))
            {
                (twins[side], twins[twin]) = (twin, side);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int[]> Parts(int[] twins)
    {
        var (parts, isMet, faces) = (new List<int[]>(), new bool[twins.Length / 3], new List<int>());
        for (var seed = 0; seed < isMet.Length; seed++)
        {
            if (isMet[seed])
            {
                continue;
            }
            faces.Clear();
            faces.Add(seed);
            isMet[seed] = true;
            for (var next = 0; next < faces.Count; next++)
            {
                foreach (var twin in twins.AsSpan(3 * faces[next], 3))
                {
                    if (!isMet[twin / 3])
                    {
                        isMet[twin / 3] = true;
                        faces.Add(twin / 3);
                    }
                }
            }
            parts.Add([.. faces]);
        }
        return parts;
    }

    // A cavity's volume is negative.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Volume, Vec3 Centre) Measured(Mesh mesh, int[] faces, Vec3 origin)
    {
        var (volume, moment) = (0.0, default(Vec3));
        Vec3 At(int side) => Vec3.At(mesh.Coordinates, mesh.Corners[side]) - origin;
        foreach (var face in faces)
        {
            var (a, b, c) = (At(3 * face), At((3 * face) + 1), At((3 * face) + 2));
            var cone = a.Dot(b.Cross(c)) / 6;
            (volume, moment) = (volume + cone, moment + (cone / 4 * (a + b + c)));
        }
        return (volume, origin + (1 / volume * moment));
    }

    // Each fan gets a vertex of its own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static HalfEdges Extracted(Mesh mesh, int[] twins, int[] faces, Vec3 centre)
    {
        var places = new int[mesh.TriangleCount];
        for (var i = 0; i < faces.Length; i++)
        {
            places[faces[i]] = i;
        }
        var (points, corners, kept) = (
            new List<Vec3>(faces.Length / 2 + 2),
            new int[3 * faces.Length],
            new int[3 * faces.Length]
        );
        int Source(int side) => (3 * faces[side / 3]) + (side % 3);
        for (var side = 0; side < kept.Length; side++)
        {
            var twin = twins[Source(side)];
            (kept[side], corners[side]) = ((3 * places[twin / 3]) + (twin % 3), -1);
        }
        for (var first = 0; first < corners.Length; first++)
        {
            if (corners[first] >= 0)
            {
                continue;
            }
            for (var side = first; corners[side] < 0; side = kept[HalfEdges.Previous(side)])
            {
                corners[side] = points.Count;
            }
            points.Add(Vec3.At(mesh.Coordinates, mesh.Corners[Source(first)]) - centre);
        }
        return new([.. points], corners, kept);
    }
}
