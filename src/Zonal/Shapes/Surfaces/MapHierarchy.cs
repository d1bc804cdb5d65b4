using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal;

/// <summary>How readily one vertex yields to a force: the inverse of its Hessian, as the sum of two outer products.</summary>
internal readonly record struct Compliance(Vec3 First, Vec3 Second)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Under(Vec3 force) => (First.Dot(force) * First) + (Second.Dot(force) * Second);
}

/// <summary>
/// A multilevel preconditioner (Bramble, Pasciak and Xu 1990). A vertex of a coarse level carries the finer ones with it, so a
/// wide part of the map can move at once. Vertices are numbered in the order of their return, and a level is the first so many.
/// </summary>
internal sealed class MapHierarchy(int roots)
{
    private readonly List<(int Vertex, double Weight)> parents = [];
    private readonly List<int> starts = [.. new int[roots + 1]];
    private readonly List<(Compliance[] Compliances, Vec3[] Moves)> levels = [];

    /// <summary>The next vertex follows its ring by mean value coordinates (Floater 2003), which keep an affine move affine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddVertex(Vec3[] directions, int vertex, ReadOnlySpan<Wedge> fan)
    {
        var (centre, first, sum) = (directions[vertex], parents.Count, 0.0);
        var spoke = directions[fan[0].Neighbour] - centre;
        var length = spoke.Length;
        foreach (var wedge in fan)
        {
            parents.Add((wedge.Neighbour, 0));
        }
        var ring = CollectionsMarshal.AsSpan(parents)[first..];
        for (int i = fan.Length - 1, after = 0; i >= 0; after = i--)
        {
            var other = directions[fan[i].Neighbour] - centre;
            var otherLength = other.Length;
            var halfTangent = ((length * otherLength) - spoke.Dot(other)) / centre.Dot(other.Cross(spoke));
            var (own, next) = (halfTangent / otherLength, halfTangent / length);
            ring[i].Weight += own;
            ring[after].Weight += next;
            (spoke, length, sum) = (other, otherLength, sum + own + next);
        }
        foreach (ref var parent in ring)
        {
            parent.Weight *= 1 / sum;
        }
        starts.Add(parents.Count);
    }

    public void AddLevel(Compliance[] compliances) => levels.Add((compliances, new Vec3[compliances.Length]));

    /// <summary>Replaces the forces on the vertices of the finest level by the moves that they would roughly cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Yield(Span<Vec3> field)
    {
        var rings = CollectionsMarshal.AsSpan(parents);
        var bounds = CollectionsMarshal.AsSpan(starts);
        var count = field.Length;
        for (var level = levels.Count - 1; level >= 0; level--)
        {
            var (compliances, moves) = levels[level];
            for (; count > moves.Length; count--)
            {
                var force = field[count - 1];
                foreach (var (parent, weight) in rings[bounds[count - 1]..bounds[count]])
                {
                    field[parent] += weight * force;
                }
            }
            for (var vertex = 0; vertex < count; vertex++)
            {
                moves[vertex] = compliances[vertex].Under(field[vertex]);
            }
        }
        field[..count].Clear();
        foreach (var (_, moves) in levels)
        {
            for (; count < moves.Length; count++)
            {
                var move = default(Vec3);
                foreach (var (parent, weight) in rings[bounds[count]..bounds[count + 1]])
                {
                    move += weight * field[parent];
                }
                field[count] = move;
            }
            for (var vertex = 0; vertex < count; vertex++)
            {
                field[vertex] += moves[vertex];
            }
        }
    }
}
