using Zonal.Numerics;

namespace Zonal;

/// <summary>Halves a set of points again and again into compact regions of nearly equal mass, as a k-d tree does.</summary>
internal sealed class RegionTree
{
    // Points whose coordinates differ only by rounding stay together.
    private const double LeastGap = 1e-9;

    private const int MostLevels = 10;

    private readonly double[][] coordinates;
    private readonly double[] masses;
    private readonly double leastMass;

    /// <param name="coordinates">One array for each coordinate.</param>
    /// <param name="masses">A point without mass falls into a region, and has no say in the cuts.</param>
    /// <param name="leastMass">No region is lighter.</param>
    public RegionTree(double[][] coordinates, double[] masses, double leastMass)
    {
        (this.coordinates, this.masses, this.leastMass) = (coordinates, masses, leastMass);
        int[][] regions = [Spans.Generate(masses.Length, i => i)];
        while (Levels.Count < MostLevels)
        {
            var finer = new List<int[]>();
            foreach (var region in regions)
            {
                finer.AddRange(Halves(region));
            }
            if (finer.Count == regions.Length)
            {
                break;
            }
            // A level that cuts only a few regions is no new scale, so it takes the place of the one before.
            if (Levels.Count > 0 && finer.Count < 1.3 * regions.Length)
            {
                Levels.RemoveAt(Levels.Count - 1);
            }
            regions = [.. finer];
            Levels.Add(regions);
        }
    }

    /// <summary>From the coarsest: each level's regions, and each region's points.</summary>
    public List<int[][]> Levels { get; } = [];

    /// <summary>Points in columns, each as one chosen equivalent, and scaled so that small distances are angles.</summary>
    public static double[][] Placed(Manifold manifold, double[][] points)
    {
        var kernel = new ProductKernel(manifold);
        var chosen = kernel.Equivalents.Count > 1 ? Array.ConvertAll(points, kernel.Equivalents.Standard) : points;
        var columns = PointBatch.Columns(chosen, manifold.Width);
        for (var axis = 0; axis < columns.Length; axis++)
        {
            Spans.Scale(columns[axis], kernel.Scales[axis]);
        }
        return columns;
    }

    /// <summary>In degrees: the side of a box with the spread of the level's median region.</summary>
    public double Width(int level, int dimension)
    {
        var spreads = Array.ConvertAll(Levels[level], region => Variances(region).Sum());
        Array.Sort(spreads);
        return Math.Min(180, double.RadiansToDegrees(Math.Sqrt(12 * spreads[spreads.Length / 2] / dimension)));
    }

    private double[] Variances(int[] region)
    {
        var variances = new double[coordinates.Length];
        for (var axis = 0; axis < variances.Length; axis++)
        {
            var (column, total, sum, squares) = (coordinates[axis], 0.0, 0.0, 0.0);
            foreach (var point in region)
            {
                var offset = column[point] - column[region[0]];
                total += masses[point];
                sum += masses[point] * offset;
                squares += masses[point] * offset * offset;
            }
            variances[axis] = total > 0 ? Math.Max(0, (squares / total) - (sum * sum / total / total)) : 0;
        }
        return variances;
    }

    private int[][] Halves(int[] region)
    {
        var variances = Variances(region);
        var column = coordinates[Array.IndexOf(variances, variances.Max())];
        var order = Array.FindAll(region, point => masses[point] > 0);
        var keys = Array.ConvertAll(order, point => column[point]);
        Array.Sort(keys, order);
        var total = 0.0;
        foreach (var point in order)
        {
            total += masses[point];
        }
        var (below, lighterHalf, cut) = (0.0, 0.0, double.NaN);
        for (var i = 0; i + 1 < order.Length; i++)
        {
            below += masses[order[i]];
            if (keys[i + 1] - keys[i] > LeastGap && Math.Min(below, total - below) > lighterHalf)
            {
                (lighterHalf, cut) = (Math.Min(below, total - below), (keys[i] + keys[i + 1]) / 2);
            }
        }
        return lighterHalf >= leastMass && lighterHalf > 0
            ? [Array.FindAll(region, point => column[point] < cut), Array.FindAll(region, point => column[point] >= cut)]
            : [region];
    }
}
