using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// A permutation test of whether samples have one distribution, and a map of where they do not. Each kernel's sums give a
/// chi-square between the samples. The test takes their mean for each bandwidth, and then the bandwidth that stands out most. The
/// map is corrected by the permutation law of the largest chi-square (Westfall and Young 1993).
/// </summary>
internal sealed record DensityTest(ComparisonTest Test, ImmutableArray<DensityDifference> Map)
{
    private const int PartsUse = 3,
        PermutationUse = 4;

    // Large samples are dealt into about this many parts of one size, which are permuted in place of the rows.
    private const int UsualParts = 600;

    // The smallest sample keeps at least this many. A far larger one then has only some of its parts permuted.
    private const int FewestParts = 40;

    private const int MostParts = 3000;

    // Added to a kernel's variance in the smallest sample, so that one stray point is no finding.
    private const double PseudoCount = 0.25;

    public static Fin<DensityTest> Of(ImmutableArray<PreparedSample> samples, SampleComparisonOptions options)
    {
        var kernels = PlaceKernels.Of(samples[0].Points.Manifold, [.. samples.Select(sample => sample.Description.Census)]);
        var units = samples.Select(sample => sample.Units).ToArray();
        var size = Math.Max(1, Math.Min(units.Sum() / UsualParts, units.Min() / FewestParts));
        var kept = Math.Max(2 * FewestParts, MostParts / samples.Length);
        var correlation = Correlation(samples);
        return Outcomes
            .Each(
                samples.Length,
                i =>
                    samples[i]
                        .Sum(
                            Weighted(samples[i], correlation),
                            units[i] / size,
                            kept,
                            kernels.Length,
                            kernels.Features,
                            SampleComparison.Stream(options.Seed, PartsUse, i)
                        )
            )
            .Map(sums => Of(samples, kernels, new Pool([.. sums], kept), options));
    }

    private static DensityTest Of(
        ImmutableArray<PreparedSample> samples,
        PlaceKernels kernels,
        Pool pool,
        SampleComparisonOptions options
    )
    {
        var places = kernels.Places.Length;
        // Each bandwidth's mean, and then the largest of all.
        double[] Summary(double[] squares)
        {
            var summary = new double[PlaceKernels.Bandwidths + 1];
            for (var index = 0; index < PlaceKernels.Bandwidths; index++)
            {
                foreach (var square in squares.AsSpan(index * kernels.Stride, places))
                {
                    summary[index] += square / places;
                    summary[^1] = Math.Max(summary[^1], square);
                }
            }
            return summary;
        }
        var observed = pool.ChiSquares(pool.Observed, [.. samples.Select(sample => sample.Inflation)]);
        var independent = Spans.Generate(samples.Length, _ => 1.0);
        var draws = Workers.Map(
            options.Permutations,
            draw =>
                Summary(pool.ChiSquares(pool.Permuted(SampleComparison.Stream(options.Seed, PermutationUse, draw)), independent))
        );
        var standing = Standardised([Summary(observed), .. draws]);
        var largest = Array.ConvertAll(draws, draw => draw[^1]);

        DensityDifference At(int place)
        {
            var index = Enumerable.Range(0, PlaceKernels.Bandwidths).MaxBy(each => observed[(each * kernels.Stride) + place]);
            var feature = (index * kernels.Stride) + place;
            var (weights, sums) = (pool.Observed.Weights, Array.ConvertAll(pool.Observed.Sums, sum => sum[feature]));
            var densest = Enumerable.Range(0, samples.Length).MaxBy(i => sums[i] / weights[i]);
            var others = sums.Where((_, i) => i != densest).Sum() / (weights.Sum() - weights[densest]);
            return new(
                [.. kernels.Places[place]],
                kernels.Bandwidth(index) * SampleComparison.AngleUnit(samples[0].Points.Manifold),
                samples[densest].Name,
                sums[densest] / weights[densest] / others,
                Math.Sqrt(observed[feature]) * (samples.Length == 2 && densest == 1 ? -1 : 1),
                SampleComparison.PValue(observed[feature], largest)
            );
        }
        return new(
            new(SampleComparison.DistributionName, standing[0], SampleComparison.PValue(standing[0], standing[1..])),
            [.. Enumerable.Range(0, places).Select(At).OrderByDescending(each => Math.Abs(each.Score))]
        );
    }

    // The observed summary is among those that give each bandwidth's mean and deviation, which keeps the test exact.
    private static double[] Standardised(double[][] summaries)
    {
        var means = Spans.Generate(PlaceKernels.Bandwidths, index => summaries.Average(each => each[index]));
        var deviations = Spans.Generate(
            PlaceKernels.Bandwidths,
            index => 1e-6 + Math.Sqrt(summaries.Average(each => Math.Pow(each[index] - means[index], 2)))
        );
        return Array.ConvertAll(summaries, each => means.Select((mean, index) => (each[index] - mean) / deviations[index]).Max());
    }

