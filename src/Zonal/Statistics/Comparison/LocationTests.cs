using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The tests of a common mean and of a common spread, and the angles between the means.</summary>
internal sealed record LocationTests(
    ImmutableArray<ComparedSample> Samples,
    ImmutableArray<ComparisonTest> Tests,
    ImmutableArray<MeanSeparation> Pairs,
    string? Obstacle
)
{
    private const int PartsUse = 0,
        MeanUse = 1,
        SpreadUse = 2;

    public static Fin<LocationTests> Of(ImmutableArray<PreparedSample> samples, SampleComparisonOptions options)
    {
        var manifold = samples[0].Points.Manifold;
        var equivalents = new Equivalents(manifold);
        PreparedSample[] centred = [.. samples.Where(sample => sample.Mean.Length > 0)];
        var origin = centred.MaxBy(sample => sample.Description.N)?.Mean ?? [];
        return Outcomes
            .Each(
                centred.Length,
                i =>
                    MeanInfluence.Of(
                        centred[i],
                        equivalents.Nearest(centred[i].Mean, origin),
                        SampleComparison.Stream(options.Seed, PartsUse, i)
                    )
            )
            .Map(influences => Of(samples, [.. influences], origin, options));
    }

    private static LocationTests Of(
        ImmutableArray<PreparedSample> samples,
        MeanInfluence[] influences,
        double[] origin,
        SampleComparisonOptions options
    )
    {
        var manifold = samples[0].Points.Manifold;
        var own = samples.Select(sample => Array.Find(influences, each => ReferenceEquals(each.Sample, sample))).ToArray();
        string[] Names(Func<int, bool> holds) =>
            [.. Enumerable.Range(0, samples.Length).Where(holds).Select(i => samples[i].Name)];
        var (vague, few) = (Names(i => own[i] is not { IsClear: true }), Names(i => samples[i].Units < manifold.Dimension + 2));
        var obstacle =
            vague.Length > 0 ? $"there is no clear mean in {Wording.Listed(vague)}"
            : few.Length > 0 ? $"there are fewer than {manifold.Dimension + 2} independent observations in {Wording.Listed(few)}"
            : null;
        var means = obstacle is null ? OfMeans(influences, origin, options) : null;
        var spreads = obstacle is null ? OfSpreads(influences, options) : null;
        static ComparisonTest Result(string name, WaldBootstrap? test) =>
            new(name, test?.Statistic ?? double.NaN, test?.PValue ?? double.NaN);
        ComparisonTest[] classical =
            manifold.Factors.Length > 1 ? []
            : vague.Length > 0 ? [Result(SampleComparison.WatsonName, null)]
            : [Watson(influences)];
        return new(
            [.. samples.Select((sample, i) => Summary(sample, own[i]))],
            [.. classical, Result(SampleComparison.MeanName, means), Result(SampleComparison.SpreadName, spreads)],
            [
                .. from i in Enumerable.Range(0, samples.Length)
                from j in Enumerable.Range(i + 1, samples.Length - i - 1)
                select MeanAngles.Between(samples[i].Name, own[i], samples[j].Name, own[j], samples.Length == 2 ? means : null),
            ],
            obstacle
        );
    }

    private static ComparedSample Summary(PreparedSample sample, MeanInfluence? influence) =>
        new(
            sample.Name,
            sample.Description.Census.Count,
            sample.Description.N,
            [.. sample.Mean],
            Math.Sqrt((influence?.Dispersion ?? double.NaN) * Bessel(sample)) * SampleComparison.AngleUnit(sample.Points.Manifold)
        )
        {
            Clumping = sample.Description.Clumping,
            Census = sample.Description.Census,
        };

    // Points lie nearer their own mean than the true one.
    private static double Bessel(PreparedSample sample) => sample.Description.N / Math.Max(sample.Description.N - 1, 1e-9);

    private static WaldBootstrap OfMeans(MeanInfluence[] influences, double[] origin, SampleComparisonOptions options)
    {
        var frames = Array.ConvertAll(influences, each => TangentFrame.Of(each.Sample.Points.Manifold, origin, each.Mean));
        return WaldBootstrap.Of(
            Spans.Generate(influences.Length, i => (influences[i].In(frames[i]), influences[i].Sample)),
            (i, estimate) => estimate with { Value = Spans.Added(frames[i].Offset, estimate.Value) },
            options.Permutations,
            draw => SampleComparison.Stream(options.Seed, MeanUse, draw)
        );
    }

    // On the scale of logarithms, where the error of a dispersion hardly depends on its size.
    private static WaldBootstrap OfSpreads(MeanInfluence[] influences, SampleComparisonOptions options)
    {
        const double Rounding = 1e-24;
        VectorEstimate Logarithm(int i, VectorEstimate estimate)
        {
            var dispersion = estimate.Value[0] + Rounding;
            return new(
                [Math.Log(Rounding + (estimate.Value[0] * Bessel(influences[i].Sample)))],
                new([estimate.Covariance[0, 0] / (dispersion * dispersion)], 1, 1)
            );
        }
        return WaldBootstrap.Of(
            Array.ConvertAll(influences, each => (each.Squares, each.Sample)),
            Logarithm,
            options.Permutations,
            draw => SampleComparison.Stream(options.Seed, SpreadUse, draw)
        );
    }

    // Watson (1956): the dispersion between the means over that within the samples, as ΣR - R over N - ΣR. For axes and rotations,
    // the largest eigenvalues of the scatter matrices stand for the resultants (Mardia and Jupp 2000, chapter 10).
    private static ComparisonTest Watson(MeanInfluence[] influences)
    {
        var factor = influences[0].Sample.Points.Manifold.Factors[0];
        var counts = Array.ConvertAll(influences, each => each.Sample.Description.N);
        double Total(Func<Scatter, double> moment) => influences.Select((each, i) => counts[i] * moment(each.Scatter)).Sum();
        var isAxis = Equivalents.HasNoSign(factor);
        var pooled = isAxis
            ? SymmetricEigen.Of(Matrix.Of(factor.Width, factor.Width, (i, j) => Total(each => each.MeanProduct(i, j)))).Values[^1]
            : Math.Sqrt(Spans.SumOfSquares(Spans.Generate(factor.Width, i => Total(each => each.Means[i]))));
        var perDispersion = isAxis ? Math.Pow(Separations.Radius(factor), -2) : 0.5;
        var within = influences.Select((each, i) => counts[i] * each.Dispersion * perDispersion).Sum();
        var (groups, spare) = (influences.Length - 1, counts.Sum() - influences.Length);
        // Points that differ only by rounding have no spread to judge by.
        if (spare <= 0 || within < 1e-14 * counts.Sum())
        {
            return new(SampleComparison.WatsonName, double.NaN, double.NaN);
        }
        var ratio = Math.Max(0, counts.Sum() - within - pooled) / groups / (within / spare);
        return new(
            SampleComparison.WatsonName,
            ratio,
            MeanAngles.TailOfF(ratio, factor.Dimension * groups, factor.Dimension * spare)
        );
    }
}
