using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>How each independent part of a sample moves its mean, to first order, and what it adds to its dispersion.</summary>
/// <param name="Sample">Whose they are.</param>
/// <param name="Mean">The equivalent of its mean about which they were taken.</param>
/// <param name="Steps">Sums whose weighted mean is the error of that mean, in the manifold's coordinates.</param>
/// <param name="Squares">Sums of the squared chord from the mean, or for axes and rotations of the squared sine.</param>
/// <param name="Scatter">Of the points, each as its equivalent nearest the mean.</param>
/// <param name="IsClear">Whether the mean is fixed well enough for a first-order account of its error.</param>
internal sealed record MeanInfluence(
    PreparedSample Sample,
    double[] Mean,
    UnitSums Steps,
    UnitSums Squares,
    Scatter Scatter,
    bool IsClear
)
{
    // A bootstrap of this many parts is as good as one of all the rows.
    private const int UsualParts = 200;

    // In radians. Uniform points seldom seem to have a mean with a smaller error; an axis has half the range, and half this limit.
    private const double LargestError = 0.35;

    public double Dispersion => Squares.Sums.Sum(sum => sum[0]) / Squares.Weights.Sum();

    public static Fin<MeanInfluence> Of(PreparedSample sample, double[] mean, SplitMix random)
    {
        var manifold = sample.Points.Manifold;
        var (width, equivalents) = (manifold.Width, new Equivalents(manifold));
        var isFolded = manifold.Factors.Any(HasImposedSymmetry);
        var spans = Spans.Generate(manifold.Factors.Length, manifold.Span);
        bool[] isAxis = [.. manifold.Factors.Select(Equivalents.HasNoSign)];
        double[] radii = [.. manifold.Factors.Select(Separations.Radius)];

        // The scores, whose mean is zero at the sample's mean, and then the squared distance.
        void Features(double[] given, Span<double> features)
        {
            var point = isFolded ? equivalents.Nearest(given, mean) : given;
            features[width] = 0;
            for (var i = 0; i < spans.Length; i++)
            {
                var cos = Spans.Dot(point.AsSpan(spans[i]), mean.AsSpan(spans[i]));
                var (sines, chord) = (0.0, 0.0);
                for (var axis = spans[i].Start.Value; axis < spans[i].End.Value; axis++)
                {
                    var (across, gap) = (point[axis] - (cos * mean[axis]), point[axis] - mean[axis]);
                    features[axis] = isAxis[i] ? cos * across : across;
                    (sines, chord) = (sines + (across * across), chord + (gap * gap));
                }
                features[width] += radii[i] * radii[i] * (isAxis[i] ? sines : chord);
            }
        }
        double[][] Folded(PointBatch batch) =>
            isFolded
                ? PointBatch.Columns(Spans.Generate(batch.Count, row => equivalents.Nearest(batch.Point(row), mean)), width)
                : batch.Coordinates;

        var parts = (int)Math.Min(sample.Units, Math.Max(UsualParts, 8 * manifold.Dimension));
        return from sums in sample.Sum(sample.Balanced, parts, parts, width + 1, Features, random)
               from scatter in sample.Balanced.Batches.Fold(
                   Scatter.Empty(width),
                   batch => Scatter.Of(Folded(batch), Spans.Generate(batch.Count, batch.Weight)),
                   (a, b) => a.With(b)
               )
               select Of(sample, mean, sums, scatter);
    }

    /// <summary>The same for a mean's error in a frame.</summary>
    public UnitSums In(TangentFrame frame) => Steps with { Sums = Array.ConvertAll(Steps.Sums, sum => frame.Axes * sum) };

    private static MeanInfluence Of(PreparedSample sample, double[] mean, UnitSums sums, Scatter scatter)
    {
        var manifold = sample.Points.Manifold;
        var steps = sums with { Sums = Array.ConvertAll(sums.Sums, sum => sum[..^1]) };
        var isClear = true;
        foreach (var (i, factor) in manifold.Factors.Index())
        {
            var span = manifold.Span(i);
            var across = Matrix.OfRows(TangentFrame.Across(mean[span]), factor.Width);
            if (Cholesky.Overwriting(Curvature(factor, span.Start.Value, mean[span], across, scatter)) is not { } curvature)
            {
                isClear = false;
                continue;
            }
            var tangents = Array.ConvertAll(steps.Sums, sum => curvature.Solve(across * sum[span]));
            for (var part = 0; part < steps.Count; part++)
            {
                (across.Transposed * tangents[part]).CopyTo(steps.Sums[part].AsSpan(span));
            }
            var rows = Matrix.OfRows(tangents, factor.Dimension);
            var error = Math.Sqrt(SymmetricEigen.Of(rows.Transposed * rows).Values[^1] * sample.Inflation) / steps.Weights.Sum();
            isClear &=
                error <= LargestError / (Equivalents.HasNoSign(factor) ? 2 : 1)
                && IsAwayFromEquivalents(
                    factor,
                    mean[span],
                    sample.Description.Census.Sightings.Select(each => each.Point[span])
                );
        }
        return new(sample, mean, steps, sums with { Sums = Array.ConvertAll(sums.Sums, sum => sum[^1..]) }, scatter, isClear);
    }

    // How fast the mean score falls as the mean moves: R/n for directions, and τ₁ - T across the axis for axes (Prentice 1984).
    private static Matrix Curvature(Factor factor, int start, double[] mean, Matrix across, Scatter scatter)
    {
        if (!Equivalents.HasNoSign(factor))
        {
            var length = Spans.Dot(mean, scatter.Means.AsSpan(start, factor.Width));
            return Matrix.Of(factor.Dimension, factor.Dimension, (i, j) => i == j ? length : 0);
        }
        var tensor = Matrix.Of(factor.Width, factor.Width, (i, j) => scatter.MeanProduct(start + i, start + j));
        var (largest, rest) = (Spans.Dot(mean, tensor * mean), across * tensor * across.Transposed);
        return Matrix.Of(factor.Dimension, factor.Dimension, (i, j) => (i == j ? largest : 0) - rest[i, j]);
    }

    private static bool HasImposedSymmetry(Factor factor) => factor is RotationFactor && new Equivalents(new(factor)).Count > 2;

    // The equivalents nearest any rotation look like a cluster about it, even if the points are uniform. So under an imposed
    // symmetry, nine points in ten must lie within a third of the way to the mean's next equivalent.
    private static bool IsAwayFromEquivalents(Factor factor, double[] mean, IEnumerable<double[]> points)
    {
        const double Share = 0.9;
        if (!HasImposedSymmetry(factor))
        {
            return true;
        }
        var images = new Equivalents(new(factor)).Of(mean);
        var next = images.Select(image => Spans.Dot(image, mean)).Where(cos => cos < 1 - 1e-9).Max();
        var least = Math.Cos(Math.Acos(Math.Max(0, next)) / 3);
        return points.Average(point => images.Any(image => Spans.Dot(image, point) >= least) ? 1.0 : 0) >= Share;
    }
}
