using Zonal.Numerics;

namespace Zonal;

/// <summary>Distinct places, and the share of the sphere that each stands for.</summary>
internal static class SiteShares
{
    // In radians: places written with five decimals of a degree still match.
    private const double Same = 1e-6;
    private const int Bearings = 256;

    /// <summary>For each point, the first that lies at the same place.</summary>
    public static int[] Firsts(Direction[] points)
    {
        int[] order = [.. Enumerable.Range(0, points.Length).OrderBy(i => points[i].Z)];
        var (groups, leaders) = (new int[points.Length], new List<int>());
        foreach (var i in order)
        {
            groups[i] = i;
            for (var k = leaders.Count - 1; k >= 0 && points[i].Z - points[leaders[k]].Z <= Same && groups[i] == i; k--)
            {
                groups[i] = Chord(points[i], points[leaders[k]]).Length <= Same ? leaders[k] : i;
            }
            if (groups[i] == i)
            {
                leaders.Add(i);
            }
        }
        var firsts = new int?[points.Length];
        return Spans.Generate(points.Length, i => firsts[groups[i]] ??= i);
    }

    /// <summary>The areas of the Voronoi cells of distinct sites, to about three digits; they sum to 1.</summary>
    public static double[] Nearest(Direction[] sites)
    {
        if (sites.Length == 1)
        {
            return [1];
        }
        int[] order = [.. Enumerable.Range(0, sites.Length).OrderBy(i => sites[i].Z)];
        var sorted = Array.ConvertAll(order, i => sites[i]);
        var turns = Spans.Generate(Bearings, k => double.SinCosPi(((2.0 * k) + 1) / Bearings));
        var areas = Workers.Map(sites.Length, i => Cell(sorted, i, turns));
        Array.Sort(order, areas);
        Spans.Scale(areas, 1 / areas.Sum());
        return areas;
    }

    // Along the bearing u from p, the bisector with q lies at the angle whose cotangent is u.q / (1 - p.q).
    private static double Cell(Direction[] sorted, int site, (double Sin, double Cos)[] turns)
    {
        var p = sorted[site];
        var (sin, cos) = double.SinCosPi(p.Longitude / 180);
        var east = new Vec3(-sin, cos, 0);
        var north = new Vec3(p.X, p.Y, p.Z).Cross(east);
        var (cotangents, least) = (Spans.Generate(Bearings, _ => double.NegativeInfinity), double.NegativeInfinity);
        // A site whose height differs by h gives no cotangent above 2 / h.
        bool Cuts(int other)
        {
            if (other < 0 || other >= sorted.Length || least * Math.Abs(sorted[other].Z - p.Z) > 2)
            {
                return false;
            }
            var step = Chord(sorted[other], p);
            if (least * step.Length <= 2)
            {
                var (a, b) = (2 * step.Dot(east) / step.Dot(step), 2 * step.Dot(north) / step.Dot(step));
                least = double.PositiveInfinity;
                for (var k = 0; k < Bearings; k++)
                {
                    cotangents[k] = double.MaxNative(cotangents[k], (a * turns[k].Cos) + (b * turns[k].Sin));
                    least = double.MinNative(least, cotangents[k]);
                }
            }
            return true;
        }
        var reach = 1;
        while (Cuts(site - reach) | Cuts(site + reach))
        {
            reach++;
        }
        return cotangents.Average(cotangent => Math.Pow(Math.Sin(Math.Atan2(1, cotangent) / 2), 2));
    }

    private static Vec3 Chord(Direction to, Direction from) => new(to.X - from.X, to.Y - from.Y, to.Z - from.Z);
}
