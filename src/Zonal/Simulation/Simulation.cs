using Zonal.Numerics;

namespace Zonal;

/// <summary>Random points. They are drawn as they are read, each batch from its own stream, and so are the same in every pass.</summary>
public static class Simulation
{
    internal const int DefaultSeed = 1;
    internal const int MaxCount = 2_000_000_000;

    public static Fin<Points> Of(Distribution distribution, int count, int seed = DefaultSeed) =>
        from _ in distribution.Check()
        let sampler = distribution.Sampler()
        from batches in Drawn(count, seed, distribution.IsAxial, (rows, random) => Spans.Generate(rows, _ => sampler(random)))
        select new Points(batches, Convention.LonLat, distribution.IsAxial, hasWeights: false, hasValues: false);

    /// <summary>From a density, its negative parts taken as 0; or from a regression, noisy values at uniform sites.</summary>
    /// <param name="fit">What to draw from.</param>
    /// <param name="count">How many points.</param>
    /// <param name="seed">The same seed gives the same points.</param>
    /// <param name="noise">For a regression, the noise's standard deviation; by default the fit's own.</param>
    public static Fin<Points> FromFit(Fit fit, int count, int seed = DefaultSeed, double? noise = null) =>
        fit.IsDensity && noise is null
            ? from sampler in DensitySampler.Of(
                fit.Surface,
                [.. fit.Census.Preview.SelectMany(point => new[] { point.Direction, point.Direction.Opposite })]
            )
              from batches in Drawn(count, seed, fit.IsAxial, sampler.Draw)
              select new Points(batches, fit.Convention, fit.IsAxial, hasWeights: false, hasValues: false)
            : Drawn(count, seed, fit.IsAxial, (rows, random) => Spans.Generate(rows, _ => Distribution.Anywhere(random)))
                .Bind(sites =>
                    AtSites(fit, new(sites, fit.Convention, fit.IsAxial, hasWeights: false, hasValues: false), seed, noise)
                );

    /// <summary>A regression's estimate plus Gaussian noise of one variance, at given sites. Their own weights and values are not used.</summary>
    public static Fin<Points> AtSites(Fit fit, Points sites, int seed = DefaultSeed, double? noise = null)
    {
        var deviation =
            noise
            ?? fit.Diagnostics.Where(figure => figure.Key == "noise_sd")
                .Select(figure => figure.Value)
                .FirstOrDefault(double.NaN);
        PointBatch Measured(PointBatch batch, SplitMix random) =>
            batch with
            {
                Weights = null,
                Values = Array.ConvertAll(fit.Surface.Estimates(batch.Coordinates), mean => mean + (deviation * random.Normal())),
            };
        return from _ in Outcomes.Require(
                !fit.IsDensity,
                "`at` and `noise` are for a regression, and this fit is a density; give only `n`"
            )
               from __ in Outcomes.Require(
                   deviation >= 0 && double.IsFinite(deviation),
                   noise is null
                       ? "this fit has no estimate of its noise; give `noise=`"
                       : "the noise must be finite and not negative"
               )
               select new Points(
                   Seeded(sites.Batches, seed, purpose: 1, Measured),
                   sites.Convention,
                   sites.IsAxial,
                   hasWeights: false,
                   hasValues: true
               );
    }

    private static Fin<Flow<PointBatch>> Drawn(int count, int seed, bool isAxial, Func<int, SplitMix, Direction[]> draw) =>
        count is < 1 or > MaxCount
            ? Error.New($"the count must be from 1 to {Wording.Grouped(MaxCount)}")
            : Seeded(
                Flow.Of(Flow.Batches(count).Select(Origin.InMemory)),
                seed,
                purpose: 0,
                (origin, random) =>
                    new(
                        origin,
                        PointBatch.Columns(Array.ConvertAll(draw(origin.Count, random), point => isAxial ? point.AsAxis : point))
                    )
            );

    private static Flow<PointBatch> Seeded<T>(Flow<T> flow, int seed, ulong purpose, Func<T, SplitMix, PointBatch> make) =>
        flow.Map(
            (outcome, at) =>
                outcome.Map(batch =>
                    make(batch, new(SplitMix.Scramble((purpose << 32) + (uint)seed) + ((ulong)at.Part << 32) + (ulong)at.Batch))
                )
        );
}
