using Zonal.Tests;

namespace Zonal.Benchmarks;

/// <summary>How often right models fail their check, and wrong ones pass it.</summary>
internal sealed class ChecksBenchmark : IBenchmark
{
    private const int QuickSamples = 100,
        SlowSamples = 20;

    // The tests have the lower seeds.
    private const int FirstSeed = 1000;

    private const double MostFalseAlarms = 0.05,
        LeastCaught = 0.9;

    public string Name => "checks";

    public string Summary => "How often a fit's check fails, for right models and for wrong ones.";

    public bool Run(TextWriter output)
    {
        output.WriteLine("| Case | Samples | Fail | With the right finding | Median misfit |\n|---|---|---|---|---|");
        var falseAlarms = CheckCases.Right.Average(each => FailingShare(each, output));
        var leastCaught = CheckCases.Wrong.Min(each => FailingShare(each, output));
        output.WriteLine($"\nRight models fail {falseAlarms:P1} on average. Each wrong one fails at least {leastCaught:P0}.");
        return falseAlarms <= MostFalseAlarms && leastCaught >= LeastCaught;
    }

    private static double FailingShare(CheckCase each, TextWriter output)
    {
        ModelCheck[] checks =
        [
            .. Enumerable.Range(FirstSeed, each.IsQuick ? QuickSamples : SlowSamples).Select(seed => each.Run(seed).Check!),
        ];
        var failed = checks.Count(check => check.Fails);
        var named = each.Fault is null
            ? ""
            : $"{checks.Count(check => check.Fails && check.Finding.Contains(each.Fault, StringComparison.Ordinal))}";
        var median = checks.Select(check => check.Misfit).Order().ElementAt(checks.Length / 2);
        output.WriteLine($"| {each.Name} | {checks.Length} | {failed} | {named} | {median:F2} |");
        return (double)failed / checks.Length;
    }
}
