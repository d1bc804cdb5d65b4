using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Takes the places where rays cross a surface.</summary>
internal interface ICrossings
{
    /// <summary>How far outside a triangle a ray still counts. With 0, a ray near an edge crosses exactly one of its two faces.</summary>
    static abstract double Slack { get; }

    /// <summary>
    /// The sign is 1 where the ray leaves the solid, and -1 where it enters. The face's corners start at <paramref name="side"/>,
    /// and the ray is a multiple of the sum of their directions times their shares.
    /// </summary>
    void Add(int ray, double distance, double sign, int side, Vec3 shares);
}

/// <summary>Rays at the points of a Gauss product design, with the tables that every shape of an archive shares.</summary>
internal sealed class RayGrid
{
    private const int HeightBins = 4096;
    private const double Margin = 1e-7;

    private readonly RingGrid grid;
    private readonly Legendre table;
    private readonly double[] sines;
    private readonly (double Sin, double Cos)[] turns;

    // For each equal step down from the north pole, the first ring that is not above it.
    private readonly int[] firstRings;

    // sectors x orders
    private readonly Matrix waves;

    // For each ring, the Legendre functions times a ray's weight.
    private readonly double[][] weighted;
    private readonly int[] places;

    public RayGrid(int degree)
    {
        // Only degrees beyond seven times the series' own can alias into it.
        grid = RingGrid.Gauss((8 * Math.Max(16, degree + 1)) - 1);
        table = new(degree);
        sines = Spans.Generate(grid.Rings, grid.Sine);
        turns = Spans.Generate(grid.Sectors, sector => double.SinCosPi(2.0 * sector / grid.Sectors));
        firstRings = Spans.Generate(HeightBins + 1, bin => grid.Heights.Count(height => height > 1 - (2.0 * bin / HeightBins)));
        waves = Matrix.Of(
            grid.Sectors,
            (2 * degree) + 1,
            (sector, column) =>
                turns[Math.Abs(column - degree) * sector % grid.Sectors] is var turn && column < degree ? turn.Sin : turn.Cos
        );
        weighted = Spans.Generate(
            grid.Rings,
            ring =>
                Array.ConvertAll(table.At(grid.Heights[ring], sines[ring]), value => value * grid.Weights[ring] / grid.Sectors)
        );
        places = Spans.Generate(HarmonicIndex.Count(degree), i => table.Of(i) + (HarmonicIndex.Order(i) < 0 ? table.Count : 0));
        Weights = grid.NodeWeights();
    }

    /// <summary>Of each ray; they sum to 1.</summary>
    public double[] Weights { get; }

    /// <summary>The series of a function that is given on the rays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Analyse(double[] values)
    {
        var (sums, degree) = (new Matrix(values, grid.Rings, grid.Sectors) * waves, table.Degree);
        var both = new double[2 * table.Count];
        for (var ring = 0; ring < grid.Rings; ring++)
        {
            for (var m = 0; m <= degree; m++)
            {
                var order = weighted[ring].AsSpan(table.Start(m), degree + 1 - m);
                Spans.AddScaled(both.AsSpan(table.Start(m)), sums[ring, degree + m], order);
                Spans.AddScaled(both.AsSpan(table.Count + table.Start(m)), sums[ring, degree - m], order);
            }
        }
        return Array.ConvertAll(places, place => both[place]);
    }

    /// <summary>Finds every crossing. Each triangle meets only the rays within its own bounds of height and longitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cast<T>(Sightlines view, T crossings)
        where T : struct, ICrossings
    {
        var (directions, distances, corners) = view;
        var (heights, sectors) = (grid.Heights, grid.Sectors);
        var longitudes = new double[directions.Length];
        for (var i = 0; i < longitudes.Length; i++)
        {
            longitudes[i] = Math.Atan2(directions[i].Y, directions[i].X) * (sectors / Math.Tau);
        }
        for (var t = 0; t < corners.Length; t += 3)
        {
            var (i, j, k) = (corners[t], corners[t + 1], corners[t + 2]);
            var (a, b, c) = (directions[i], directions[j], directions[k]);
            var (top, bottom) = HeightBounds(a, b, c);
            var ring = firstRings[(int)((1 - top) * (HeightBins / 2))];
            while (ring < heights.Length && heights[ring] > top)
            {
                ring++;
            }
            if (ring == heights.Length || heights[ring] < bottom)
            {
                continue;
            }
            var (first, last) = SectorBounds(longitudes[i], longitudes[j], longitudes[k], sectors);
            var facet = new Facet(a, b, c);
            if (facet.IsEdgeOn(T.Slack))
            {
                continue;
            }
            var nearness = new Vec3(1 / distances[i], 1 / distances[j], 1 / distances[k]);
            var farthest = double.MaxNative(distances[i], double.MaxNative(distances[j], distances[k]));
            for (; ring < heights.Length && heights[ring] >= bottom; ring++)
            {
                for (var step = first; step <= last; step++)
                {
                    var sector =
                        step < 0 ? step + sectors
                        : step >= sectors ? step - sectors
                        : step;
                    var ray = new Vec3(sines[ring] * turns[sector].Cos, sines[ring] * turns[sector].Sin, heights[ring]);
                    if (facet.IsMetBy(ray, T.Slack, out var shares))
                    {
                        var distance = Math.Abs(facet.Volume / shares.Dot(nearness));
                        crossings.Add((ring * sectors) + sector, double.MinNative(distance, farthest), facet.Sign, t, shares);
                    }
                }
            }
        }
    }

    // A spherical triangle bulges towards the poles by at most the inverse of its flat triangle's distance from the centre.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Top, double Bottom) HeightBounds(Vec3 a, Vec3 b, Vec3 c)
    {
        var square = (1 + (2 * double.MinNative(a.Dot(b), double.MinNative(b.Dot(c), c.Dot(a))))) * (1.0 / 3);
        if (!(square > 0.01))
        {
            return (1, -1);
        }
        var bulge = 1 / Math.Sqrt(square);
        var (top, bottom) = (
            double.MaxNative(a.Z, double.MaxNative(b.Z, c.Z)),
            double.MinNative(a.Z, double.MinNative(b.Z, c.Z))
        );
        return (
            double.MinNative(1, double.MaxNative(top, top * bulge) + Margin),
            double.MinNative(bottom, bottom * bulge) - Margin
        );
    }

    // A triangle that spans half a turn lies over a pole.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Last) SectorBounds(double a, double b, double c, int sectors)
    {
        b -= sectors * Math.Round((b - a) / sectors);
        c -= sectors * Math.Round((c - a) / sectors);
        var (west, east) = (
            double.MinNative(a, double.MinNative(b, c)) - Margin,
            double.MaxNative(a, double.MaxNative(b, c)) + Margin
        );
        return east - west >= 0.5 * sectors ? (0, sectors - 1) : ((int)Math.Ceiling(west), (int)Math.Floor(east));
    }
}
