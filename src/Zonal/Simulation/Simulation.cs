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

    /// <summary>
    /// From a density through its exposure, its negative parts taken as 0; or from a regression, noisy values at uniform sites.
    /// </summary>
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
        : fit.HasCounts
            ? Error.New("a fit of counts says nothing of other places; in place of `n`, give the places to count at as `at=`")
        : fit.Surface is ParametricSurface sets ? InVectors(fit, Outcomes.Ok(sets.Mixture.Sampler()), count, seed)
        : fit.Surface is StackedSurface stack ? InVectors(fit, StackSampler.Of(fit, stack, Vectors), count, seed)
        : fit.Exposure is { } exposure ? InVectors(fit, SeenSampler.Of(fit, exposure, () => Vectors(fit)), count, seed)
        : fit.Manifold.IsSphere ? OnSphere(fit).Bind(sampler => Drawn(count, seed, fit.Manifold, sampler.Draw))
        : ManifoldSampler.Of(fit).Bind(draw => Drawn(count, seed, fit.Manifold, draw));

    /// <summary>
    /// A regression's estimate plus Gaussian noise of one variance, at given sites. Their own weights and values are not used.
    /// From a fit of counts it gives Poisson counts, with the sites' exposures and on average the fit's total.
    /// </summary>
    public static Fin<Points> AtSites(Fit fit, Points sites, int seed = DefaultSeed, double? noise = null)
    {
        if (fit.HasCounts && noise is null)
        {
            return fit.Manifold.RequireSame(sites.Manifold).Bind(_ => Counted(fit, sites, seed));
        }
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

    private static Fin<DensitySampler> OnSphere(Fit fit) =>
        DensitySampler.Of(
            fit.Surface,
            [.. fit.Census.Preview.SelectMany(point => new[] { point.Direction, point.Direction.Opposite })]
        );

    private static Fin<Func<int, SplitMix, double[][]>> Vectors(Fit fit)
    {
        static Func<int, SplitMix, double[][]> AsVectors(DensitySampler sampler) =>
            (rows, random) => Array.ConvertAll(sampler.Draw(rows, random), SphereFactor.Vector);
        return fit.Manifold.IsSphere ? OnSphere(fit).Map(AsVectors) : ManifoldSampler.Of(fit);
    }

    private static Fin<Points> InVectors(Fit fit, Fin<Func<int, SplitMix, double[][]>> sampler, int count, int seed)
    {
        static Func<int, SplitMix, Direction[]> AsDirections(Func<int, SplitMix, double[][]> draw) =>
            (rows, random) => Array.ConvertAll(draw(rows, random), point => new Direction(point[0], point[1], point[2]));
        return from draw in sampler
               from points in fit.Manifold.IsSphere
                   ? Drawn(count, seed, fit.Manifold, AsDirections(draw))
                   : Drawn(count, seed, fit.Manifold, draw)
               select points with { Exposure = fit.Exposure };
    }

    private static Fin<Points> Counted(Fit fit, Points sites, int seed)
    {
        var places = sites with { Exposure = sites.Exposure ?? fit.Exposure };
        double[] Rates(PointBatch batch)
        {
            var densities = Array.ConvertAll(Surface.InChunks(batch.Coordinates, fit.Surface.Estimates), density =>
                Math.Max(0, density)
            );
            return Spans.Multiplied(places.ExposuresOf(batch with { Weights = new double[batch.Count] }), densities);
        }
        PointBatch Drawn(PointBatch batch, double scale, SplitMix random) =>
            batch with { Weights = Array.ConvertAll(Rates(batch), rate => PoissonDraws.Of(scale * rate, random)), Values = null };
        return from total in sites.Batches.Fold(0.0, batch => Rates(batch).Sum(), (a, b) => a + b)
               from _ in Outcomes.Require(total > 0, "the exposure or the fit is zero at all these sites")
               let scale = fit.Census.TotalWeight / total
               let batches = Seeded(sites.Batches, seed, purpose: 1, (batch, random) => Drawn(batch, scale, random))
               select new Points(batches, sites.Manifold, hasWeights: true, hasValues: false)
               {
                   HasCounts = true,
                   Exposure = places.Exposure,
               };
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
