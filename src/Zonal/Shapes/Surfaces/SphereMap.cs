using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal;

/// <summary>
/// Maps a surface without handles to the sphere, one to one and nearly evenly in area, from coarse to fine (Praun and Hoppe 2003).
/// It starts as a tetrahedron. Each vertex returns where it folds no face, and no later move can fold one.
/// </summary>
internal sealed class SphereMap
{
    // A new level begins whenever the vertices have grown by this factor.
    private const double Growth = 2;

    // A level's vertices are moved singly until no face's area would change by more than this share.
    private const double Swept = 0.1;
    private const int MostSweeps = 50;

    // Finer levels than this only smooth their own detail, which keeps time and memory in proportion to the mesh.
    private const int MostSettled = 8000;

    // Of the energy, which is about 100 for a ball: at the last level that is settled, and at those before it.
    private const double Tolerance = 1e-3;
    private const double CoarseTolerance = 0.02;

    // The descent starts afresh after this many steps, as the map has by then outgrown its compliances.
    private const int StepsInRound = 40;
    private const int MostRounds = 10;

    // As for sweeps, but for a vertex that has just returned.
    private const double Placed = 0.3;
    private const int MostPlacingSteps = 20;

    private readonly ProgressiveMesh mesh;
    private readonly MapHierarchy hierarchy = new(4);
    private readonly List<Wedge> wedges;

    // Each vertex's place in the order of return, by which the directions and wedges name it.
    private readonly int[] ranks;
    private readonly Vec3[] directions;
    private (double, double)[] scratch = [];
    private bool isSettled = true;

    private SphereMap(ProgressiveMesh mesh)
    {
        var surface = mesh.Surface;
        (this.mesh, ranks, directions, wedges) = (
            mesh,
            new int[surface.Points.Length],
            new Vec3[surface.Points.Length],
            new(surface.Corners.Length)
        );
        int[] corners = [mesh.Vertices[0], .. surface.Fan(mesh.Vertices[0]).Select(surface.End)];
        Vec3[] tetrahedron = [new(1, 1, 1), new(1, -1, -1), new(-1, 1, -1), new(-1, -1, 1)];
        for (var rank = 0; rank < corners.Length; rank++)
        {
            (ranks[corners[rank]], directions[rank], mesh.Vertices[rank]) = (rank, tetrahedron[rank].Unit, corners[rank]);
        }
    }

    /// <summary>Each vertex's place on the sphere, and whether the distortion had stopped falling.</summary>
    public static Fin<(Vec3[] Directions, bool IsSettled)> Of(HalfEdges surface) =>
        ProgressiveMesh.Coarsened(surface) is { } coarse
        && new SphereMap(coarse).Refined() is { } map
        && IsOneToOne(map.Directions, surface.Corners)
            ? map
            : Error.New("its surface could not be mapped to a sphere without folds; remesh it, or use `harmonics method=shells`");

    /// <summary>No face is turned over, and together they cover the sphere once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsOneToOne(Vec3[] directions, int[] corners)
    {
        for (var at = 0; at < corners.Length; at += 3)
        {
            if (!IsUpright(directions[corners[at]], directions[corners[at + 1]], directions[corners[at + 2]]))
            {
                return false;
            }
        }
        return Math.Abs(new Sightlines(directions, [], corners).SolidAngles().Winding - 1) < 0.5;
    }

    // Differences keep the digits of a tiny face.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsUpright(Vec3 a, Vec3 b, Vec3 c) => a.Dot((b - a).Cross(c - a)) > 0;

    private (Vec3[] Directions, bool IsSettled) Refined()
    {
        // Levels are counted back from the finest, so that the last two are not nearly the same.
        int LevelOf(int count) => (int)Math.Ceiling(Math.Log((double)directions.Length / count, Growth));
        for (var level = int.MaxValue; !mesh.IsWhole;)
        {
            mesh.Refine(Place);
            var count = mesh.Vertices.Count;
            if (mesh.IsWhole || (LevelOf(count) < level && count * Math.Sqrt(Growth) < directions.Length))
            {
                Relax(mesh.IsWhole || Growth * Growth * count > MostSettled ? Tolerance : CoarseTolerance);
                level = LevelOf(count);
            }
        }
        return (Array.ConvertAll(ranks, rank => directions[rank]), isSettled);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int side)
    {
        var rank = mesh.Vertices.Count - 1;
        ranks[mesh.Surface.Corners[side]] = rank;
        wedges.Clear();
        AddFan(side);
        var fan = CollectionsMarshal.AsSpan(wedges);
        directions[rank] = Within(fan);
        var steps = 0;
        while (steps < MostPlacingSteps && MapDistortion.Relax(directions, rank, fan, scratch) > Placed)
        {
            steps++;
        }
        if (rank < MostSettled)
        {
            hierarchy.AddVertex(directions, rank, fan);
        }
    }

