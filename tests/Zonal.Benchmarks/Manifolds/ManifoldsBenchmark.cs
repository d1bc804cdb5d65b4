using MathNet.Numerics.Statistics;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class ManifoldsBenchmark(ImmutableArray<ManifoldTruth> truths) : IBenchmark
{
    private const int Probes = 1500;

    // Evenly spaced in their logs, so that the least-squares slope is that between the ends.
    private static readonly int[] Sizes = [250, 1000, 4000];

    public ManifoldsBenchmark()
        : this(ManifoldTruth.All) { }

    public string Name => truths is [var only] ? $"manifolds/{only.Name}" : "manifolds";

    public string Summary =>
        truths.Length == 1
            ? "That manifold alone."
            : "Error against n and against the kernel, and symmetries found, off the sphere.";

    public IEnumerable<IBenchmark> Parts => truths.Select(truth => new ManifoldsBenchmark([truth]));

    public bool Run(TextWriter output)
    {
        output.WriteLine(
            $"| Manifold | Of | Error at n = {string.Join(", ", Sizes)} | Slope | Minimax | Error / kernel's at each n | Coverage "
                + "| Planted: error / kernel's | Least P(planted) | Greatest P(broken) at each n | CPU s at each n | Missed |\n|---|---|---|---|---|---|---|---|---|---|---|---|"
        );
        bool[] met =
        [
            .. truths.SelectMany(truth => new[] { Row(truth, isDensity: true, output), Row(truth, isDensity: false, output) }),
        ];
        return !met.Contains(false);
    }

    private static bool Row(ManifoldTruth truth, bool isDensity, TextWriter output)
    {
        var (broken, planted) = (
            Trials(truth, isDensity, isBroken: true, Sizes),
            Trials(truth, isDensity, isBroken: false, Sizes[1..2])[0]
        );
        var (fall, fallError) = Truth.Ratio(Errors(broken[^1]), Errors(broken[0]));
        var span = Math.Log((double)Sizes[^1] / Sizes[0]);
        var (slope, slopeError) = (Math.Log(fall) / span, fallError / fall / span);
        var (found, kept) = (planted.Min(trial => trial.Probability), broken[1].Max(trial => trial.Probability));
        var coverage = broken.Append(planted).SelectMany(trials => trials).Average(trial => trial.Coverage);
        (string Name, bool Holds)[] checks =
        [
            ("slope", slope - (2 * slopeError) <= truth.MinimaxSlope),
            ("kernel", broken.Append(planted).Select(OverKernel).All(each => each.Ratio - (2 * each.Error) <= 1)),
            ("planted", found > 0.5),
            ("broken", kept < 0.5),
            ("coverage", coverage is >= BandCalibration.LeastCoverage and <= BandCalibration.MostCoverage),
        ];
        string BySize(Func<Trial[], string> figure) => string.Join(", ", broken.Select(figure));
        output.WriteLine(
            $"| {truth.Name} | {(isDensity ? "density" : "values")} | {BySize(trials => $"{Errors(trials).Mean():G2}")} "
                + $"| {slope:F2} ± {slopeError:F2} | {truth.MinimaxSlope:F2} | {BySize(trials => $"{OverKernel(trials).Ratio:F2}")} "
                + $"| {coverage:P0} | {OverKernel(planted).Ratio:F2} "
                + $"| {found:F2} | {BySize(trials => $"{trials.Max(trial => trial.Probability):F2}")} | {BySize(trials => $"{trials.Average(trial => trial.Seconds):F1}")} "
                + $"| {string.Join(", ", checks.Where(check => !check.Holds).Select(check => check.Name))} |"
        );
        return checks.All(check => check.Holds);
    }

    // sizes x samples
    private static Trial[][] Trials(ManifoldTruth truth, bool isDensity, bool isBroken, int[] sizes)
    {
        var (draw, target) = truth.Problem(isDensity, isBroken);
        double[][] probes = [.. truth.Uniform(new(2)).Take(Probes)];
        var (columns, expected) = (
            PointBatch.Columns(probes, truth.Manifold.Width),
            Array.ConvertAll(probes, probe => target(probe))
        );
        double Error(IEnumerable<double> estimates) => estimates.Select((each, i) => Math.Pow(each - expected[i], 2)).Average();
        // The probes are uniform, as the sites of values are. A density's count as much as it puts there.
        var weights = Array.ConvertAll(expected, value => isDensity ? value : 1);
        Trial Run(Points points)
        {
            var start = Environment.CpuUsage.TotalTime;
            var fit = Estimate.Bayes(Decomposition.Of(points, truth.Symmetry, 2).Ok()).Ok();
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            var bands = fit.At(probes).Ok();
            return new(
                Error(bands.Select(band => band.Estimate)),
                Error(Estimate.KernelDensity(points).Ok().Surface.Estimates(columns)),
                weights.Where((_, i) => bands[i].Lower <= expected[i] && expected[i] <= bands[i].Upper).Sum() / weights.Sum(),
                fit.Verdict!.Probability,
                seconds
            );
        }
        return Array.ConvertAll(sizes, size => Spans.Generate(truth.Samples, sample => Run(draw(size, size + sample))));
    }

    private static double[] Errors(Trial[] trials) => Array.ConvertAll(trials, trial => trial.Error);

    private static (double Ratio, double Error) OverKernel(Trial[] trials) =>
        Truth.Ratio(Errors(trials), Array.ConvertAll(trials, trial => trial.KernelError));

    private sealed record Trial(double Error, double KernelError, double Coverage, double Probability, double Seconds);
}
