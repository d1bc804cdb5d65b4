using Zonal.Numerics;

namespace Zonal;

/// <summary>Watson's U² and Kuiper's V: the variance and the range of the gap between the sample's distribution function and the uniform one.</summary>
internal static class CircleTests
{
    private const int Bins = 1 << 16;

    public static ImmutableArray<string> Names => ["watson", "kuiper"];

    public static double[] Statistics(Sighting[] points, double count)
    {
        var (total, below) = (points.Sum(point => point.Weight), 0.0);
        var corners = new List<(double, double)> { (0, 0) };
        foreach (var (share, weight) in points.Select(point => (Share(point.Point[0], point.Point[1]), point.Weight)).Order())
        {
            corners.Add((share, below - share));
            corners.Add((share, (below += weight / total) - share));
        }
        return OfGaps([.. corners, (1, 0)], count);
    }

    /// <summary>In bounded memory, from the distribution function at the edges of fine bins.</summary>
    public static Fin<double[]> Statistics(Points points, double count) =>
        points
            .Sum(
                Bins,
                batch =>
                {
                    var bins = new double[Bins];
                    for (var row = 0; row < batch.Count; row++)
                    {
                        bins[(int)(Bins * Share(batch.X[row], batch.Y[row])) % Bins] += batch.Weight(row);
                    }
                    return bins;
                }
            )
            .Map(total =>
                OfExcess(
                    Array.ConvertAll(total.Sums, weight => (weight / total.Census.TotalWeight) - (1.0 / Bins)),
                    count
                )
            );

    /// <summary>From each of some equal bins' share of the sample, less its share of the circle.</summary>
    public static double[] OfExcess(double[] excess, double count)
    {
        var corners = new (double At, double Gap)[excess.Length + 1];
        for (var i = 0; i < excess.Length; i++)
        {
            corners[i + 1] = ((i + 1.0) / excess.Length, corners[i].Gap + excess[i]);
        }
        return OfGaps(corners, count);
    }

    /// <summary>The limiting laws, with the corrections for the count of Stephens (1970).</summary>
    public static double[] Chances(double[] statistics, double count)
    {
        var (watson, kuiper) = (
            (statistics[0] - (0.1 / count) + (0.1 / count / count)) * (1 + (0.8 / count)),
            Math.Pow(statistics[1] * (1 + (0.155 / Math.Sqrt(count)) + (0.24 / count)), 2)
        );
        static double Series(Func<double, double> term) =>
            Math.Clamp(2 * Enumerable.Range(1, 100).Sum(m => term(m)), WeightedChiSquare.LeastTail, 1);
        return
        [
            watson < 0.002 ? 1 : Series(m => -double.CosPi(m) * Math.Exp(-2 * m * m * Math.PI * Math.PI * watson)),
            kuiper < 0.1 ? 1 : Series(m => ((4 * m * m * kuiper) - 1) * Math.Exp(-2 * m * m * kuiper)),
        ];
    }

    /// <summary>How far round the circle a point lies, from 0 to 1.</summary>
    public static double Share(double cos, double sin) => Direction.Wrapped(double.Atan2Pi(sin, cos) * 180) / 360;

    // The gap is linear between the corners.
    private static double[] OfGaps((double At, double Gap)[] corners, double count)
    {
        double Integral(Func<double, double, double> mean) =>
            corners.Zip(corners.Skip(1), (a, b) => (b.At - a.At) * mean(a.Gap, b.Gap)).Sum();
        return
        [
            count * (Integral((a, b) => ((a * a) + (a * b) + (b * b)) / 3) - Math.Pow(Integral((a, b) => (a + b) / 2), 2)),
            Math.Sqrt(count) * (corners.Max(corner => corner.Gap) - corners.Min(corner => corner.Gap)),
        ];
    }
}
