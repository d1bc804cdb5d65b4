using Zonal.Numerics;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>What the tests need of some points, from one pass in bounded memory.</summary>
/// <param name="Census">Their count and weight.</param>
/// <param name="Sums">Each harmonic's sum, by the weights.</param>
/// <param name="SquaredSums">The same by the squared weights, which give the sums' covariance.</param>
/// <param name="LargestWeight">The largest weight.</param>
/// <param name="Held">The points of positive weight, or null if they are too many.</param>
internal sealed record TestSample(Census Census, double[] Sums, double[] SquaredSums, double LargestWeight, Observation[]? Held)
{
    public const int MostHeld = 2000;

    /// <summary>From this many points of equal weight, the asymptotic laws hold their level.</summary>
    public const int LeastAsymptotic = 30;

    public Clumping Clumping { get; private init; } = Clumping.None;

    /// <summary>Whether one point has too large a share of the variance for the central limit to hold.</summary>
    public bool IsSmall => Census.SquaredWeight / (LargestWeight * LargestWeight) < LeastAsymptotic - 1e-9;

    public static Fin<TestSample> Of(Points points, int squaredDegree)
    {
        var (table, squaredTable) = (new Legendre(UniformityTests.Degree), new Legendre(squaredDegree));
        var squaredCount = HarmonicIndex.Count(squaredDegree);
        TestSample OfBatch(PointBatch batch)
        {
            var sums = Scattered.Sums(table, batch.X, batch.Y, batch.Z, batch.Weights);
            Observation[] counting =
            [
                .. Enumerable
                    .Range(0, batch.Count)
                    .Select(row => Observation.Of(batch, row))
                    .Where(point => point.Weight > 0)
                    .Take(MostHeld + 1),
            ];
            return new(
                Census.Of(batch),
                sums,
                batch.Weights is { } weights
                    ? Scattered.Sums(squaredTable, batch.X, batch.Y, batch.Z, Spans.Multiplied(weights, weights))
                    : sums[..squaredCount],
                (batch.Weights ?? [1]).DefaultIfEmpty().Max(),
                counting.Length <= MostHeld ? counting : null
            );
        }
        return points
            .Batches.Fold(
                new TestSample(Census.Empty, new double[HarmonicIndex.Count(table.Degree)], new double[squaredCount], 0, []),
                OfBatch,
                (a, b) => a.With(b)
            )
            .Bind(sample => sample.Census.RequireObservations().Map(_ => sample))
            .Map(sample =>
                sample with
                {
                    Clumping = Clumping.Of(
                        points,
                        sample.Census,
                        Array.ConvertAll(sample.Sums, sum => sum / sample.Census.TotalWeight)
                    ),
                }
            );
    }

    private TestSample With(TestSample other) =>
        new(
            Census.With(other.Census),
            Spans.Added(Sums, other.Sums),
            Spans.Added(SquaredSums, other.SquaredSums),
            Math.Max(LargestWeight, other.LargestWeight),
            Held?.Length + other.Held?.Length <= MostHeld ? [.. Held!, .. other.Held!] : null
        );
}
