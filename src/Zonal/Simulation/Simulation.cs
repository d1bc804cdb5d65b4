using Zonal.Numerics;

namespace Zonal;

/// <summary>Random points. They are drawn as they are read, each batch from its own stream, and so are the same in every pass.</summary>
public static class Simulation
{
    internal const int DefaultSeed = 1;
    internal const int MaxCount = 2_000_000_000;

    public static Fin<Points> Of(Distribution distribution, int count, int seed = DefaultSeed) =>
        from _ in distribution.Check()
        from points in distribution.Manifold.IsSphere
            ? Drawn(count, seed, distribution.Support, Repeated(distribution.Sampler()))
            : Drawn(count, seed, distribution.Support, Repeated(distribution.Coordinates()))
        select points;

    /// <summary>From a density, its negative parts taken as 0; or from a regression, noisy values at uniform sites.</summary>
    /// <param name="fit">What to draw from.</param>
    /// <param name="count">How many points.</param>
    /// <param name="seed">The same seed gives the same points.</param>
    /// <param name="noise">For a regression, the noise's standard deviation; by default the fit's own.</param>
    public static Fin<Points> FromFit(Fit fit, int count, int seed = DefaultSeed, double? noise = null) =>
        !fit.IsDensity || noise is not null
            ? (
                fit.Manifold.IsSphere
                    ? Drawn(count, seed, fit.Manifold, Repeated(Distribution.Anywhere))
                    : Drawn(count, seed, fit.Manifold, Repeated(fit.Manifold.Uniform))
            ).Bind(sites => AtSites(fit, sites, seed, noise))
        : fit.Manifold.IsSphere
            ? DensitySampler
                .Of(fit.Surface, [.. fit.Census.Preview.SelectMany(point => new[] { point.Direction, point.Direction.Opposite })])
                .Bind(sampler => Drawn(count, seed, fit.Manifold, sampler.Draw))
        : ManifoldSampler.Of(fit).Bind(draw => Drawn(count, seed, fit.Manifold, draw));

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
               from ___ in fit.Manifold.RequireSame(sites.Manifold)
               select new Points(
                   Seeded(sites.Batches, seed, purpose: 1, Measured),
                   sites.Manifold,
                   hasWeights: false,
                   hasValues: true
               );
    }

    private static Func<int, SplitMix, T[]> Repeated<T>(Func<SplitMix, T> draw) =>
        (rows, random) => Spans.Generate(rows, _ => draw(random));

    private static Fin<Points> Drawn(int count, int seed, Manifold sphere, Func<int, SplitMix, Direction[]> draw) =>
        InColumns(
            count,
            seed,
            sphere,
            (rows, random) =>
                PointBatch.Columns(
                    Array.ConvertAll(draw(rows, random), point => Equivalents.HasNoSign(sphere.Factors[0]) ? point.AsAxis : point)
                )
        );

    private static Fin<Points> Drawn(int count, int seed, Manifold manifold, Func<int, SplitMix, double[][]> draw) =>
        InColumns(count, seed, manifold, (rows, random) => PointBatch.Columns(draw(rows, random), manifold.Width));

    private static Fin<Points> InColumns(int count, int seed, Manifold manifold, Func<int, SplitMix, double[][]> draw) =>
        count is < 1 or > MaxCount
            ? Error.New($"the count must be from 1 to {Wording.Grouped(MaxCount)}")
            : new Points(
                Seeded(
                    Flow.Of(Flow.Batches(count).Select(Origin.InMemory)),
                    seed,
                    purpose: 0,
                    (origin, random) => new(origin, draw(origin.Count, random))
                ),
                manifold,
                hasWeights: false,
                hasValues: false
            );

    private static Flow<PointBatch> Seeded<T>(Flow<T> flow, int seed, ulong purpose, Func<T, SplitMix, PointBatch> make) =>
        flow.Map(
            (outcome, at) =>
                outcome.Map(batch =>
                    make(batch, new(SplitMix.Scramble((purpose << 32) + (uint)seed) + ((ulong)at.Part << 32) + (ulong)at.Batch))
                )
        );
}
