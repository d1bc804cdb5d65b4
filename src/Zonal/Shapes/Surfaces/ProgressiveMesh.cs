using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>
/// A surface without handles, reduced to a tetrahedron by edge collapses that can be undone in reverse (Hoppe 1996). Each face
/// keeps count of the original area that it stands for, so a limb that has vanished still claims its room.
/// </summary>
internal sealed class ProgressiveMesh
{
    // An edge is collapsed if its squared span is below this many times the mean.
    private const double ShortEdge = 1.2;

    // How much the turn of the normal counts in an edge's span. A tube then loses rings before it loses sides, which it needs
    // to go round the sphere.
    private const double Turning = 1;

    // With more vertices than this the turn counts for ever less, as it is then mostly roughness.
    private const double Coarse = 500;

    // Of a new face: twice its area over its squared sides, which is at most 0.29.
    private const double FairQuality = 0.1;

    // A round that removes less than this share of the vertices makes the next one less choosy.
    private const double FairRound = 0.08;

    // By then any collapse that keeps the topology is taken.
    private const int MostLeniency = 6;

    // Of the mean area, so that a face with none still has a place on the sphere.
    private const double LeastArea = 1e-3;

    private readonly Stack<int> collapsed = new();
    private readonly Stack<double> formerShares = new();
    private readonly Stack<int> rounds = new();
    private readonly int[] seenFrom;
    private readonly Vec3[] normals;
    private readonly double area;
    private int visit;

    private ProgressiveMesh(HalfEdges surface)
    {
        Surface = new(surface.Points, [.. surface.Corners], [.. surface.Twins]);
        (seenFrom, Shares) = (
            new int[surface.Points.Length],
            Numerics.Spans.Generate(surface.FaceCount, face => surface.Normal(face).Length / 2)
        );
        (area, normals) = (Shares.Sum(), new Vec3[surface.Points.Length]);
        for (var face = 0; face < Shares.Length; face++)
        {
            Shares[face] = ((Shares[face] / area) + (LeastArea / Shares.Length)) / (1 + LeastArea);
        }
        Vertices = [.. Enumerable.Range(0, surface.Points.Length)];
    }

    /// <summary>As it stands now. What has been removed keeps its place in the arrays, and cannot be reached from what remains.</summary>
    public HalfEdges Surface { get; }

    /// <summary>Of the whole area, for each face.</summary>
    public double[] Shares { get; }

    /// <summary>Those that remain.</summary>
    public List<int> Vertices { get; }

    public bool IsWhole => rounds.Count == 0;

    /// <summary>Null if the faces do not make a sphere.</summary>
    public static ProgressiveMesh? Coarsened(HalfEdges surface)
    {
        var mesh = new ProgressiveMesh(surface);
        for (var leniency = 0; mesh.Vertices.Count > 4;)
        {
            var before = mesh.Vertices.Count;
            var removed = mesh.Round(leniency);
            if (removed == 0 && leniency == MostLeniency)
            {
                return null;
            }
            leniency = Math.Clamp(leniency + (removed < FairRound * before ? 1 : -1), 0, MostLeniency);
        }
        return mesh.Vertices.Count == 4 ? mesh : null;
    }

    /// <summary>Undoes the last round. As each vertex returns, it is announced by its side towards the vertex that it had joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine(Action<int> returned)
    {
        var (corners, twins) = (Surface.Corners, Surface.Twins);
        for (var count = rounds.Pop(); count > 0; count--)
        {
            var side = collapsed.Pop();
            var (vertex, twin) = (corners[side], twins[side]);
            foreach (
                var own in (ReadOnlySpan<int>)
                    [MeshEdges.Next(side), HalfEdges.Previous(side), MeshEdges.Next(twin), HalfEdges.Previous(twin)]
            )
            {
                twins[twins[own]] = own;
            }
            // Clockwise, as the shares were put away anticlockwise.
            var at = side;
            do
            {
                at = MeshEdges.Next(twins[at]);
                (corners[at], Shares[at / 3]) = (vertex, formerShares.Pop());
            } while (at != side);
            (Surface.Leaving[vertex], Surface.Leaving[corners[twin]]) = (side, twin);
            Vertices.Add(vertex);
            returned(side);
        }
    }

    // No two neighbours go in one round, so the mesh thins evenly.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Round(int leniency)
    {
        var (longest, quality) =
            leniency == MostLeniency
                ? (double.PositiveInfinity, double.NegativeInfinity)
                : (ShortEdge * Survey() * (1 << leniency), FairQuality / (1 << leniency));
        var (start, kept, removed) = (visit, 0, 0);
        for (var i = 0; i < Vertices.Count; i++)
        {
            var vertex = Vertices[i];
            var side = seenFrom[vertex] > start || Vertices.Count - removed == 4 ? -1 : Choice(vertex, longest, quality);
            if (side < 0)
            {
                Vertices[kept++] = vertex;
                continue;
            }
            Collapse(side);
            removed++;
        }
        Vertices.RemoveRange(kept, removed);
        if (removed > 0)
        {
            rounds.Push(removed);
        }
        return removed;
    }