    // A place that sees the whole ring. The ring's mean usually does. Otherwise there is always one beside the first neighbour,
    // whose own faces filled the ring until now.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3 Within(ReadOnlySpan<Wedge> fan)
    {
        var (mean, seesAll) = (default(Vec3), true);
        foreach (var wedge in fan)
        {
            mean += directions[wedge.Neighbour];
        }
        mean = mean.Unit;
        for (var i = 0; i < fan.Length; i++)
        {
            seesAll &= IsUpright(mean, directions[fan[i].Neighbour], directions[fan[i + 1 < fan.Length ? i + 1 : 0].Neighbour]);
        }
        if (seesAll)
        {
            return mean;
        }
        var (start, after, before) = (directions[fan[0].Neighbour], directions[fan[1].Neighbour], directions[fan[^1].Neighbour]);
        var (inward, reach) = ((start.Cross(after - start).Unit + (before - start).Cross(start).Unit).Unit, 1.0);
        for (var i = 1; i < fan.Length - 1; i++)
        {
            var (b, c) = (directions[fan[i].Neighbour] - start, directions[fan[i + 1].Neighbour] - start);
            var (room, approach) = (start.Dot(b.Cross(c)), -inward.Dot((start + b).Cross(c - b)));
            reach = Math.Min(reach, Math.Min(b.Length, approach > 0 ? room / approach : 1));
        }
        return (start + (reach / 2 * inward)).Unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(double tolerance)
    {
        var count = mesh.Vertices.Count;
        var starts = new int[count + 1];
        wedges.Clear();
        for (var rank = 0; rank < count; rank++)
        {
            AddFan(mesh.Surface.Leaving[mesh.Vertices[rank]]);
            starts[rank + 1] = wedges.Count;
        }
        var fans = CollectionsMarshal.AsSpan(wedges);
        var compliances = new Compliance[count <= MostSettled ? count : 0];
        Sweep(fans, starts, compliances);
        if (count > MostSettled)
        {
            return;
        }
        hierarchy.AddLevel(compliances);
        var faces = Faces(fans, starts);
        for (var round = 0; round < MostRounds; round++)
        {
            isSettled = MapDescent.Settle(directions.AsSpan(0, count), faces, hierarchy, tolerance, StepsInRound);
            if (isSettled)
            {
                return;
            }
            Sweep(fans, starts, compliances);
        }
    }

    // Vertex by vertex, until none is far from its best place. One crushed face would hold back a step of the whole map.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(ReadOnlySpan<Wedge> fans, int[] starts, Compliance[] compliances)
    {
        var (isRestless, restless) = (new bool[starts.Length - 1], 1);
        Array.Fill(isRestless, true);
        for (var sweep = 0; sweep < MostSweeps && restless > 0; sweep++)
        {
            restless = 0;
            for (var rank = 0; rank < isRestless.Length; rank++)
            {
                if (!isRestless[rank])
                {
                    continue;
                }
                var fan = fans[starts[rank]..starts[rank + 1]];
                isRestless[rank] =
                    MapDistortion.Relax(
                        directions,
                        rank,
                        fan,
                        scratch,
                        rank < compliances.Length ? compliances.AsSpan(rank) : default
                    ) > Swept;
                for (var i = 0; i < fan.Length && isRestless[rank]; i++)
                {
                    (isRestless[fan[i].Neighbour], restless) = (true, restless + 1);
                }
            }
        }
    }

    // Each face once, from its first vertex.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MapFace[] Faces(ReadOnlySpan<Wedge> fans, int[] starts)
    {
        var (faces, count) = (new MapFace[fans.Length / 3], 0);
        for (var rank = 0; rank < starts.Length - 1; rank++)
        {
            for (var at = starts[rank]; at < starts[rank + 1]; at++)
            {
                var third = fans[at + 1 < starts[rank + 1] ? at + 1 : starts[rank]].Neighbour;
                if (rank < fans[at].Neighbour && rank < third)
                {
                    faces[count++] = new(rank, third, fans[at]);
                }
            }
        }
        return faces;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFan(int first)
    {
        var (surface, side, before) = (mesh.Surface, first, wedges.Count);
        do
        {
            var (neighbour, third) = (surface.End(side), surface.Corners[HalfEdges.Previous(side)]);
            var cotangents = MapDistortion.Cotangents(
                surface.Points[surface.Corners[side]],
                surface.Points[neighbour],
                surface.Points[third]
            );
            wedges.Add(new(ranks[neighbour], 8 * Math.PI * mesh.Shares[side / 3], cotangents));
            side = surface.Around(side);
        } while (side != first);
        if (scratch.Length < wedges.Count - before)
        {
            scratch = new (double, double)[2 * (wedges.Count - before)];
        }
    }
}
