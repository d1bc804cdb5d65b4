using System.Runtime.InteropServices;
using Zonal.Benchmarks;

var benchmarks = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && !type.IsNested && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .SelectMany(benchmark => benchmark.Parts.Prepend(benchmark))
    .ToImmutableSortedDictionary(benchmark => benchmark.Name, benchmark => benchmark);
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine("Name one or more benchmarks:");
    benchmarks.Values.ToList().ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-25}{benchmark.Summary}"));
    return 2;
}
Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}\n"
);
var withinLimits = Array.ConvertAll(args, name => benchmarks[name].Run(Console.Out));
return withinLimits.Contains(false) ? 1 : 0;
