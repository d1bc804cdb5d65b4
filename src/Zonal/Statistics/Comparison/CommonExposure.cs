using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Samples thinned to one exposure, the least of theirs at each place. If they have one density, what is left of them has one
/// distribution, so their rows can be permuted. Samples that were seen alike lose nothing.
/// </summary>
internal sealed record CommonExposure(KeyValuePair<string, Points>[] Samples, ImmutableArray<string> Warnings)
{
    private const int StreamUse = 1000;

    public static Fin<CommonExposure> Of(KeyValuePair<string, Points>[] samples, int seed)
    {
        if (samples.All(sample => sample.Value.Exposure is null))
        {
            return new CommonExposure(samples, []);
        }
        var exposures = Array.ConvertAll(samples, sample => sample.Value.Exposure);
        return from before in samples.Each(sample => PreparedSample.CensusOf(sample.Key, sample.Value))
               from scales in Scales(exposures, before, samples[0].Value.Manifold)
               let thinned = Spans.Generate(
                   samples.Length,
                   i => KeyValuePair.Create(samples[i].Key, Thinned(samples[i].Value, i, exposures, scales, seed))
               )
               from after in thinned.Each(sample => sample.Value.Batches.Fold(0L, batch => batch.Count, (a, b) => a + b))
               from _ in Outcomes.Require(
                   after.All(count => count >= 2),
                   "too few points lie where every sample was seen, so the samples cannot be compared; check their exposures"
               )
               select new CommonExposure(
                   thinned,
                   [
                       .. from i in Enumerable.Range(0, samples.Length)
                    where after[i] < before[i].Count
                    select $"the exposures differ, so {Wording.Grouped(before[i].Count - after[i])} of the "
                        + $"{Wording.Counted(before[i].Count, "row")} of {Wording.Quoted(samples[i].Key)} were left out, to match what the others saw",
                   ]
               );
    }

    private static double[] At(Exposure? exposure, double[][] points) =>
        exposure?.At(points) ?? Spans.Generate(points[0].Length, _ => 1.0);

    // An exposure has no unit, so each is measured against its mean over the points that all the samples could have seen.
    private static Fin<double[]> Scales(Exposure?[] exposures, ImmutableArray<Census> censuses, Manifold manifold)
    {
        var places = PointBatch.Columns(
            [
                .. censuses
                    .SelectMany(census => census.Sightings.Take(Census.PreviewSize / censuses.Length))
                    .Select(each => each.Point),
            ],
            manifold.Width
        );
        var values = Array.ConvertAll(exposures, exposure => At(exposure, places));
        int[] shared = [.. Enumerable.Range(0, places[0].Length).Where(place => values.All(own => own[place] > 0))];
        return shared.Length == 0
            ? Error.New("no point lies where every sample was seen, so the samples cannot be compared; check their exposures")
            : Array.ConvertAll(values, own => shared.Average(place => own[place]));
    }

    private static Points Thinned(Points points, int own, Exposure?[] exposures, double[] scales, int seed)
    {
        PointBatch Thin(PointBatch batch, (int Part, int Batch) position)
        {
            var values = Array.ConvertAll(exposures, exposure => At(exposure, batch.Coordinates));
            var random = SampleComparison.Stream(seed, StreamUse + own + (position.Part * exposures.Length), position.Batch);
            double Chance(int row)
            {
                var least = Enumerable.Range(0, values.Length).Min(i => values[i][row] / scales[i]);
                // A point that was rounded across its own edge stays if the others have the same edge, or saw the place.
                return values[own][row] > 0 ? least * scales[own] / values[own][row]
                    : exposures.All(exposure => exposure is null || exposure.LargestNear(batch.Point(row)) > 0) ? 1
                    : 0;
            }
            return batch.Where(row => random.Uniform() < Chance(row) + 1e-12);
        }
        return points with
        {
            Batches = points.Batches.Map((outcome, position) => outcome.Map(batch => Thin(batch, position))),
            Exposure = null,
        };
    }
}
