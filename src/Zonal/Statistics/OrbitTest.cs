using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// The Sobolev test of a symmetry, through an exposure. Each observation is put among its images under the group. If the density
/// has the symmetry, then whatever else it is, the observation is each of those with a chance in proportion to the exposure
/// there. That holds for images under random elements too, so a few serve for a large group.
/// </summary>
internal sealed class OrbitTest(Points points, Census census, Symmetry symmetry, Basis basis, double[] roots)
{
    // More images add power, the more so the less was seen. A large sample can spare them.
    private const int ImagesInAll = 200_000;
    private const int FewestImages = 3;
    private const int MostImages = 500;

    // Each draw of a randomisation sums over all the points.
    private const int MostRandomised = 300;

    private readonly Func<double[], SplitMix, double[]> move = BasisTests.Mover(points.Manifold, symmetry);
    private readonly int images = (int)Math.Clamp(ImagesInAll / census.Count, FewestImages, MostImages);

    public Fin<TestResult> Run(Clumping clumping, TestOptions options)
    {
        Sighting[] some = [.. census.Sightings.Where(each => each.Weight > 0)];
        var seed = SplitMix.Scramble((ulong)options.Seed);
        var orbits = Workers.Map(some.Length, i => OrbitOf(some[i].Point, some[i].Weight, new(seed + (ulong)i)));
        double[] OfBatch(PointBatch batch)
        {
            var random = new SplitMix(SplitMix.Scramble(seed + (ulong)batch.Origin.Part) + (ulong)batch.Origin.FirstRow);
            var rows = Enumerable.Range(0, batch.Count).Where(row => batch.Weight(row) > 0);
            return Residuals(Orbits([.. rows.Select(row => new Sighting(batch.Point(row), batch.Weight(row), 0))], random));
        }
        var residuals =
            census.Count <= Census.PreviewSize ? Residuals(orbits) : points.Sum(basis.Count, OfBatch).Map(total => total.Sums);
        return residuals.Map(sums =>
        {
            var statistic = Statistic(sums) / clumping.Factor;
            return census.Count <= MostRandomised && !clumping.IsFound
                ? new TestResult("", statistic, Randomised(orbits, sums, options), PValueMethod.Randomisation)
                : new("", statistic, SeenTests.Law(Covariance(orbits), roots).Tail(statistic), PValueMethod.Asymptotic);
        });
    }

    /// <summary>functions x rows: each function at a row, less its mean over the row's orbit.</summary>
    public Matrix Residuals(PointBatch rows, int seed)
    {
        var random = new SplitMix(
            SplitMix.Scramble(SplitMix.Scramble((ulong)seed) + (ulong)rows.Origin.Part) + (ulong)rows.Origin.Row(0)
        );
        var orbits = Orbits(Spans.Generate(rows.Count, row => new Sighting(rows.Point(row), 1, 0)), random);
        return Matrix.OfRows(Array.ConvertAll(orbits, orbit => Residuals([orbit])), basis.Count).Transposed;
    }

    private double Statistic(double[] residuals)
    {
        const double Rounding = 1e-24;
        var statistic = Spans.SumOfSquares(Spans.Multiplied(roots, residuals)) / census.SquaredWeight;
        return statistic > Rounding ? statistic : 0;
    }

    private Orbit OrbitOf(double[] point, double weight, SplitMix random) => Orbits([new(point, weight, 0)], random)[0];

    private Orbit[] Orbits(Sighting[] observations, SplitMix random)
    {
        var (exposure, width) = (points.Exposure!, points.Manifold.Width);
        double[][] moved = [.. observations.SelectMany(each => Spans.Generate(images, _ => move(each.Point, random)))];
        var ofImages = exposure.At(PointBatch.Columns(moved, width));
        var ofOwn = exposure.AtObserved(PointBatch.Columns(Array.ConvertAll(observations, each => each.Point), width));
        Orbit Of(int i)
        {
            // A small group repeats its images, which are then merged.
            var chances = new Dictionary<double[], double>(PointBatch.SamePoint) { [observations[i].Point] = ofOwn[i] };
            foreach (var image in Enumerable.Range(i * images, images).Where(image => ofImages[image] > 0))
            {
                chances[moved[image]] = chances.GetValueOrDefault(moved[image]) + ofImages[image];
            }
            var total = chances.Values.Sum();
            return new([.. chances.Keys], [.. chances.Values.Select(chance => chance / total)], observations[i].Weight);
        }
        return Spans.Generate(observations.Length, Of);
    }

    // Each function at the observations, less its mean over their orbits.
    private double[] Residuals(Orbit[] orbits) =>
        Sums(
            [.. orbits.SelectMany(orbit => orbit.Points)],
            [.. orbits.SelectMany(orbit => orbit.Chances.Select((chance, i) => orbit.Weight * ((i == 0 ? 1 : 0) - chance)))]
        );

    private double[] Sums(double[][] places, double[] weights) =>
        basis.Sums(PointBatch.Columns(places, points.Manifold.Width), weights);

    private double Randomised(Orbit[] orbits, double[] residuals, TestOptions options)
    {
        var weights = Array.ConvertAll(orbits, orbit => orbit.Weight);
        var expected = Spans.Subtracted(Sums(Array.ConvertAll(orbits, orbit => orbit.Points[0]), weights), residuals);
        var samplers = Array.ConvertAll(orbits, orbit => WeightedChoice.Of(orbit.Chances));
        double[] Draw(SplitMix random)
        {
            var drawn = Spans.Generate(orbits.Length, i => orbits[i].Points[samplers[i](random)]);
            return [Statistic(Spans.Subtracted(Sums(drawn, weights), expected))];
        }
        return Calibration.PValues([Statistic(residuals)], options, Draw)[0];
    }

    // The mean covariance within an orbit: the mean of the products, less the products of each orbit's means.
    private Matrix Covariance(Orbit[] orbits)
    {
        var total = orbits.Sum(orbit => orbit.Weight * orbit.Weight);
        var shares = Array.ConvertAll(orbits, orbit => orbit.Weight * orbit.Weight / total);
        var all = new Measure(
            PointBatch.Columns([.. orbits.SelectMany(orbit => orbit.Points)], points.Manifold.Width),
            [.. orbits.SelectMany((orbit, i) => orbit.Chances.Select(chance => shares[i] * chance))]
        );
        var covariance = all.Gram(basis).Slice(1.., 1..).Copy();
        var means = Matrix.OfRows(Workers.Map(orbits, orbit => Sums(orbit.Points, orbit.Chances)), basis.Count);
        Product.Add(covariance, -1, means.WithRowsScaled(shares).Transposed, means);
        return covariance;
    }

    /// <summary>An observation and then its images, with the chance of each.</summary>
    private sealed record Orbit(double[][] Points, double[] Chances, double Weight);
}
