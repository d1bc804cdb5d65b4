using System.Diagnostics;
using Zonal.Numerics;

namespace Zonal.Benchmarks;

internal sealed class DesignsBenchmark : IBenchmark
{
    public string Name => "designs";

    public string Summary => "Optimal designs at degree 7 with their certificates, and equal-weight designs to degree 20.";

    public bool Run(TextWriter output) => Optimal(output) & EqualWeight(output);

    private static bool Optimal(TextWriter output)
    {
        var random = new SplitMix(1);
        Direction[] uniform = Spans.Generate(
            10_000,
            _ => Direction.Along(random.Normal(), random.Normal(), random.Normal())!.Value
        );
        var scanner = new DesignRegion(Hidden: new(Direction.North.Opposite, 40));
        (string Name, Func<DesignGoal, Fin<Design>> Find)[] cases =
        [
            ("10,000 random candidates", goal => OptimalDesign.On(Points.Of(uniform).Ok(), goal)),
            ("10,000 candidates above 50° S", goal => OptimalDesign.On(Points.Of(scanner.Interior(10_000)).Ok(), goal)),
            ("A hidden cap of 40°", goal => OptimalDesign.In(scanner, goal)),
            ("The band within 45° of the equator", goal => OptimalDesign.In(new(-45, 45), goal)),
            ("A hidden cap of 40°, 100 runs", goal => OptimalDesign.In(scanner, goal with { Runs = 100 })),
        ];
        output.WriteLine("| Where | Criterion | Sites | Certificate | Time |\n|---|---|---|---|---|");
        var within = true;
        foreach (var (name, find) in cases)
        {
            foreach (var criterion in Enum.GetValues<DesignCriterion>())
            {
                var clock = Stopwatch.StartNew();
                var design = find(new(7, criterion)).Ok();
                var certificate = design.Diagnostics.Single(figure => figure.Key == "certificate").Value;
                output.WriteLine(
                    $"| {name} | {criterion} | {design.Sites.Length} | {certificate:F5} | {clock.Elapsed.TotalSeconds:F1} s |"
                );
                within &= certificate >= 0.999 || !design.Runs.IsEmpty;
            }
        }
        return within;
    }

    private static bool EqualWeight(TextWriter output)
    {
        output.WriteLine("\n| Degree | Points | Limit | Distance from the identity | Time |\n|---|---|---|---|---|");
        var within = true;
        foreach (var (degree, points) in Enumerable.Range(1, 20).Select(degree => (degree, (int?)null)).Prepend((7, 360)))
        {
            var clock = Stopwatch.StartNew();
            var design = Designs.Of(DesignKind.EqualWeight, degree, points).Ok();
            var (limit, error) = (
                points ?? (int)((1.1 * EqualWeightSearch.Balanced(degree)) + 4),
                design.Efficiency.IdentityError
            );
            output.WriteLine(
                $"| {degree} | {design.Sites.Length} | {limit} | {error:0.0e0} | {clock.Elapsed.TotalSeconds:F1} s |"
            );
            within &= design.Sites.Length <= limit && error <= 1e-10;
        }
        return within;
    }
}
