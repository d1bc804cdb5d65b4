using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>
/// The Sobolev test of a symmetry (Jupp and Spurr 1983): the residual energies under the Cramér-von Mises weights,
/// which is that distance between the sample and its mean over the group.
/// </summary>
internal static class SymmetryTest
{
    public const int Degree = 12;

    // Smaller eigenvalues of the covariance are rounding.
    private const double LeastVariance = 1e-15;

    /// <summary>For each harmonic, the root of its weight.</summary>
    public static double[] Roots(bool isAxial) =>
        Spans.Generate(
            HarmonicIndex.Count(Degree),
            i =>
                HarmonicIndex.Degree(i) is > 0 and var k && !(isAxial && k % 2 == 1)
                    ? Math.Sqrt(UniformityTests.CramerVonMisesWeight(k))
                    : 0
        );

    public static TestResult Of(TestSample sample, bool isAxial, Symmetry symmetry, TestOptions options)
    {
        var roots = Roots(isAxial);
        var scales = Array.ConvertAll(roots, root => root / Math.Sqrt(sample.Census.SquaredWeight));
        var scaled = Spans.Multiplied(scales, sample.Sums[..roots.Length]);

        // A free pose minimises this very statistic. It is then at most its value at the true pose, so the p-value errs upward.
        var placed = Decomposition.Placed(symmetry, scaled);
        var invariant = placed.Project(scaled);
        var statistic = Spans.SumOfSquares(Spans.Subtracted(scaled, invariant)) / sample.Clumping.Factor;
        // Moving each point alone would break up the clumps.
        var (method, chance) = !sample.Clumping.IsFound && sample.Held is { } held
            ? (PValueMethod.Randomisation, Randomised(held, placed, scales, invariant, statistic, options))
            : (PValueMethod.Asymptotic, Limit(sample, placed, roots).Tail(statistic));
        return new($"symmetry_{symmetry.Name}", statistic, chance, method) { Symmetry = placed, IsAxisFitted = symmetry.IsFree };
    }

    // Moving each point by an element of the group leaves the invariant part as it is. The work is in the group's own frame.
    private static double Randomised(
        Observation[] points,
        Symmetry symmetry,
        double[] scales,
        double[] invariant,
        double statistic,
        TestOptions options
    )
    {
        var (back, table) = (symmetry.Pose.Inverse, new Legendre(Degree));
        var (standard, weights) = (
            Array.ConvertAll(points, point => back * point.Direction),
            Array.ConvertAll(points, point => point.Weight)
        );
        var kept = back.Turn(invariant);
        double[] Draw(SplitMix random)
        {
            var moved = PointBatch.Of(Array.ConvertAll(standard, point => symmetry.Group.Draw(random) * point));
            var sums = Scattered.Sums(table, moved.X, moved.Y, moved.Z, weights);
            return [Spans.SumOfSquares(Spans.Subtracted(Spans.Multiplied(scales, sums), kept))];
        }
        return Calibration.PValues([statistic], options, Draw)[0];
    }

    // Under those random moves the residual moments tend to a Gaussian. Its covariance is the residual functions' Gram
    // matrix under the symmetrised sample, which the moments to twice the degree give exactly.
    private static WeightedChiSquare Limit(TestSample sample, Symmetry symmetry, double[] roots)
    {
        var grid = RingGrid.Gauss(4 * Degree);
        var measure = Spans.Multiplied(grid.Synthesise(symmetry.Project(sample.SquaredSums)).Data, grid.NodeWeights());
        Spans.Scale(measure, 1 / sample.Census.SquaredWeight);
        var spaces = symmetry.Spaces(Degree);
        double[] Residual(int harmonic)
        {
            var series = Spans.Generate(roots.Length, i => i == harmonic ? roots[i] : 0);
            return grid.Synthesise(Spans.Subtracted(series, spaces.Project(series))).Data;
        }
        var functions = Matrix.OfRows(Spans.Generate(roots.Length, Residual), measure.Length);
        var covariance = functions.WithColumnsScaled(measure) * functions.Transposed;
        return new([.. SymmetricEigen.Of(covariance).Values.Where(value => value > LeastVariance).Select(value => (value, 1.0))]);
    }
}
