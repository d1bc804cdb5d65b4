namespace Zonal;

/// <summary>A mask's surface without its steps: marching cubes, Taubin's (1995) filter, and then the voxels' own volume.</summary>
internal static class Isosurface
{
    // Taubin's pair of steps. The second undoes the shrinking of the first for waves longer than some nine voxels.
    private const double Shrinking = 0.5;
    private const double Swelling = -0.53;

    // More passes gain little on a ball's area, and thin a process that is one voxel wide.
    private const int Passes = 12;

    // Thick slices leave wide terraces, so a coarse axis gets more passes, by the square of its step. This bounds their cost.
    private const double MostCoarseness = 4;

    // Along each axis, in voxels. Under a half, the two sides of a thin sheet or gap stay apart; a lone voxel needs 0.41.
    private const double MostShift = 0.42;

    private const int MostVolumeSteps = 8;
    private const double VolumeTolerance = 1e-6;

    /// <summary>Closed, manifold, and wound anticlockwise seen from the background, whichever hand the grid has.</summary>
    public static Fin<Mesh> Of(Mask mask, VoxelGrid grid) => MarchingCubes.Of(mask).Map(surface => Placed(surface, grid));

    private static Mesh Placed(VoxelSurface surface, VoxelGrid grid)
    {
        var (points, corners) = Triangulated(surface, Smoothed(surface, grid));
        RestoreVolumes(surface, points, corners);
        for (var at = 0; grid.Determinant < 0 && at < corners.Length; at += 3)
        {
            corners.AsSpan(at + 1, 2).Reverse();
        }
        var placed = Array.ConvertAll(points, grid.Place);
        return new(System.Runtime.InteropServices.MemoryMarshal.Cast<Vec3, double>(placed.AsSpan()).ToArray(), corners);
    }

    // On the polygons and not on triangles, whose diagonals would favour a direction. Every vertex has four neighbours.
    private static Vec3[] Smoothed(VoxelSurface surface, VoxelGrid grid)
    {
        var (points, sums) = (surface.Points.AsSpan().ToArray(), new Vec3[surface.Points.Length]);
        var following = new int[surface.Corners.Length];
        for (var polygon = 0; polygon < surface.PolygonCount; polygon++)
        {
            surface.Polygon(polygon)[1..].CopyTo(following.AsSpan(surface.Starts[polygon]));
            following[surface.Starts[polygon + 1] - 1] = surface.Polygon(polygon)[0];
        }
        void Step(Vec3 rates, bool isLast)
        {
            Array.Clear(sums);
            for (var at = 0; at < following.Length; at++)
            {
                sums[surface.Corners[at]] += points[following[at]];
            }
            for (var i = 0; i < points.Length; i++)
            {
                var pull = (0.25 * sums[i]) - points[i];
                var moved = points[i] + new Vec3(rates.X * pull.X, rates.Y * pull.Y, rates.Z * pull.Z);
                points[i] = isLast ? Near(surface.Points[i], moved) : moved;
            }
        }
        double[] steps = [grid.Column.Length, grid.Row.Length, grid.Slice.Length];
        var passes = Array.ConvertAll(
            steps,
            step => Math.Round(Passes * Math.Pow(Math.Min(step / steps.Min(), MostCoarseness), 2))
        );
        for (var pass = 0; pass < passes.Max(); pass++)
        {
            var axes = Vec3.At(Array.ConvertAll(passes, count => pass < count ? 1.0 : 0), 0);
            Step(Shrinking * axes, isLast: false);
            // Taubin's pair amplifies long waves a little, which many passes would add up.
            Step((pass < Passes ? Swelling : -Shrinking) * axes, isLast: true);
        }
        return points;
    }

    private static Vec3 Near(Vec3 start, Vec3 point) =>
        new(
            Math.Clamp(point.X, start.X - MostShift, start.X + MostShift),
            Math.Clamp(point.Y, start.Y - MostShift, start.Y + MostShift),
            Math.Clamp(point.Z, start.Z - MostShift, start.Z + MostShift)
        );

    // A polygon of five or more corners gets a hub: a diagonal could lie in a cell's face, where the next cell might draw it too.
    private static (Vec3[] Points, int[] Corners) Triangulated(VoxelSurface surface, Vec3[] smoothed)
    {
        var (points, corners) = (new List<Vec3>(smoothed), new List<int>(2 * surface.Corners.Length));
        for (var index = 0; index < surface.PolygonCount; index++)
        {
            var polygon = surface.Polygon(index);
            if (polygon.Length == 3)
            {
                corners.AddRange(polygon);
            }
            else if (polygon is [var a, var b, var c, var d])
            {
                var isShorter = (points[a] - points[c]).Length <= (points[b] - points[d]).Length;
                corners.AddRange(isShorter ? [a, b, c, a, c, d] : (ReadOnlySpan<int>)[a, b, d, b, c, d]);
            }
            else
            {
                var sum = default(Vec3);
                for (var i = 0; i < polygon.Length; i++)
                {
                    sum += points[polygon[i]];
                    corners.AddRange([polygon[i], polygon[(i + 1) % polygon.Length], points.Count]);
                }
                points.Add(1.0 / polygon.Length * sum);
            }
        }
        return ([.. points], [.. corners]);
    }

    // Newton's method moves each closed surface along its normals until it holds as much as the voxel faces that it came from.
    private static void RestoreVolumes(VoxelSurface surface, Vec3[] points, int[] corners)
    {
        var sets = new DisjointSets(points.Length);
        for (var at = 0; at < corners.Length; at++)
        {
            sets.Join(corners[at], corners[MeshEdges.Next(at)]);
        }
        var (parts, count) = sets.Numbered();
        var wanted = new double[count];
        for (var i = 0; i < surface.Sides.Length; i++)
        {
            wanted[parts[i]] += surface.Sides[i] * surface.Points[i].X;
        }
        Vec3[] starts = [.. surface.Points, .. points.AsSpan(surface.Points.Length)];
        var normals = new Vec3[points.Length];
        for (var step = 0; step < MostVolumeSteps; step++)
        {
            var (missing, areas) = (wanted.AsSpan().ToArray(), new double[count]);
            Array.Clear(normals);
            for (var at = 0; at < corners.Length; at += 3)
            {
                var (a, b, c) = (corners[at], corners[at + 1], corners[at + 2]);
                var third = 1.0 / 6 * (points[b] - points[a]).Cross(points[c] - points[a]);
                (normals[a], normals[b], normals[c]) = (normals[a] + third, normals[b] + third, normals[c] + third);
                missing[parts[a]] -= third.X * (points[a].X + points[b].X + points[c].X);
            }
            if (Enumerable.Range(0, count).All(part => Math.Abs(missing[part]) <= VolumeTolerance * Math.Abs(wanted[part])))
            {
                return;
            }
            for (var i = 0; i < points.Length; i++)
            {
                areas[parts[i]] += normals[i].Length;
            }
            for (var i = 0; i < points.Length; i++)
            {
                var offset = Math.Clamp(missing[parts[i]] / areas[parts[i]], -MostShift, MostShift);
                points[i] =
                    normals[i].Length > 0 ? Near(starts[i], points[i] + (offset / normals[i].Length * normals[i])) : points[i];
            }
        }
    }
}
