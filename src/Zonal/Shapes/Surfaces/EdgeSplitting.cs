using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>
/// Halves the edges that a map to the sphere cannot take as they are: long ones, within whose faces the map could not be even,
/// and pairs that join the same two vertices. The surface does not move.
/// </summary>
internal static class EdgeSplitting
{
    // No edge is left longer than the side of a square with this share of the area.
    private const double LargestShare = 1.0 / 200;

    // Only a needle needs more.
    private const int MostSplits = 200_000;

    public static HalfEdges Of(HalfEdges surface)
    {
        var (longest, doubled) = (LargestShare * surface.Area, Doubled(surface));
        var queue = new PriorityQueue<int, double>();
        var (points, corners, twins) = (surface.Points.ToList(), surface.Corners.ToList(), surface.Twins.ToList());
        double Urgency(int side)
        {
            var (from, to) = (corners[side], corners[twins[side]]);
            var step = points[to] - points[from];
            return doubled.Count > 0 && doubled.Contains((from, to)) ? double.PositiveInfinity : step.Dot(step);
        }
        void Consider(int side)
        {
            if (Urgency(side) > longest)
            {
                queue.Enqueue(side, -Urgency(side));
            }
        }
        void Join(int a, int b) => (twins[a], twins[b]) = (b, a);
        // The face keeps the side's first half. Gives the second half, which is in a new face.
        int Halve(int side)
        {
            var (next, added) = (MeshEdges.Next(side), corners.Count);
            corners.AddRange(points.Count - 1, corners[next], corners[MeshEdges.Next(next)]);
            twins.AddRange(0, 0, 0);
            corners[next] = points.Count - 1;
            Join(added + 1, twins[next]);
            Join(added + 2, next);
            return added;
        }

        for (var side = 0; side < corners.Count; side++)
        {
            if (side < twins[side])
            {
                Consider(side);
            }
        }
        while (points.Count - surface.Points.Length < MostSplits && queue.TryDequeue(out var side, out var priority))
        {
            // A side that has changed since was queued again.
            if (Urgency(side) != -priority)
            {
                continue;
            }
            var twin = twins[side];
            points.Add(0.5 * (points[corners[side]] + points[corners[twin]]));
            var (rest, twinRest) = (Halve(side), Halve(twin));
            Join(side, twinRest);
            Join(twin, rest);
            Array.ForEach([rest, rest + 1, rest + 2, twinRest, twinRest + 1, twinRest + 2], Consider);
        }
        return points.Count == surface.Points.Length ? surface : new([.. points], [.. corners], [.. twins]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static System.Collections.Generic.HashSet<(int, int)> Doubled(HalfEdges surface)
    {
        var (doubled, reachedFrom) = (new System.Collections.Generic.HashSet<(int, int)>(), new int[surface.Points.Length]);
        Array.Fill(reachedFrom, -1);
        for (var vertex = 0; vertex < reachedFrom.Length; vertex++)
        {
            var side = surface.Leaving[vertex];
            do
            {
                if (reachedFrom[surface.End(side)] == vertex)
                {
                    doubled.Add((vertex, surface.End(side)));
                }
                reachedFrom[surface.End(side)] = vertex;
                side = surface.Around(side);
            } while (side != surface.Leaving[vertex]);
        }
        return doubled;
    }
}
