using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>The mean distance from a mesh to the nearest point of a series' surface.</summary>
internal static class SurfaceDistance
{
    private const int Trials = 4;

    // In radians, for a forward difference.
    private const double Step = 1e-6;

    /// <summary>
    /// The search for each sample starts from the direction that it has between its face's corners, which need not be unit vectors.
    /// Every distance is to a true point of the series, so a search that stops short can only overstate it.
    /// </summary>
    public static ShapeFact Fact(Vec3[] points, Vec3[] directions, int[] corners, ShapeSurface surface, int count)
    {
        var (samples, starts) = Sampled(points, directions, corners, count);
        // A copy, so that the tables which evaluation builds are not kept with the descriptor.
        return new("surface_error", Nearest(samples, starts, surface.CutAt(surface.Degree) with { Centre = default }).Average());
    }

    // One in each equal share of the area, placed by a low-discrepancy sequence.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vec3[] Points, Vec3[] Directions) Sampled(Vec3[] points, Vec3[] directions, int[] corners, int count)
    {
        var (totals, total) = (new double[corners.Length / 3], 0.0);
        for (var at = 0; at < corners.Length; at += 3)
        {
            total += (points[corners[at + 1]] - points[corners[at]]).Cross(points[corners[at + 2]] - points[corners[at]]).Length;
            totals[at / 3] = total;
        }
        var (samples, starts, face) = (new Vec3[count], new Vec3[count], 0);
        for (var i = 0; i < count; i++)
        {
            double Spread(double stride) => ((i + 0.5) * stride) - Math.Floor((i + 0.5) * stride);
            while (totals[face] < total * (i + Spread(0.8191725134)) / count)
            {
                face++;
            }
            var (outward, across) = (Math.Sqrt(Spread(0.6710436067)), Spread(0.5497004779));
            Vec3 Between(Vec3[] values) =>
                ((1 - outward) * values[corners[3 * face]])
                + (outward * (1 - across) * values[corners[(3 * face) + 1]])
                + (outward * across * values[corners[(3 * face) + 2]]);
            (samples[i], starts[i]) = (Between(points), Between(directions).Unit);
        }
        return (samples, starts);
    }

    // Gauss-Newton steps, halved when they do not help.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Nearest(Vec3[] samples, Vec3[] best, ShapeSurface surface)
    {
        var count = samples.Length;
        var (distances, steps, probes) = (new double[count], new Vec3[count], new Vec3[3 * count]);
        Array.Fill(distances, double.PositiveInfinity);
        for (var trial = 1; trial <= Trials; trial++)
        {
            // The last trial needs no slopes.
            var needed = trial < Trials ? probes.Length : count;
            for (var i = 0; i < count; i++)
            {
                var at = (best[i] + steps[i]).Unit;
                var east = Step * at.Perpendicular;
                (probes[i], probes[count + i], probes[(2 * count) + i]) = (at, at + east, at + at.Cross(east));
            }
            var found = surface.Points(ShapeSurface.Columns(probes.AsSpan(0, needed)));
            for (var i = 0; i < count; i++)
            {
                var miss = samples[i] - found[i];
                if (!(miss.Length < distances[i]))
                {
                    steps[i] = 0.5 * steps[i];
                    continue;
                }
                (distances[i], best[i]) = (miss.Length, probes[i]);
                if (trial < Trials)
                {
                    var (u, v) = (found[count + i] - found[i], found[(2 * count) + i] - found[i]);
                    var normal = u.Cross(v);
                    var (alongU, alongV) = (miss.Cross(v).Dot(normal), u.Cross(miss).Dot(normal));
                    var step =
                        1
                        / normal.Dot(normal)
                        * ((alongU * (probes[count + i] - best[i])) + (alongV * (probes[(2 * count) + i] - best[i])));
                    // Slopes say nothing beyond a fraction of the shortest wave.
                    steps[i] = step.Length > 0 ? Math.Min(1, 2.0 / (surface.Degree + 1) / step.Length) * step : default;
                }
            }
        }
        return distances;
    }
}
