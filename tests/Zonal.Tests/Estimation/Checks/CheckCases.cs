using Zonal.Numerics;

namespace Zonal.Tests;

/// <summary>A way to draw a sample, and an estimator for it. Every draw has a truth of its own.</summary>
/// <param name="Name">Says both.</param>
/// <param name="Fault">Words of the finding that it deserves; null if the model is right.</param>
/// <param name="Draw">The sample.</param>
/// <param name="Estimator">Its fit.</param>
internal sealed record CheckCase(string Name, string? Fault, Func<SplitMix, Sample> Draw, Func<Sample, Fin<Fit>> Estimator)
{
    /// <summary>Whether a fit takes only some hundredths of a second.</summary>
    public bool IsQuick { get; init; }

    public Fit Run(int seed)
    {
        var sample = Draw(new(Name.Aggregate((ulong)seed, (hash, letter) => SplitMix.Scramble(hash + letter))));
        return Estimator(sample).Bind(fit => Estimate.Checked(fit, sample)).ThrowIfFail();
    }
}

/// <summary>Right and wrong models, for the tests and for the benchmark `checks`.</summary>
internal static class CheckCases
{
    private const string Misfit = "does not fit";

    private static readonly Manifold Sphere = Manifold.Sphere,
        Torus = Manifold.Circle.Times(Manifold.Circle);

    public static ImmutableArray<CheckCase> Right { get; } =
    [
        new("uniform points, degree 0", null, r => Tilted(r, Sphere, 1000, 0), Harmonics(0)) { IsQuick = true },
        new("weighted uniform points, degree 0", null, r => Weighted(r, 800), Harmonics(0)) { IsQuick = true },
        new("uniform cells, degree 0", null, r => Binned(Tilted(r, Sphere, 2000, 0)), Harmonics(0)) { IsQuick = true },
        new("even counts, degree 0", null, r => Counts(r, 0, 0), Harmonics(0)) { IsQuick = true },
        new("points, bayes", null, r => Tilted(r, Sphere, 400, 3), Bayes),
        new("a tight cluster, bayes", null, r => Tilted(r, Sphere, 400, 3000), Bayes),
        new("points, kernel", null, r => Tilted(r, Sphere, 400, 5), Kernel(null)) { IsQuick = true },
        new("points, spline", null, r => Tilted(r, Sphere, 400, 2), Spline),
        new("cells, bayes", null, r => Binned(Tilted(r, Sphere, 3000, 3)), Bayes),
        new("a cluster within a few cells, bayes", null, r => Binned(Tilted(r, Sphere, 1000, 100)), Bayes),
        new(
            "cells, histospline",
            null,
            r => Binned(Tilted(r, Sphere, 600, 1)),
            s => Estimate.Bayes(s, new() { Link = Link.Identity })
        ),
        new("clumped points, bayes", null, Clumped, Bayes),
        new("an exposure, bayes", null, Seen, Bayes),
        new("an exposure, kernel", null, Seen, Kernel(null)),
        new("counts, bayes", null, r => Counts(r, 1, 0), Bayes),
        new("rounded angles, kernel", null, Rounded, Kernel(15)) { IsQuick = true },
        new("the torus, bayes", null, r => Tilted(r, Torus, 300, 2), Bayes),
        new("rotations, kernel", null, r => Tilted(r, Manifold.Rotations, 400, 4), Kernel(null)),
        new("values, degree 2", null, r => Values(r, Sphere, 400, Normal), Harmonics(2)) { IsQuick = true },
        new("40 values, degree 3", null, r => Values(r, Sphere, 40, Normal), Harmonics(3)) { IsQuick = true },
        new("weighted values, degree 2", null, WeightedValues, Harmonics(2)) { IsQuick = true },
        new("pure noise, degree 0", null, PureNoise, Harmonics(0)) { IsQuick = true },
        new("pure noise, a 10° kernel", null, PureNoise, Kernel(10)) { IsQuick = true },
        new("pure noise, bayes", null, PureNoise, Bayes),
        new("values, bayes", null, r => Values(r, Sphere, 200, Normal), Bayes),
        new("values, kernel", null, r => Values(r, Sphere, 300, Normal), Kernel(null)) { IsQuick = true },
        new("values, spline", null, r => Values(r, Sphere, 200, Normal), Spline),
        new("binned values, bayes", null, r => Binned(Values(r, Sphere, 2000, Normal)), Bayes),
        new(
            "Student errors, bayes",
            null,
            r => Values(r, Sphere, 300, Student),
            s => Estimate.Bayes(s, new() { Errors = ErrorKind.Student })
        ),
        new("values on the torus, bayes", null, r => Values(r, Torus, 200, Normal), Bayes),
    ];

