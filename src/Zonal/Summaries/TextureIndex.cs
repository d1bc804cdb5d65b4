using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>The mean square of a density of orientations: 1 if it is uniform, and larger the sharper it is.</summary>
public static class TextureIndex
{
    // The density's coefficient of variation under itself is about 1, so the error is about 1%.
    private const int Draws = 1 << 13;

    // The quadrature from which a series' points are drawn.
    private const int MostNodes = 500_000;
    private const int DegreesPerDegreeOfLog = 6;

    // The summary and the report both ask for it.
    private static readonly ConditionalWeakTable<Surface, StrongBox<double>> Known = [];

    /// <summary>For a density on rotations.</summary>
    public static Fin<double> Of(Fit fit) =>
        Serves(fit)
            ? Known.GetValue(fit.Surface, _ => new(MeanUnderItself(fit))).Value
            : Error.New("the texture index is for a density on rotations, fitted with no exposure");

    internal static bool Serves(Fit fit) => fit.Manifold.Factors is [RotationFactor] && PoleDensity.Serves(fit);

    // The mean of f² under the uniform is that of f under f, which needs no grid however sharp the peaks are.
    private static double MeanUnderItself(Fit fit)
    {
        var parts = DensityParts.Of(fit);
        double[] Density(double[][] points) => Surface.InChunks(PointBatch.Columns(points, 4), fit.Surface.Estimates);
        int Share(double weight) => Math.Max(64, (int)(Draws * Math.Min(1, weight)));
        var total = parts.UniformWeight;
        if (parts.Bumps.Mass > 0)
        {
            total += parts.Bumps.Mass * Density(parts.Bumps.Draws(Share(parts.Bumps.Mass)).Points).Average();
        }
        foreach (var part in (parts.Smooth as BasisSurface)?.Parts ?? [])
        {
            var weight = parts.SmoothWeight * part.Weight;
            var (points, masses) = Drawn(part, parts.Smooth is BasisSurface { ObservationsPerDf: not null }, Share(weight));
            total += weight * Spans.Dot(masses, Density(points));
        }
        return Math.Max(1, total);
    }

    // A linear series can be negative, so the masses have signs.
    private static (double[][] Points, double[] Masses) Drawn(BasisPart part, bool isLog, int count)
    {
        var degree = Math.Max(1, part.Basis.Degree) * (isLog ? DegreesPerDegreeOfLog : 2);
        var nodes = SeriesMasses.Of(part, isLog, SeriesMasses.FinestDegree(part.Basis, MostNodes, degree));
        var (sizes, symmetry, random) = (Array.ConvertAll(nodes.Masses, Math.Abs), part.Basis.ExactSymmetry, new SplitMix(0));
        // A node stands for its images under the part's symmetry, which the whole density may lack.
        double[] Image(int node) =>
            symmetry == Symmetry.None ? nodes.Node(node) : part.Basis.Manifold.Moved(symmetry, nodes.Node(node), random);
        var (picks, each) = (Bumps.Stratified(sizes, count), sizes.Sum() / count);
        return (Array.ConvertAll(picks, Image), Array.ConvertAll(picks, node => Math.Sign(nodes.Masses[node]) * each));
    }
}
