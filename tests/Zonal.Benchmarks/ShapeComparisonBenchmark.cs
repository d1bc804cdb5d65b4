using Zonal.Data;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class ShapeComparisonBenchmark : IBenchmark
{
    private const int Runs = 400;
    private const int BumpRuns = 40;
    private const int Count = 40;
    private const int Population = 1000;
    private const int Degree = 8;
    private const double Bump = 0.05;

    public string Name => "shape-comparison";

    public string Summary => "How often `compare` rejects when nothing differs, and where it finds a planted bump.";

    public bool Run(TextWriter output)
    {
        var (usual, varied, bumpy) = (Pool(1, 0, 1), Pool(2, 0, 2), Pool(3, Bump, 1));
        static Column Groups(Func<int, int> group) => Column.Of("by", Enumerable.Range(0, Count).Select(i => $"g{group(i)}"));
        static Column Blocks(int size) => Column.Of("block", Enumerable.Range(0, Count).Select(i => i / size));
        static Column Noisy(string name, SplitMix random, Func<int, double> value) =>
            Column.Of(name, Enumerable.Range(0, Count).Select(i => value(i) + random.Normal()));

        // Age lengthens the bodies, and differs between the groups.
        ShapeComparison Confounded(SplitMix random)
        {
            var age = Noisy("age", random, i => i % 2);
            var shapes = Drawn(usual, random).Select((item, i) => Added(item, 6, 0.02 * age.Values.As<double>()[i]));
            return Compared(shapes, new() { Covariates = ["age"] }, random, Groups(i => i % 2), age);
        }
        ShapeComparison Rescanned(SplitMix random)
        {
            var specimens = Drawn(usual, random);
            var scans = Enumerable.Range(0, Count).Select(i => Added(specimens[i / 2], 5, 0.001 * random.Normal()));
            return Compared(scans, new() { Block = "block" }, random, Groups(i => i / 2 % 2), Blocks(2));
        }
        (string Design, Func<SplitMix, ShapeComparison> Test)[] nulls =
        [
            ("Two groups", random => Compared(Drawn(usual, random), new(), random, Groups(i => i % 2))),
            ("Four groups", random => Compared(Drawn(usual, random), new(), random, Groups(i => i % 4))),
            ("A number", random => Compared(Drawn(usual, random), new(), random, Noisy("by", random, _ => 0))),
            ("A covariate that differs between the groups", Confounded),
            ("Two scans of each specimen", Rescanned),
            ("Pairs", random => Compared(Drawn(usual, random), new() { Block = "block" }, random, Groups(i => i % 2), Blocks(2))),
            (
                "12 that vary twice as much as 28",
                random =>
                    Compared(
                        [.. Drawn(varied, random)[..12], .. Drawn(usual, random)[12..]],
                        new(),
                        random,
                        Groups(i => i < 12 ? 0 : 1)
                    )
            ),
        ];
        output.WriteLine("| No difference | `shape` rejects | `surface_maximum` rejects |\n|---|---|---|");
        var isCalibrated = true;
        foreach (var (index, (design, test)) in nulls.Index())
        {
            var found = Repeated(Runs, index, test, result => new[] { result.PValue, result.Map!.Tests[result.Map.Peak].PValue });
            var rates = Spans.Generate(2, k => found.Count(each => each[k] <= 0.05) / (double)Runs);
            output.WriteLine(FormattableString.Invariant($"| {design} | {100 * rates[0]:F1}% | {100 * rates[1]:F1}% |"));
            isCalibrated &= rates.All(rate => rate is >= 0.02 and <= 0.09);
        }

        var misses = Repeated(
            BumpRuns,
            nulls.Length,
            random =>
                Compared([.. Drawn(usual, random)[..20], .. Drawn(bumpy, random)[20..]], new(), random, Groups(i => i / 20)),
            result =>
                result.Map!.IsSignificant(result.Map.Peak)
                    ? 180 * double.AcosPi(Vec3.At(result.Map.Mesh.Coordinates, result.Map.Peak).Unit.Dot(Bodies.BumpAt))
                    : 180
        );
        output.WriteLine(
            FormattableString.Invariant(
                $"\nA bump of {Bump} radii, in {BumpRuns} runs: the significant peak is at most {misses.Max():F1}° from its centre."
            )
        );
        return isCalibrated && misses.Max() < 0.25 * 180 / Math.PI;
    }

    private static T[] Repeated<T>(int runs, int design, Func<SplitMix, ShapeComparison> test, Func<ShapeComparison, T> figure) =>
        Workers.Map(runs, run => figure(test(new(SplitMix.Scramble((ulong)((design * 100_000) + run + 1))))));

    private static Descriptor[] Pool(ulong seed, double bump, double spread)
    {
        var random = new SplitMix(seed);
        var meshes = Enumerable
            .Range(0, Population)
            .Select(i => ($"{i}", Bodies.Individual(random, bump, spread, resolution: 8)));
        return [.. ShapeAnalysis.Archive(meshes).Bind(shapes => shapes.Harmonics(Degree)).Ok().Items];
    }

    private static Descriptor[] Drawn(Descriptor[] pool, SplitMix random) => [.. pool.OrderBy(_ => random.Uniform()).Take(Count)];

    private static Descriptor Added(Descriptor item, int coefficient, double amount) =>
        item with
        {
            Radius = new([.. item.Radius!.Values.Select((value, k) => k == coefficient ? value + amount : value)]),
        };

    // The bodies are made in one pose.
    private static ShapeComparison Compared(
        IEnumerable<Descriptor> shapes,
        CompareOptions options,
        SplitMix random,
        params Column[] labels
    )
    {
        var source = new Shapes([])
        {
            IsPosed = true,
            Labels = Table.Of([Column.Of("shape", Enumerable.Range(0, Count).Select(i => $"{i}")), .. labels]),
        };
        return new Descriptors(source, [.. shapes.Select((item, i) => item with { Name = $"{i}" })], [])
            .Compare("by", options with { Permutations = 99, Seed = (int)(random.Uniform() * int.MaxValue) })
            .Ok();
    }
}
