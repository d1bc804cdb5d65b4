using Zonal.Numerics;

namespace Zonal;

/// <summary>Moves points within a region, off the lattice of candidates.</summary>
internal static class Sliding
{
    /// <summary>Lowers the loss at fixed weights, by projected gradient steps of Barzilai and Borwein's length.</summary>
    public static Direction[] Downhill(Objective objective, DesignRegion region, Direction[] points, double[] weights, int steps)
    {
        if (objective.At(points, weights) is not { } standing)
        {
            return points;
        }
        var slope = Slope(objective, standing, points);
        var length = 0.1 / objective.Size;
        for (var (step, failures) = (0, 0); step < steps && failures < 12; step++)
        {
            var from = points;
            var moved = Tangents.Moved(from, slope, length).Select((point, i) => region.Confined(point) ?? from[i]).ToArray();
            if (objective.At(moved, weights) is not { } after || !(after.Loss < standing.Loss - 1e-14))
            {
                (length, failures) = (length / 3, failures + 1);
                continue;
            }
            var next = Slope(objective, after, moved);
            var (travelled, curvature) = (0.0, 0.0);
            for (var i = 0; i < from.Length; i++)
            {
                var shift = new Direction(moved[i].X - from[i].X, moved[i].Y - from[i].Y, moved[i].Z - from[i].Z);
                travelled += weights[i] * shift.Dot(shift);
                curvature += weights[i] * (shift.Dot(InSpace(from, slope, i)) - shift.Dot(InSpace(moved, next, i)));
            }
            (points, standing, slope, failures) = (moved, after, next, 0);
            length = curvature > 0 ? travelled / curvature : 2 * length;
        }
        return points;

        static Direction InSpace(Direction[] at, double[] slope, int i) => at[i].Carry(new(slope[2 * i], slope[(2 * i) + 1], 0));
    }

    /// <summary>The peak of the sensitivity that each point climbs to.</summary>
    public static Direction[] Peaks(Objective objective, DesignRegion region, Standing standing, Direction[] starts)
    {
        var points = starts.ToArray();
        var heights = standing.Sensitivities(objective.Rows(points));
        var lengths = Spans.Generate(points.Length, _ => 0.1 / objective.Size);
        for (var step = 0; step < 40; step++)
        {
            var slope = Slope(objective, standing, points);
            var tried = Spans.Generate(
                points.Length,
                i =>
                    region.Confined(Tangents.Moved(points[i], lengths[i] * slope[2 * i], lengths[i] * slope[(2 * i) + 1]))
                    ?? points[i]
            );
            var found = standing.Sensitivities(objective.Rows(tried));
            for (var i = 0; i < points.Length; i++)
            {
                (points[i], heights[i], lengths[i]) =
                    found[i] > heights[i] ? (tried[i], found[i], 2 * lengths[i]) : (points[i], heights[i], lengths[i] / 4);
            }
        }
        return points;
    }

    // The gradient of the sensitivity at each point.
    private static double[] Slope(Objective objective, Standing standing, Direction[] points)
    {
        var probe = standing.Probe * objective.Basis;
        var pulls = Tangents.Harmonics(objective.Table, points) * probe.Transposed * probe;
        var jacobian = Tangents.Jacobian(objective.Table, points);
        return Spans.Generate(jacobian.Rows, row => 2 * Spans.Dot(jacobian.Row(row), pulls.Row(row / 2)));
    }
}
