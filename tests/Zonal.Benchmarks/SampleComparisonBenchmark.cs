using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class SampleComparisonBenchmark : IBenchmark
{
    private const int Trials = 300;
    private const int Draws = 199;

    private static readonly string[] Tests = ["watson_f", "bootstrap_mean", "bootstrap_spread", "permutation"];
    private static readonly double[] Pole = [0.6, 0, 0.8];
    private static readonly Manifold Axes = new(new SphereFactor(Convention.LonLat, IsAxial: true));

    public string Name => "compare";

    public string Summary => "How often each test of `compare` rejects a true hypothesis about samples of points.";

    public IEnumerable<IBenchmark> Parts => [new Large(), new Speed()];

    public bool Run(TextWriter output)
    {
        string[] all = Tests,
            free = all[1..],
            means = ["bootstrap_mean"];
        var (west, north) = (Exposure.Of(point => point.Y > -0.3 ? 1 : 0), Exposure.Of(point => (1 + point.Z) / 2));
        (string Name, string[] Claimed, Func<SplitMix, Points[]> Draw)[] cases =
        [
            ("Directions, 12 and 40", all, random => [Fisher(12, 30, random), Fisher(40, 30, random)]),
            ("The same, κ 10 and 100", means, random => [Fisher(12, 10, random), Fisher(40, 100, random)]),
            ("The same, means 30° apart", ["bootstrap_spread"], random => [Fisher(12, 30, random), Fisher(40, 30, random, [0.9196, 0, 0.3928])]),
            ("Three samples, 15, 25 and 50", all, random => [Fisher(15, 20, random), Fisher(25, 20, random), Fisher(50, 20, random)]),
            ("Axes, 15 and 45", all, random => [On(Axes, Pole, 15, 30, random), On(Axes, Pole, 45, 30, random)]),
            ("A circle, 15 and 45", all, random => [On(Manifold.Circle, [1, 0], 15, 8, random), On(Manifold.Circle, [1, 0], 45, 8, random)]),
            ("Rotations, 20 and 50", all, random => [Turns(20, 100, random), Turns(50, 100, random)]),
            ("The same, κ 50 and 400", means, random => [Turns(20, 50, random), Turns(50, 400, random)]),
            ("Named blocks, 12 of 8 rows and 25 of 3", all, random => [Sites(12, 8, random), Sites(25, 3, random)]),
            ("Unnamed clumps, 30 of 4 rows and 50 of 3", free, random => [Clumps(30, 4, random), Clumps(50, 3, random)]),
            ("Two exposures, 60 and 120", free, random => [Seen(60, west, random), Seen(120, north, random)]),
        ];
        return Rates(output, cases);
    }

    private static bool Rates(TextWriter output, params (string Name, string[] Claimed, Func<SplitMix, Points[]> Draw)[] cases)
    {
        output.WriteLine($"The share of {Trials} trials that reject at 5%, from {Draws} draws. A test makes no claim where it is in brackets.\n");
        output.WriteLine($"| Samples | {string.Join(" | ", Tests.Select(name => $"`{name}`"))} | `map` |\n|---|---|---|---|---|---|");
        var within = true;
        foreach (var (number, (name, claimed, draw)) in cases.Index())
        {
            var results = Workers.Map(Trials, trial => Compared(draw(new((ulong)((number * Trials) + trial))), trial));
            double Rate(Func<SampleComparison, double> p) => results.Count(result => p(result) <= 0.05) / (double)Trials;
            var rates = Tests.ToDictionary(test => test, test => Rate(result => result.Test(test).PValue));
            string Cell(string test, double rate) => claimed.Contains(test) ? $"{100 * rate:F1}%" : $"({100 * rate:F1}%)";
            var map = Cell("permutation", Rate(result => result.Map.Min(place => place.PValue)));
            output.WriteLine($"| {name} | {string.Join(" | ", Tests.Select(test => Cell(test, rates[test])))} | {map} |");
            within &= claimed.All(test => rates[test] is >= 0.02 and <= 0.09);
        }
        return within;
    }

    private static SampleComparison Compared(Points[] samples, int seed) =>
        SampleComparison
            .OfGroups(samples.Select((points, i) => KeyValuePair.Create($"{i}", points)), new() { Permutations = Draws, Seed = seed })
            .Ok();

    private static Points On(Manifold manifold, double[] mean, int count, double kappa, SplitMix random) =>
        Points.On(manifold, Spans.Generate(count, _ => VectorDraws.Fisher(Factor.Unit(mean), kappa, random))).Ok();

    private static Points Fisher(int count, double kappa, SplitMix random, double[]? mean = null) =>
        On(Manifold.Sphere, mean ?? Pole, count, kappa, random);

    private static Points Turns(int count, double kappa, SplitMix random) =>
        On(Manifold.Rotations, [0.5, 0.5, 0.5, 0.5], count, kappa, random);

    private static Points Nested(int sites, int rows, double between, double inside, SplitMix random) =>
        Points
            .On(
                Manifold.Sphere,
                Spans
                    .Generate(sites, _ => VectorDraws.Fisher(Pole, between, random))
                    .SelectMany(site => Spans.Generate(rows, _ => VectorDraws.Fisher(site, inside, random)))
            )
            .Ok();

    private static Points Sites(int sites, int rows, SplitMix random) =>
        Nested(sites, rows, 30, 100, random).WithBlocks(Enumerable.Range(0, sites * rows).Select(row => row / rows)).Ok();

    private static Points Clumps(int sites, int rows, SplitMix random) => Nested(sites, rows, 6, 50_000, random);

    private static Points Seen(int count, Exposure exposure, SplitMix random)
    {
        var seen = Enumerable
            .Range(0, int.MaxValue)
            .Select(_ => VectorDraws.Fisher(Pole, 5, random))
            .Where(point => random.Uniform() < exposure.At(point));
        return Points.On(Manifold.Sphere, seen.Take(count)).Bind(points => points.Through(exposure)).Ok();
    }

    private sealed class Large : IBenchmark
    {
        public string Name => "compare-large";

        public string Summary => "The same for samples that are dealt into parts.";

        public bool Run(TextWriter output) =>
            Rates(output, ("Directions, 300 and 1,000", Tests, random => [Fisher(300, 30, random), Fisher(1000, 30, random)]));
    }

    private sealed class Speed : IBenchmark
    {
        public string Name => "compare-speed";

        public string Summary => "The installed tool's `compare` of 100,000 points each, against the comets example.";

        public bool Run(TextWriter output)
        {
            using var tool = new InstalledTool();
            var comets = Cost.Median(
                Spans.Generate(3, i => tool.Run("run", Repository.File("pipelines/comets.zonal"), "--no-cache", "--out", $"comets{i}"))
            );
            var compared = tool.Measure(
                """
                let a = simulate vonMisesFisher n=100000 kappa=5 seed=1
                let b = simulate vonMisesFisher n=100000 kappa=5.2 seed=2
                report "Two samples" [(a |> compare with=b)]
                """,
                runs: 3
            );
            output.WriteLine($"Comets: {comets.CpuSeconds:F1} CPU seconds. `compare`: {compared.CpuSeconds:F1}.");
            return compared.CpuSeconds <= 3 * comets.CpuSeconds;
        }
    }
}
