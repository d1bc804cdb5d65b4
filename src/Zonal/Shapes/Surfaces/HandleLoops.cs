using Zonal.Numerics;

namespace Zonal;

/// <summary>Finds short loops of edges that go round a handle, which are those that do not cut the surface in two.</summary>
internal sealed class HandleLoops(HalfEdges surface)
{
    // A search is not repeated from within this share of a loop's length, so the loop found is at most a quarter too long.
    private const double Spacing = 1.0 / 8;

    private readonly ulong[] marks = Marks(surface);

    /// <summary>Its sides in order, or null if none is shorter than the limit.</summary>
    public int[]? Shortest(double limit)
    {
        int[]? best = null;
        var isCovered = new bool[surface.Points.Length];
        // A loop round a handle has a marked side.
        for (var side = 0; side < marks.Length; side++)
        {
            if (marks[side] == 0 || isCovered[surface.Corners[side]])
            {
                continue;
            }
            var paths = Paths(surface, surface.Corners[side], limit / 2);
            if (Closed(paths, limit) is { } loop)
            {
                (best, limit) = (loop, loop.Sum(surface.Length));
            }
            foreach (var (vertex, path) in paths)
            {
                isCovered[vertex] |= path.Length <= Spacing * limit;
            }
        }
        return best;
    }

    /// <summary>By Dijkstra's method: each vertex within reach, nearest first, with its distance and the last side of the way to it.</summary>
    public static OrderedDictionary<int, (double Length, int Side)> Paths(HalfEdges surface, int source, double reach)
    {
        var paths = new OrderedDictionary<int, (double Length, int Side)>();
        var queue = new PriorityQueue<(int Vertex, int Side), double>([((source, -1), 0)]);
        while (queue.TryDequeue(out var step, out var length) && length <= reach)
        {
            if (paths.TryAdd(step.Vertex, (length, step.Side)))
            {
                foreach (var side in surface.Fan(step.Vertex).Where(side => !paths.ContainsKey(surface.End(side))))
                {
                    queue.Enqueue((surface.End(side), side), length + surface.Length(side));
                }
            }
        }
        return paths;
    }

    // The shortest loop of two paths and one more side, less the stem that the paths share.
    private int[]? Closed(OrderedDictionary<int, (double Length, int Side)> paths, double limit)
    {
        var (sums, closing) = (new Dictionary<int, ulong>(), -1);
        foreach (var (vertex, (length, last)) in paths)
        {
            sums[vertex] = last < 0 ? 0 : sums[surface.Corners[last]] ^ marks[last];
            foreach (var side in surface.Fan(vertex))
            {
                if (sums.TryGetValue(surface.End(side), out var other) && (sums[vertex] ^ marks[side]) != other)
                {
                    var whole = length + surface.Length(side) + paths[surface.End(side)].Length;
                    (closing, limit) = whole < limit ? (side, whole) : (closing, limit);
                }
            }
        }
        IEnumerable<int> Back(int vertex)
        {
            for (var side = paths[vertex].Side; side >= 0; side = paths[surface.Corners[side]].Side)
            {
                yield return side;
            }
        }
        if (closing < 0)
        {
            return null;
        }
        var (outward, homeward) = (Back(surface.Corners[closing]), Back(surface.End(closing)));
        return [.. outward.Except(homeward).Reverse(), closing, .. homeward.Except(outward).Select(side => surface.Twins[side])];
    }

    // Marks whose exclusive or is zero round a loop just if the loop bounds a region. A spanning tree of the vertices has none.
    // Each edge outside it and a spanning tree of the faces gets a random one, and the rest follow, as every face bounds.
    private static ulong[] Marks(HalfEdges surface)
    {
        var (marks, isInTree, twins) = (new ulong[surface.Corners.Length], new bool[surface.Corners.Length], surface.Twins);
        List<int> Span(int count, Func<int, IEnumerable<int>> sides, Func<int, int> beyond)
        {
            var (isMet, tree) = (new bool[count], new List<int>());
            isMet[0] = true;
            for (var next = -1; next < tree.Count; next++)
            {
                foreach (
                    var side in sides(next < 0 ? 0 : beyond(tree[next])).Where(side => !isInTree[side] && !isMet[beyond(side)])
                )
                {
                    (isMet[beyond(side)], isInTree[side], isInTree[twins[side]]) = (true, true, true);
                    tree.Add(side);
                }
            }
            return tree;
        }
        Span(surface.Points.Length, surface.Fan, surface.End);
        var crossings = Span(surface.FaceCount, face => Enumerable.Range(3 * face, 3), side => twins[side] / 3);
        foreach (var side in Enumerable.Range(0, marks.Length).Where(side => !isInTree[side] && side < twins[side]))
        {
            marks[side] = marks[twins[side]] = SplitMix.Scramble((ulong)side + 1);
        }
        foreach (var side in Enumerable.Reverse(crossings))
        {
            marks[side] = marks[twins[side]] = marks[MeshEdges.Next(twins[side])] ^ marks[HalfEdges.Previous(twins[side])];
        }
        return marks;
    }
}
