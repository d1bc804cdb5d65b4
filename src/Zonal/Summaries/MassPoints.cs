using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Points that stand for a part of a density, all with the same mass. Only places that were seen have any.</summary>
internal sealed record MassPoints(double[][] Points, double MassOfEach)
{
    // The quadrature on the sphere has a node every half degree, and two for each degree of a longer series.
    private const int SphereDegree = 720;
    private const int MostNodes = 1_000_000;
    private const int HighestDegree = 2048;

    // Above this dimension a product rule has too few nodes along each axis, and Halton's points do better.
    private const int MostProductDimensions = 4;

    private static readonly MassPoints None = new([], 0);

    /// <summary>The smooth part first, and then the rest; about so many points in all.</summary>
    public static MassPoints[] Of(Fit fit, int count)
    {
        var parts = DensityParts.Of(fit);
        double[] weights = [parts.SmoothWeight, parts.Bumps.Mass, parts.UniformWeight];
        // A light part keeps enough points to fill out the widest regions.
        int Points(int part) => weights[part] > 0 ? (int)(count * Math.Max(0.02, weights[part] / weights.Sum())) : 0;
        return
        [
            OfSmooth(fit, parts, Points(0)),
            Seen(fit, parts.Bumps.Draws(Points(1)).Points, weights[1]),
            Seen(fit, HaltonPoints.On(fit.Manifold, 0, Points(2)), weights[2]),
        ];
    }

    private static MassPoints Seen(Fit fit, double[][] points, double mass)
    {
        if (points.Length == 0)
        {
            return None;
        }
        var exposures = fit.Exposure?.At(PointBatch.Columns(points, fit.Manifold.Width));
        return new([.. points.Where((_, i) => exposures is null || exposures[i] > 0)], mass / points.Length);
    }

    private static MassPoints OfSmooth(Fit fit, DensityParts parts, int count)
    {
        if (parts.Smooth is not { } smooth || count == 0)
        {
            return None;
        }
        if (smooth is BasisSurface series && fit.Exposure is null && fit.Manifold.Dimension <= MostProductDimensions)
        {
            double[][] points =
            [
                .. series.Parts.SelectMany(part => OfSeries(series, part, (int)Math.Round(part.Weight * count))),
            ];
            return new(points, parts.SmoothWeight / points.Length);
        }
        var (nodes, masses) = fit.Manifold.IsSphere ? OnRings(smooth) : OnHaltonPoints(fit.Manifold, smooth, 2 * count);
        var exposures = fit.Exposure?.At(nodes);
        var seen = Spans.Generate(masses.Length, i => exposures is null || exposures[i] > 0 ? Math.Max(0, masses[i]) : 0);
        return new(
            Array.ConvertAll(Bumps.Stratified(seen, count), node => PointBatch.Point(nodes, node)),
            parts.SmoothWeight * seen.Sum() / count
        );
    }

    private static double[][] OfSeries(BasisSurface series, BasisPart part, int count)
    {
        var degree = SeriesMasses.FinestDegree(part.Basis, MostNodes, HighestDegree);
        var masses = SeriesMasses.Of(part, isLog: series.ObservationsPerDf is not null, degree);
        var (random, symmetry) = (new SplitMix(0), part.Basis.ExactSymmetry);
        double[] Drawn(int node) =>
            symmetry == Symmetry.None ? masses.Node(node) : part.Basis.Manifold.Moved(symmetry, masses.Node(node), random);
        return Array.ConvertAll(Bumps.Stratified(masses.Masses, count), Drawn);
    }

    private static (double[][] Nodes, double[] Masses) OnRings(Surface smooth)
    {
        var degree = smooth is SeriesSurface series
            ? Math.Clamp(4 * series.Mean.Degree, SphereDegree, HighestDegree)
            : SphereDegree / 2;
        var grid = RingGrid.Gauss(degree);
        var (x, y, z) = grid.Points();
        return ([x, y, z], Spans.Multiplied(smooth.EstimatesOn(grid), grid.NodeWeights()));
    }

    private static (double[][] Nodes, double[] Masses) OnHaltonPoints(Manifold manifold, Surface smooth, int count)
    {
        var nodes = PointBatch.Columns(HaltonPoints.On(manifold, 0, count), manifold.Width);
        return (nodes, Array.ConvertAll(Surface.InChunks(nodes, smooth.Estimates), density => density / count));
    }
}
