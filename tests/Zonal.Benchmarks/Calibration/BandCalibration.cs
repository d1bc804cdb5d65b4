using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

/// <summary>How often the 95% band of the default fit holds the truth, at the places of new observations.</summary>
internal sealed class BandCalibration(string? only) : IBenchmark
{
    public const double LeastCoverage = 0.9,
        MostCoverage = 0.99;

    // No constant of the bands was chosen on these seeds.
    private const ulong FirstSeed = 50_000_000;

    // A row's samples take these sizes in turn.
    private static readonly int[] Sizes = [300, 1000, 3000];

    private static readonly (string Name, Func<IEnumerable<Row>> Rows)[] Groups =
    [
        ("random", RandomRows),
        ("named", NamedRows),
        ("large", LargeRows),
    ];

    public BandCalibration()
        : this(null) { }

    public string Name => only is null ? "calibration/bands" : $"calibration/bands/{only}";

    public string Summary =>
        only is null ? "Coverage of the 95% bands where the data are, on random and named truths." : "Those rows alone.";

    public IEnumerable<IBenchmark> Parts => Groups.Select(group => new BandCalibration(group.Name));

    public bool Run(TextWriter output)
    {
        output.WriteLine("| Truth | Of | Samples | Coverage, % | Missed |\n|---|---|---|---|---|");
        bool[] met =
        [
            .. Groups
                .SelectMany(
                    (group, g) =>
                        only is null || only == group.Name
                            ? group.Rows().Select((row, r) => (Row: row, Number: (100 * g) + r))
                            : []
                )
                .Select(each => Holds(each.Row, FirstSeed + (ulong)(1000 * each.Number), output)),
        ];
        return !met.Contains(false);
    }

    // One sample's errors move together, so a row fails only if it is outside the limits by two standard errors.
    private static bool Holds(Row row, ulong seed, TextWriter output)
    {
        double Coverage(int sample)
        {
            var random = new SplitMix(seed + (ulong)sample);
            var truth = row.Truth(random);
            var points = truth.Draw(row.Size ?? Sizes[sample % Sizes.Length], random);
            var fit = row.Weighed is null
                ? Estimate.Bayes(points)
                : Estimate.Bayes(Decomposition.Of(points, row.Weighed, 2).Ok());
            return truth.Coverage(fit.Ok(), random);
        }
        var coverages = Spans.Generate(row.Samples, Coverage);
        var (mean, error) = (coverages.Mean(), coverages.StandardDeviation() / Math.Sqrt(row.Samples));
        var missed =
            mean + (2 * error) < LeastCoverage ? "too narrow"
            : mean - (2 * error) > MostCoverage ? "too wide"
            : null;
        output.WriteLine(
            $"| {row.Name} | {(row.IsDensity ? "density" : "values")} | {row.Samples} | {100 * mean:F1} ± {100 * error:F1} | {missed} |"
        );
        return missed is null;
    }

    // Each sample has a truth of its own. The sharp ones cost the most, and vary the least.
    private static IEnumerable<Row> RandomRows() =>
        from isDensity in new[] { true, false }
        from place in ManifoldTruth
            .All.Select(truth => (truth.Name, truth.Manifold))
            .Prepend((Name: "sphere", Manifold: Manifold.Sphere))
        from kind in Enum.GetValues<TruthKind>()
        let samples = kind == TruthKind.Sharp ? (isDensity ? 3 : 6) : (isDensity ? 12 : 18)
        select new Row(
            $"{place.Name}, {kind.ToString().ToLowerInvariant()}",
            isDensity,
            samples,
            random => BandTruth.Random(place.Manifold, kind, isDensity, random)
        );

    private static IEnumerable<Row> NamedRows()
    {
        // A band with two or three degrees of freedom covers all or little, so the densities on the sphere need more samples.
        const int Samples = 12,
            OnSphere = 48;
        var onSphere =
            from isDensity in new[] { true, false }
            from truth in Truth.All
            let function = isDensity ? truth.Shape : truth.Signal()
            let known = Known(Manifold.Sphere, isDensity, point => function(new(point[0], point[1], point[2])))
            select new Row(truth.Name, isDensity, isDensity ? OnSphere : Samples, _ => known) { Weighed = Symmetry.Axial };
        var elsewhere =
            from isDensity in new[] { true, false }
            from truth in ManifoldTruth.All
            let planted = Known(truth.Manifold, isDensity, truth.Problem(isDensity, isBroken: false).Target)
            let broken = Known(truth.Manifold, isDensity, truth.Problem(isDensity, isBroken: true).Target)
            select new Row(
                $"{truth.Name}, planted or broken",
                isDensity,
                Samples,
                random => random.Uniform() < 0.5 ? planted : broken
            )
            {
                Weighed = truth.Symmetry,
            };
        return onSphere.Concat(elsewhere);
    }

    // With many rows the sampling error is small, and any bias shows.
    private static IEnumerable<Row> LargeRows()
    {
        const int Size = 100_000;
        (string Name, Manifold Manifold, TruthKind Kind, bool IsDensity)[] cases =
        [
            ("sphere, creased", Manifold.Sphere, TruthKind.Creased, true),
            ("sphere, creased", Manifold.Sphere, TruthKind.Creased, false),
            ("torus, sharp", Manifold.Circle.Times(Manifold.Circle), TruthKind.Sharp, true),
            ("rotations, sharp", Manifold.Rotations, TruthKind.Sharp, true),
        ];
        return cases.Select(each => new Row(
            $"{each.Name}, n = {Size:N0}",
            each.IsDensity,
            3,
            random => BandTruth.Random(each.Manifold, each.Kind, each.IsDensity, random)
        )
        {
            Size = Size,
        });
    }

    private static BandTruth Known(Manifold manifold, bool isDensity, Func<double[], double> function) =>
        isDensity ? BandTruth.Density(manifold, function) : BandTruth.Values(manifold, function);

    private sealed record Row(string Name, bool IsDensity, int Samples, Func<SplitMix, BandTruth> Truth)
    {
        public Symmetry? Weighed { get; init; }

        public int? Size { get; init; }
    }
}
