using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>What the tests need of points on any manifold: their sums over its lowest eigenfunctions.</summary>
internal sealed record BasisSample(Points Points, Basis Basis, Census Census, double[] Sums)
{
    /// <summary>Those of positive weight among the census' few.</summary>
    public Sighting[] Some { get; } = [.. Census.Sightings.Where(each => each.Weight > 0)];

    public Clumping Clumping { get; } = Clumping.Of(Points, Census);

    /// <summary>Whether the points can be moved one by one for a p-value. That would break up any clumps.</summary>
    public bool IsMovable => IsHeld && !Clumping.IsFound;

    /// <summary>Whether those few are all the points.</summary>
    public bool IsHeld => Census.Count <= Census.PreviewSize;

    /// <summary>Whether one point has too large a share of the variance for the central limit to hold.</summary>
    public bool IsSmall =>
        Census.SquaredWeight / Math.Pow(Some.Select(each => each.Weight).DefaultIfEmpty().Max(), 2)
        < TestSample.LeastAsymptotic - 1e-9;

    public static Fin<BasisSample> Of(Points points) =>
        from basis in Lowest(points.Manifold, 300)
        from total in points.Sum(basis.Count, batch => basis.Sums(batch.Coordinates, batch.Weights))
        select new BasisSample(points, basis, total.Census, total.Sums);

    /// <summary>About so many functions, and always the first degree that has any.</summary>
    public static Fin<Basis> Lowest(Manifold manifold, int functions)
    {
        var levels = Levels.Of(manifold, Symmetry.None);
        var degree = Math.Max(
            Array.FindIndex(levels.Dimensions, count => count > 0),
            levels.Highest(functions, manifold.Dimension == 1 ? 32 : 12)
        );
        return levels.Count(degree) <= Levels.MaxCoefficients
            ? new Basis(manifold, Symmetry.None, degree)
            : Error.New(
                $"on {manifold.Name} the lowest degree has {Wording.Rounded(levels.Count(degree), 6)} functions, and the tests are limited to {Wording.Grouped(Levels.MaxCoefficients)}; use fewer coordinates"
            );
    }

    /// <summary>For each function, the root of its Sobolev weight. A degree's weights sum to 1 / k², as Watson's do on the circle.</summary>
    public static double[] Roots(Basis basis) =>
        basis.Manifold.Multiplicities() is var counts ? Array.ConvertAll(basis.Degrees, k => 1 / (k * Math.Sqrt(counts[k]))) : [];

    /// <summary>Of a covariance, without those that are rounding.</summary>
    public static IEnumerable<double> Variances(Matrix covariance) =>
        SymmetricEigen.Of(covariance).Values.Where(value => value > 1e-15);

    public double[] SumsOver(IReadOnlyList<double[]> moved) =>
        Basis.Sums(PointBatch.Columns(moved, Basis.Manifold.Width), Array.ConvertAll(Some, each => each.Weight));

    public double Energy(double[] roots, double[] sums) =>
        Spans.SumOfSquares(Spans.Multiplied(roots, sums)) / (Census.SquaredWeight * Clumping.Factor);
}
