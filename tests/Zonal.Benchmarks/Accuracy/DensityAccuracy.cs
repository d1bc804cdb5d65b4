using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal static class DensityAccuracy
{
    public static bool Run(TextWriter output)
    {
        output.WriteLine("| Density | n | Error / kernel's | Target | Coverage | P(axial) right | With axis=auto |\n|---|---|---|---|---|---|---|");
        var rows = (from size in new[] { (Count: 658, Samples: 32), (Count: 5000, Samples: 8) } from truth in Truth.All select Row(truth, size.Count, size.Samples, output)).ToArray();
        var coverage = rows.Average(row => row.Coverage);
        output.WriteLine($"\nMean coverage {coverage:P1}\n");
        return rows.All(row => row.Met) && coverage is >= 0.9 and <= 0.98;
    }

    private static (bool Met, double Coverage) Row(Truth truth, int count, int samples, TextWriter output)
    {
        const int FreeSamples = 4;
        var density = truth.Density();
        bool IsRight(Fit fit) => fit.Verdict!.Probability > 0.5 == truth.IsSymmetric;
        var trials = Workers.Map(samples, seed =>
        {
            var points = truth.Draw(count, seed);
            var fit = Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial).Ok()).Ok();
            var bands = fit.Surface.On(Truth.Grid);
            return (
                Ours: Truth.SquaredError(bands.Select(band => band.Estimate), density),
                Kernel: Truth.SquaredError(Estimate.KernelDensity(points).Ok().Surface.EstimatesOn(Truth.Grid), density),
                Coverage: Truth.Coverage(bands, density),
                Right: IsRight(fit),
                FreeRight: seed < FreeSamples && IsRight(Estimate.Bayes(Decomposition.Of(points, Symmetry.Axial.AboutAnyAxis()).Ok()).Ok()));
        });
        var (ratio, error) = Truth.Ratio([.. trials.Select(trial => trial.Ours)], [.. trials.Select(trial => trial.Kernel)]);
        var coverage = trials.Average(trial => trial.Coverage);
        output.WriteLine($"| {truth.Name} | {count:N0} | {ratio:F3} ± {error:F3} | {truth.Target} | {coverage:P0} | {trials.Count(trial => trial.Right)} of {samples} | {trials.Count(trial => trial.FreeRight)} of {FreeSamples} |");
        return (ratio - (2 * error) <= truth.Target, coverage);
    }
}