    public static ImmutableArray<CheckCase> Wrong { get; } =
    [
        new("a sharp density, degree 2", Misfit, r => Tilted(r, Sphere, 300, 20), Harmonics(2)) { IsQuick = true },
        new("sharp cells, degree 2", Misfit, r => Binned(Tilted(r, Sphere, 300, 20)), Harmonics(2)) { IsQuick = true },
        new("a 13° cluster, a 25° kernel", Misfit, r => Tilted(r, Sphere, 300, 20), Kernel(25)) { IsQuick = true },
        new("the torus, a 40° kernel", Misfit, r => Tilted(r, Torus, 300, 10), Kernel(40)) { IsQuick = true },
        new("rotations, a 40° kernel", Misfit, r => Tilted(r, Manifold.Rotations, 300, 30), Kernel(40)) { IsQuick = true },
        new("a broad density, a 2° kernel", "follows the noise", r => Tilted(r, Sphere, 300, 2), Kernel(2)) { IsQuick = true },
        new("clumped points, degree 4", Misfit, Clumped, Harmonics(4)) { IsQuick = true },
        new("overdispersed counts, degree 2", Misfit, r => Counts(r, 1, 0.4), Harmonics(2)) { IsQuick = true },
        new("skewed noise, degree 2", "skewed", r => Values(r, Sphere, 300, Skewed), Harmonics(2)) { IsQuick = true },
        new("skewed noise, bayes", "skewed", r => Values(r, Sphere, 300, Skewed), Bayes),
        new("uneven noise, degree 2", "uneven", r => Values(r, Sphere, 300, Uneven), Harmonics(2)) { IsQuick = true },
        new("uneven noise, bayes", "uneven", r => Values(r, Sphere, 300, Uneven), Bayes),
        new("Student errors, degree 2", "heavier tails", r => Values(r, Sphere, 600, Student), Harmonics(2)) { IsQuick = true },
        new("fine ripples, degree 2", "misses detail", r => Values(r, Sphere, 800, Rippled), Harmonics(2)) { IsQuick = true },
        new("values, a 50° kernel", "misses detail", r => Values(r, Sphere, 300, Normal), Kernel(50)) { IsQuick = true },
    ];

    private static Fin<Fit> Bayes(Sample sample) => Estimate.Bayes(sample);

    private static Fin<Fit> Spline(Sample sample) => Estimate.Spline(sample);

    private static Func<Sample, Fin<Fit>> Harmonics(int degree) => sample => Estimate.Harmonics(sample, degree);

    private static Func<Sample, Fin<Fit>> Kernel(double? width) =>
        sample => Estimate.KernelDensity(sample, new() { Bandwidth = width });

    private static double Normal(SplitMix random, double[] _) => random.Normal();

    private static double Skewed(SplitMix random, double[] _) => -Math.Log(random.Uniform()) - 1;

    // With three degrees of freedom.
    private static double Student(SplitMix random, double[] _) =>
        random.Normal() / Math.Sqrt(Spans.SumOfSquares(Spans.Generate(3, _ => random.Normal())) / 3);

    private static double Uneven(SplitMix random, double[] at) => Math.Exp(at[2]) * random.Normal();

    // As much variance as the noise has, in waves some 30° long.
    private static double Rippled(SplitMix random, double[] at) =>
        random.Normal() + (Math.Sqrt(2) * Math.Sin(12 * (at[0] + (0.3 * at[2]))));

