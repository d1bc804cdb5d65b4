using Zonal.Numerics;

namespace Zonal;

/// <summary>Places that each hold some observations, some of a fitted density's mass, or both. The two have the same total.</summary>
/// <param name="Coordinates">As <see cref="RegionTree.Placed"/> gives them.</param>
/// <param name="Observed">The weight at each place, in units of an average row's.</param>
/// <param name="Squares">The sum of the squares of those rows' weights.</param>
/// <param name="Expected">What the fit expects there.</param>
internal sealed record Tallies(double[][] Coordinates, double[] Observed, double[] Squares, double[] Expected)
{
    /// <summary>The cells of a finer grid are small enough for their rows to stand for them.</summary>
    public const int MostCells = 8192;

    // The draws then add about an eighth to the variance of a count.
    private const int DrawsPerRow = 8,
        FewestDraws = 2048;

    private const int CellDraws = 1 << 15;

    // In steps of the rounding, as for clumps. It erases a lattice.
    private const double Jitter = 0.5;

    /// <summary>Whether the expected masses are random draws, and so add to the variance.</summary>
    public bool IsSampled { get; private init; }

    /// <summary>The chance that any one observation is among these.</summary>
    public double Share { get; private init; } = 1;

    public static Tallies OfPoints(Fit fit)
    {
        Sighting[] rows = [.. fit.Census.Sightings.Where(row => row.Weight > 0)];
        var (manifold, random) = (fit.Manifold, new SplitMix(2));
        // Under a continuous imposed group an observation is any point of its orbit.
        var isSpun = new Equivalents(manifold).Count == 0;
        var points = Array.ConvertAll(rows, row => isSpun ? manifold.Moved(Symmetry.None, row.Point, random) : row.Point);
        if (rows.Length < 2)
        {
            return new(
                [
                    [],
                ],
                [],
                [],
                []
            );
        }
        var mass = FittedMass.Of(fit, points, Math.Max(FewestDraws, DrawsPerRow * rows.Length));
        var deviation = Jitter * Rounding(manifold, Array.ConvertAll(rows, row => row.Point));
        double[] Blurred(double[] point) => Array.ConvertAll(point, part => part + (deviation * random.Normal()));
        double[] observed = [.. Scaled(Array.ConvertAll(rows, row => row.Weight), rows.Length), .. new double[mass.Points.Count]];
        return new(
            RegionTree.Placed(manifold, [.. points.Concat(mass.Points).Select(Blurred)]),
            observed,
            Spans.Multiplied(observed, observed),
            [.. new double[rows.Length], .. Scaled([.. mass.Masses], rows.Length)]
        )
        {
            IsSampled = true,
            Share = Math.Min(1, (fit.Census.Sightings.Count() - 1.0) / (fit.Census.Count - 1)),
        };
    }

    /// <summary>The cells are integrated with about so many nodes from pole to pole, and as many around.</summary>
    public static Tallies OfCells(Fit fit, Cells cells, int nodesAcross)
    {
        var (grid, census, parts) = (cells.Grid, cells.Census, DensityParts.Of(fit));
        var masses = SmoothMasses(parts, grid, nodesAcross);
        var kernels = parts.Bumps.Count > 0 ? FittedMass.OfKernels(parts, CellDraws) : new([], []);
        for (var i = 0; i < kernels.Points.Count; i++)
        {
            var point = kernels.Points[i];
            masses[grid.CellOf(new(point[0], point[1], point[2]))] += kernels.Masses[i];
        }
        var centres = Spans.Generate(
            grid.Count,
            cell => SphereFactor.Vector(grid.Centre(cell / grid.Sectors, cell % grid.Sectors))
        );
        var observed = Scaled([.. cells.Counts], census.Count);
        var squares = Array.ConvertAll(observed, weight => weight * census.Count / census.EffectiveCount);
        return new(RegionTree.Placed(fit.Manifold, centres), observed, squares, Scaled(masses, census.Count));
    }

    /// <summary>From rows whose weights are counts, and whose values are exposures.</summary>
    public static Tallies OfCounts(Fit fit, Census places)
    {
        Sighting[] rows = [.. places.Sightings.Where(row => row.Value > 0)];
        var (points, counts) = (Array.ConvertAll(rows, row => row.Point), Array.ConvertAll(rows, row => row.Weight));
        var rates = Surface.InChunks(PointBatch.Columns(points, fit.Manifold.Width), fit.Surface.Estimates);
        var expected = Spans.Generate(rows.Length, i => Math.Max(0, rates[i]) * rows[i].Value);
        return new(RegionTree.Placed(fit.Manifold, points), counts, counts, Scaled(expected, counts.Sum()));
    }

    // By Gauss' rule in each cell, with at least two nodes each way.
    private static double[] SmoothMasses(DensityParts parts, CellGrid grid, int nodesAcross)
    {
        var down = GaussLegendre.Of(Math.Max(2, nodesAcross / grid.Rings));
        var around = GaussLegendre.Of(Math.Max(2, nodesAcross / grid.Sectors));
        var (rings, sectors) = (grid.Rings * down.Nodes.Length, grid.Sectors * around.Nodes.Length);
        double[][] nodes = [new double[rings * sectors], new double[rings * sectors], new double[rings * sectors]];
        var (weights, cells) = (new double[rings * sectors], new int[rings * sectors]);
        for (var node = 0; node < weights.Length; node++)
        {
            var (ring, i) = Math.DivRem(node / sectors, down.Nodes.Length);
            var (sector, j) = Math.DivRem(node % sectors, around.Nodes.Length);
            var (top, bottom) = (grid.Edge(ring), grid.Edge(ring + 1));
            var (sine, cosine) = Math.SinCos(top + ((bottom - top) * (1 + down.Nodes[i]) / 2));
            var (y, x) = Math.SinCos(Math.Tau * (sector + ((1 + around.Nodes[j]) / 2)) / grid.Sectors);
            (nodes[0][node], nodes[1][node], nodes[2][node]) = (sine * x, sine * y, cosine);
            weights[node] = (bottom - top) * sine * down.Weights[i] * around.Weights[j];
            cells[node] = (ring * grid.Sectors) + sector;
        }
        var (values, masses) = (Spans.Multiplied(FittedMass.Smooth(parts, nodes), Scaled(weights, 1)), new double[grid.Count]);
        for (var node = 0; node < values.Length; node++)
        {
            masses[cells[node]] += values[node];
        }
        return masses;
    }

    private static double Rounding(Manifold manifold, double[][] points)
    {
        double[][] distinct = [.. points.Distinct(PointBatch.SamePoint)];
        var spacings = Array.ConvertAll(distinct, new NeighbourIndex(PointBatch.Columns(distinct, manifold.Width)).Spacing);
        Array.Sort(spacings);
        return KernelFloor.Of(manifold, distinct, spacings, distinct.Length < points.Length);
    }

    private static double[] Scaled(double[] weights, double total)
    {
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => sum > 0 && double.IsFinite(sum) ? weight / sum * total : 0);
    }
}
