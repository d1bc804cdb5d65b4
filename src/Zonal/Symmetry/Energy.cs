using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// One degree's energy, split by a symmetry. For a sample it is scaled so that noise alone gives each part about its
/// dimension; for a fit it is the sum of the squared coefficients.
/// </summary>
public sealed record Energy(Symmetry Symmetry, int Degree, double Invariant, double Residual)
{
    public int InvariantDimension => Symmetry.Group.Dimension(Degree);

    public int ResidualDimension => (2 * Degree) + 1 - InvariantDimension;

    internal static IEnumerable<Energy> Of(double[] series, Symmetry symmetry, double scale)
    {
        var invariant = symmetry.Project(series);
        var residual = Spans.Subtracted(series, invariant);
        return Enumerable
            .Range(1, HarmonicIndex.Degree(series.Length - 1))
            .Select(k => new Energy(
                symmetry,
                k,
                scale * Spans.SumOfSquares(invariant.AsSpan(HarmonicIndex.Span(k))),
                scale * Spans.SumOfSquares(residual.AsSpan(HarmonicIndex.Span(k)))
            ));
    }

    /// <summary>
    /// For values, an analysis of variance, since uneven sites make the harmonics overlap: n times the share of the variation
    /// that each degree explains in turn, first with all the invariant functions and then with the others.
    /// </summary>
    internal static IEnumerable<Energy> Of(ValueMoments moments, Symmetry symmetry, bool evenOnly)
    {
        var (all, invariant) = (
            Subspace.Of(Symmetry.None, moments.Degree, evenOnly),
            Subspace.Of(symmetry.About(Direction.North), moments.Degree, evenOnly)
        );
        IEnumerable<(int Degree, double[] Row)> Functions(Subspace space) =>
            Enumerable
                .Range(0, space.Count)
                .OrderBy(i => space.Degrees[i])
                .Select(i =>
                    (space.Degrees[i], all.Coordinates(space.Series(Spans.Generate(space.Count, j => j == i ? 1.0 : 0), 0)))
                );
        (int Degree, double[] Row)[] functions = [.. Functions(invariant), .. Functions(all)];
        var (gram, right, _) = moments.Centred(
            all with
            {
                Mix = Matrix.OfRows([.. functions.Select(function => function.Row)], all.Count),
            },
            symmetry.Pose
        );
        // Without pivoting, rounding grows faster than the rank-revealing threshold allows for.
        var (root, pivots) = Cholesky.Sequential(gram, 1e4 * moments.Rounding);
        var explained = Cholesky.OfRoot(root, pivots).Forward(Array.ConvertAll(pivots, pivot => right[pivot]));
        double Part(int degree, bool isInvariant) =>
            moments.Variation > 0
                ? moments.Count
                    / moments.Variation
                    * explained
                        .Where((_, i) => functions[pivots[i]].Degree == degree && pivots[i] < invariant.Count == isInvariant)
                        .Sum(part => part * part)
                : 0;
        return Enumerable.Range(1, moments.Degree).Select(k => new Energy(symmetry, k, Part(k, true), Part(k, false)));
    }
}