    // Renews the normals, and gives the mean squared span of two edges at each vertex.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Survey()
    {
        var (points, scale, sum) = (
            Surface.Points,
            Turning * Math.Sqrt(area / (4 * Math.PI) * Math.Min(1, Coarse / Vertices.Count)),
            0.0
        );
        foreach (var vertex in Vertices)
        {
            var (normal, side) = (default(Vec3), Surface.Leaving[vertex]);
            var spoke = points[Surface.End(side)] - points[vertex];
            do
            {
                side = Surface.Around(side);
                var next = points[Surface.End(side)] - points[vertex];
                (normal, spoke) = (normal + spoke.Cross(next), next);
            } while (side != Surface.Leaving[vertex]);
            normals[vertex] = scale * normal.Unit;
        }
        foreach (var vertex in Vertices)
        {
            var side = Surface.Leaving[vertex];
            sum += SquaredSpan(vertex, Surface.End(side)) + SquaredSpan(vertex, Surface.End(Surface.Around(side)));
        }
        return sum / (2 * Vertices.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredSpan(int from, int to)
    {
        var (step, turn) = (Surface.Points[to] - Surface.Points[from], normals[to] - normals[from]);
        return step.Dot(step) + turn.Dot(turn);
    }

    // The shortest side along which the vertex may go, or -1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choice(int vertex, double longest, double quality)
    {
        var (best, side) = (-1, Surface.Leaving[vertex]);
        do
        {
            var span = SquaredSpan(vertex, Surface.End(side));
            // Rounding, which changes with the pose, must not choose between equal sides.
            if (span < longest && LeavesFairFaces(side, quality) && KeepsTopology(side))
            {
                (best, longest) = (side, 0.99 * span);
            }
            side = Surface.Around(side);
        } while (side != Surface.Leaving[vertex]);
        return best;
    }

    // A face may be poor if it was no better before, but it may not turn over.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LeavesFairFaces(int side, double quality)
    {
        // By Heron's formula, from the squared spans.
        static double SquaredQuality(double a, double b, double c) =>
            (((a * b) + (b * c) + (c * a)) / ((a + b + c) * (a + b + c))) - 0.25;
        var (points, from, to, last) = (
            Surface.Points,
            Surface.Corners[side],
            Surface.End(side),
            MeshEdges.Next(Surface.Twins[side])
        );
        for (var at = Surface.Around(side); at != last && quality > 0; at = Surface.Around(at))
        {
            var (b, c) = (Surface.End(at), Surface.Corners[HalfEdges.Previous(at)]);
            var (across, rim) = (SquaredSpan(b, c), points[c] - points[b]);
            var achieved = SquaredQuality(across, SquaredSpan(to, b), SquaredSpan(to, c));
            var (before, after) = ((points[b] - points[from]).Cross(rim), (points[b] - points[to]).Cross(rim));
            if (
                (
                    achieved < quality * quality
                    && achieved < 0.99 * SquaredQuality(across, SquaredSpan(from, b), SquaredSpan(from, c))
                )
                || before.Dot(after) < 1e-6 * before.Dot(before)
            )
            {
                return false;
            }
        }
        return true;
    }

    // The link condition: the two ends share no neighbour but the two beside the edge.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepsTopology(int side)
    {
        var (twin, last) = (Surface.Twins[side], MeshEdges.Next(Surface.Twins[side]));
        for (var own = Surface.Around(Surface.Around(side)); own != last && own != side; own = Surface.Around(own))
        {
            for (var other = Surface.Around(twin); other != twin; other = Surface.Around(other))
            {
                if (Surface.End(other) == Surface.End(own))
                {
                    return false;
                }
            }
        }
        return true;
    }

    // The side's start joins its end. The faces that remain divide the fan's share by their areas.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collapse(int side)
    {
        var (corners, twins) = (Surface.Corners, Surface.Twins);
        var (twin, target) = (twins[side], Surface.End(side));
        var (last, share, whole, at) = (MeshEdges.Next(twin), 0.0, 0.0, side);
        visit++;
        do
        {
            formerShares.Push(Shares[at / 3]);
            share += Shares[at / 3];
            seenFrom[Surface.End(at)] = visit;
            at = Surface.Around(at);
        } while (at != side);
        for (at = Surface.Around(side); at != last; at = Surface.Around(at))
        {
            corners[at] = target;
            Shares[at / 3] = (Surface.Normal(at / 3).Length / (2 * area)) + (LeastArea * share);
            whole += Shares[at / 3];
        }
        for (at = Surface.Around(side); at != last; at = Surface.Around(at))
        {
            Shares[at / 3] *= share / whole;
        }
        foreach (var gone in (ReadOnlySpan<int>)[side, twin])
        {
            var (inward, outward) = (twins[MeshEdges.Next(gone)], twins[HalfEdges.Previous(gone)]);
            (twins[inward], twins[outward]) = (outward, inward);
            (Surface.Leaving[corners[inward]], Surface.Leaving[target]) = (inward, outward);
        }
        collapsed.Push(side);
    }
}
