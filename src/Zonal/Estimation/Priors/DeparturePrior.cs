using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The prior of a smooth departure from a symmetry. It gives a variance of its own to the functions of the lowest degrees that
/// break the symmetry, and leaves the others to a <see cref="Spectrum"/>.
/// </summary>
/// <param name="Degree">The highest degree that may break the symmetry.</param>
/// <param name="IsInvariant">For each coordinate up to that degree, whether it has the symmetry.</param>
/// <param name="ByDegree">The variance of each function that breaks it.</param>
internal sealed record DeparturePrior(int Degree, bool[] IsInvariant, double[] ByDegree)
{
    // Beyond the first two degrees that can break the symmetry, a departure has at most this many functions.
    private const int MostFunctions = 150;

    // Up to this degree, the invariants of a polyhedral group are single harmonics.
    private const int UnmixedDegree = 3;

    // Beyond its width, each degree of a departure has this share of the energy of the one before.
    private const double Decay = 0.1;

    // The functions are compared by least squares at this many random points for each.
    private const int PointsPerFunction = 3;

    // How many degrees share the energy equally: a tilt, a tilt and a stretch, or a pattern.
    private static readonly int[] Widths = [1, 2, 4];

    // Root mean squares. For a log-density, the least takes about 600 points to show and the greatest about 20.
    // For values they are shares of the symmetric part's amplitude.
    private static readonly double[] Sizes = [0.15, 0.35, 0.8];

    /// <summary>The number of functions of each degree that break a symmetry, over a span of such degrees, and up to a limit.</summary>
    public static double[] Breaking(Manifold manifold, Symmetry symmetry, int span, int limit)
    {
        var counts = Spans.Subtracted(manifold.Dimensions(Symmetry.None), manifold.Dimensions(symmetry));
        var highest = Enumerable
            .Range(0, 1 + Math.Min(limit, symmetry.Group.IsDiagonal ? counts.Length - 1 : UnmixedDegree))
            .Where(k => counts[k] > 0)
            .Take(span)
            .TakeWhile((k, rank) => rank < 2 || counts[..(k + 1)].Sum() <= MostFunctions)
            .LastOrDefault();
        return counts[..(highest + 1)];
    }

    /// <summary>One for each width and size. All are equally probable.</summary>
    /// <param name="functions">Those of the broken symmetry, up to the departure's degree.</param>
    /// <param name="symmetric">Those of the whole symmetry, up to the same degree.</param>
    /// <param name="breaking">From <see cref="Breaking"/>.</param>
    public static DeparturePrior[] All(ISubspace functions, Basis symmetric, double[] breaking)
    {
        var isInvariant = Invariants(functions, symmetric);
        int[] degrees = [.. Enumerable.Range(0, breaking.Length).Where(k => breaking[k] > 0)];
        DeparturePrior Of(int width, double amplitude)
        {
            var energies = Spans.Generate(degrees.Length, rank => Math.Pow(Decay, Math.Max(0, rank + 1 - width)));
            double Variance(int k) =>
                breaking[k] > 0 ? amplitude * amplitude * energies[Array.IndexOf(degrees, k)] / energies.Sum() / breaking[k] : 0;
            return new(breaking.Length - 1, isInvariant, Spans.Generate(breaking.Length, Variance));
        }
        var widths = Widths.Select(width => Math.Min(width, degrees.Length)).Distinct();
        return [.. from width in widths from amplitude in Sizes select Of(width, amplitude)];
    }

    /// <summary>The one whose variances are those of a mixture.</summary>
    public static DeparturePrior Mean(DeparturePrior[] priors, double[] weights) =>
        priors[0] with
        {
            ByDegree = Spans.Generate(
                priors[0].ByDegree.Length,
                k => Spans.Dot(weights, Array.ConvertAll(priors, prior => prior.ByDegree[k]))
            ),
        };

    /// <summary>The variances of some coordinates, given those that they would have if they were all invariant.</summary>
    public double[] Blend(int[] degrees, double[] invariant)
    {
        double[] variances = [.. invariant];
        var lowest = Enumerable.Range(0, degrees.Length).Where(i => degrees[i] <= Degree);
        foreach (var (i, isInvariant) in lowest.Zip(IsInvariant))
        {
            variances[i] = isInvariant ? invariant[i] : ByDegree[degrees[i]];
        }
        return variances;
    }

    // The share of each function's square that lies among the invariant ones is 0 or 1.
    private static bool[] Invariants(ISubspace functions, Basis symmetric)
    {
        var (manifold, count, random) = (symmetric.Manifold, functions.Degrees.Length, new SplitMix(1));
        var points = PointBatch.Columns(
            Spans.Generate(PointsPerFunction * (count + 10), _ => manifold.Uniform(random)),
            manifold.Width
        );
        if (symmetric.Count == 0)
        {
            return new bool[count];
        }
        var all = functions.At(points);
        var inverse = Triangular.Inverse(Cholesky.Overwriting(Product.Symmetric(all, all.Transposed))!.Lower);
        var coordinates = symmetric.At(points) * (inverse * all).Transposed * inverse;
        double Share(int column) => Spans.SumOfSquares(Spans.Generate(coordinates.Rows, row => coordinates[row, column]));
        return Spans.Generate(count, column => Share(column) > 0.5);
    }
}