    // Within blocks, from the design effects. One value serves all the samples, so that blocks of one size weigh alike in all.
    private static double Correlation(ImmutableArray<PreparedSample> samples)
    {
        var blocked = samples.Where(sample => sample.Blocks is not null).ToArray();
        var excess = blocked.Sum(sample =>
            sample.Units * ((sample.Description.Census.EffectiveCount / sample.Description.N) - 1)
        );
        var most = blocked.Sum(sample => sample.Description.Census.EffectiveCount - sample.Units);
        return most > 0 ? Math.Clamp(excess / most, 0, 1) : 1;
    }

    // Weights under which a unit's variance is in proportion to its weight, with one constant for all the samples. Units of
    // different sizes can then change places.
    private static Points Weighted(PreparedSample sample, double correlation)
    {
        var scale = sample.Description.Census.TotalWeight / sample.Description.Census.SquaredWeight;
        PointBatch Scaled(PointBatch batch)
        {
            var ids = sample.Blocks?.Ids(batch);
            double Effect(int row) => ids is null ? 1 : 1 + ((sample.Blocks!.Size(ids[row]) - 1) * correlation);
            return batch with { Weights = Spans.Generate(batch.Count, row => scale * batch.Weight(row) / Effect(row)) };
        }
        return sample.Points with { Batches = sample.Points.Batches.Select(Scaled) };
    }

    /// <summary>The parts of all the samples. A sample's part beyond those that are kept stays with it.</summary>
    private sealed class Pool
    {
        private readonly (double Weight, double[] Sums)[] movable;
        private readonly int[] counts;
        private readonly UnitSums unmoved;
        private readonly double[] precisions;
        private readonly int length;

        public Pool(UnitSums[] samples, int kept)
        {
            length = samples[0].Sums[0].Length;
            counts = Array.ConvertAll(samples, sample => Math.Min(sample.Count, kept));
            movable = [.. samples.SelectMany(sample => sample.Weights.Zip(sample.Sums).Take(kept))];
            unmoved = new(
                Array.ConvertAll(samples, sample => sample.Count > kept ? sample.Weights[kept] : 0),
                Array.ConvertAll(samples, sample => sample.Count > kept ? sample.Sums[kept] : new double[length])
            );
            Observed = Dealt(Spans.Generate(movable.Length, part => part));

            var (mean, variances) = (Mean(Observed, Spans.Generate(samples.Length, _ => 1.0)), new double[length]);
            var total = movable.Sum(part => part.Weight);
            foreach (var (weight, sums) in movable)
            {
                double[] residuals = [.. sums];
                Spans.AddScaled(residuals, -weight, mean);
                Spans.AddProducts(variances, 1 / total, residuals, residuals);
            }
            var floor = PseudoCount / (counts.Min() * total / movable.Length);
            precisions = Array.ConvertAll(variances, variance => 1 / (variance + floor));
        }

        /// <summary>Each sample's totals.</summary>
        public UnitSums Observed { get; }

        public UnitSums Permuted(SplitMix random)
        {
            var order = Spans.Generate(movable.Length, part => part);
            for (var last = order.Length - 1; last > 0; last--)
            {
                var other = (int)(random.Uniform() * (last + 1));
                (order[last], order[other]) = (order[other], order[last]);
            }
            return Dealt(order);
        }

        /// <summary>For each kernel. A sample whose variance is inflated by clumps counts for that much less.</summary>
        public double[] ChiSquares(UnitSums totals, double[] inflations)
        {
            var (mean, squares, gaps) = (Mean(totals, inflations), new double[length], new double[length]);
            for (var i = 0; i < totals.Count; i++)
            {
                totals.Sums[i].CopyTo(gaps, 0);
                Spans.AddScaled(gaps, -totals.Weights[i], mean);
                Spans.AddProducts(squares, 1 / (totals.Weights[i] * inflations[i]), gaps, gaps);
            }
            return Spans.Multiplied(squares, precisions);
        }

        private double[] Mean(UnitSums totals, double[] inflations)
        {
            var (mean, weight) = (new double[length], totals.Weights.Select((own, i) => own / inflations[i]).Sum());
            for (var i = 0; i < totals.Count; i++)
            {
                Spans.AddScaled(mean, 1 / (weight * inflations[i]), totals.Sums[i]);
            }
            return mean;
        }

        private UnitSums Dealt(int[] order)
        {
            var totals = new UnitSums([.. unmoved.Weights], Array.ConvertAll(unmoved.Sums, sums => sums.ToArray()));
            var start = 0;
            for (var i = 0; i < counts.Length; i++)
            {
                foreach (var part in order.AsSpan(start, counts[i]))
                {
                    totals.Weights[i] += movable[part].Weight;
                    Spans.AddScaled(totals.Sums[i], 1, movable[part].Sums);
                }
                start += counts[i];
            }
            return totals;
        }
    }
}
