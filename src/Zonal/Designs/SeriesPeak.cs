using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>The largest value of a series on the sphere: a fine grid, then a climb from each of its highest summits.</summary>
internal static class SeriesPeak
{
    private const int Climbs = 24;

    /// <summary>The place is null for a constant.</summary>
    public static (Direction? Place, double Value) Of(HarmonicSeries series)
    {
        var grid = RingGrid.Gauss((8 * series.Degree) + 16);
        var values = grid.Synthesise(series.Values).Data;
        var (x, y, z) = grid.Points();
        var top = values.Max();
        if (top - values.Min() <= 1e-12 * Math.Abs(top))
        {
            return (null, top);
        }
        // Summits of equal height are copies under a symmetry of the series, so one of them is enough.
        return Enumerable
            .Range(0, values.Length)
            .Where(node => Neighbours(grid, node).All(other => values[other] <= values[node]))
            .OrderByDescending(node => values[node])
            .DistinctBy(node => (float)values[node])
            .Take(Climbs)
            .Select(node => Climb(series, new(x[node], y[node], z[node]), 1.0 / grid.Rings, 1e-13 * Math.Abs(top)))
            .MaxBy(summit => summit.Value);
    }

    private static IEnumerable<int> Neighbours(RingGrid grid, int node) =>
        from ring in Enumerable.Range((node / grid.Sectors) - 1, 3)
        where ring >= 0 && ring < grid.Rings
        from sector in Enumerable.Range(node + grid.Sectors - 1, 3)
        select (ring * grid.Sectors) + (sector % grid.Sectors);

    private static (Direction Place, double Value) Climb(HarmonicSeries series, Direction start, double step, double flat)
    {
        Direction Moved(double[] offset) => start.Carry(Direction.Along(offset[0], offset[1], 1) ?? Direction.North);
        var place = Moved(Search.Simplex(offset => -series.At(Moved(offset)), 2, step, flat));
        return (place, series.At(place));
    }
}