    private static Points On(Manifold manifold, double[][] points, double[]? weights = null, double[]? values = null) =>
        Points.On(manifold, points, weights, values).ThrowIfFail();

    private static double[][] Fisher(SplitMix random, Manifold manifold, int count, double kappa)
    {
        var centre = manifold.Uniform(random);
        double[] Draw(int _) =>
            kappa == 0
                ? manifold.Uniform(random)
                : [.. manifold.Factors.SelectMany((_, i) => VectorDraws.Fisher(centre[manifold.Span(i)], kappa, random))];
        return Spans.Generate(count, Draw);
    }

    private static Points Tilted(SplitMix random, Manifold manifold, int count, double kappa) =>
        On(manifold, Fisher(random, manifold, count, kappa));

    private static Cells Binned(Points points) => Cells.Of(points, new(12, 16)).ThrowIfFail();

    // The north is sampled more densely, and the weights undo that.
    private static Points Weighted(SplitMix random, int count)
    {
        var points = Spans.Generate(count, _ => VectorDraws.Fisher([0, 0, 1], 1.5, random));
        return On(Sphere, points, Array.ConvertAll(points, point => Math.Exp(-1.5 * point[2])));
    }

    // Six samples within about half a degree of each of 100 sites.
    private static Points Clumped(SplitMix random) =>
        On(
            Sphere,
            [.. Fisher(random, Sphere, 100, 1).SelectMany(site => Spans.Generate(6, _ => VectorDraws.Fisher(site, 2e4, random)))]
        );

    private static Points Seen(SplitMix random)
    {
        static double Chance(double z) => Math.Clamp(z + 0.4, 0, 1);
        double[][] seen = [.. Fisher(random, Sphere, 1200, 1).Where(point => random.Uniform() < Chance(point[2]))];
        return On(Sphere, seen).Through(Exposure.Of(place => Chance(place.Z))).ThrowIfFail();
    }

    // To tens of degrees, as wind directions are.
    private static Points Rounded(SplitMix random)
    {
        var tens = Array.ConvertAll(
            Fisher(random, Manifold.Circle, 1000, 1),
            at => Math.Round(18 * double.Atan2Pi(at[1], at[0]))
        );
        return On(Manifold.Circle, Array.ConvertAll(tens, ten => new[] { double.CosPi(ten / 18), double.SinPi(ten / 18) }));
    }

    private static Points Counts(SplitMix random, double tilt, double overdispersion)
    {
        var (places, axis) = (Fisher(random, Sphere, 300, 0), Sphere.Uniform(random));
        var exposures = Array.ConvertAll(places, _ => 2 + (16 * random.Uniform()));
        double Count(double[] place, int i) =>
            PoissonDraws.Of(
                exposures[i] * Math.Exp((tilt * Spans.Dot(place, axis)) + (overdispersion * random.Normal())),
                random
            );
        return On(Sphere, places).Counted([.. places.Select(Count)], exposures).ThrowIfFail();
    }

    // A random quadratic, plus noise that is usually a third of its size.
    private static Points Values(SplitMix random, Manifold manifold, int count, Func<SplitMix, double[], double> noise)
    {
        var (sites, first, second) = (Fisher(random, manifold, count, 0), manifold.Uniform(random), manifold.Uniform(random));
        double Value(double[] at) => Spans.Dot(at, first) + (2 * Math.Pow(Spans.Dot(at, second), 2)) + (0.3 * noise(random, at));
        return On(manifold, sites, values: Array.ConvertAll(sites, Value));
    }

    private static Points PureNoise(SplitMix random) =>
        On(Sphere, Fisher(random, Sphere, 300, 0), values: Spans.Generate(300, _ => random.Normal()));

    private static Points WeightedValues(SplitMix random)
    {
        var sites = Fisher(random, Sphere, 300, 0);
        var deviations = Array.ConvertAll(sites, at => Math.Exp(at[2]));
        return On(
            Sphere,
            sites,
            Array.ConvertAll(deviations, deviation => 1 / (deviation * deviation)),
            [.. sites.Select((at, i) => at[0] + (deviations[i] * random.Normal()))]
        );
    }
}
