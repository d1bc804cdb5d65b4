using System.Globalization;
using Zonal.Numerics;

namespace Zonal.Tests;

internal static class Fixtures
{
    /// <summary>The 658 comets with perihelion before 1993 and beyond 0.01 au.</summary>
    public static Points Comets { get; } =
        Points
            .Of(
                from line in File.ReadLines(Repository.File("data/comets.csv")).Skip(1)
                let numbers = line.Split(',')[^6..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                where numbers[0] < 1993 && numbers[1] > 0.01
                select Direction.OrbitNormal(numbers[3], numbers[4])
            )
            .Ok();

    public static Direction Point(this SplitMix random) =>
        Direction.FromVector(random.Normal(), random.Normal(), random.Normal()).Ok();

    /// <summary>By rejection, from a density that is at most 1.</summary>
    public static Direction[] Sample(ulong seed, int count, Func<Direction, double> density)
    {
        var random = new SplitMix(seed);
        return
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(_ => random.Point())
                .Where(point => random.Uniform() < density(point))
                .Take(count),
        ];
    }

    public static Direction[] Probes { get; } = Sample(99, 25, _ => 1);

    public static IEnumerable<double> Numbers(this IEnumerable<Band> bands) =>
        bands.SelectMany(band => new[] { band.Estimate, band.Lower, band.Upper });
}
