using Zonal.Numerics;

namespace Zonal;

/// <summary>Efficient rounding (Pukelsheim and Rieder, 1992): the counts that make the least ratio of count to weight largest.</summary>
internal static class Apportionment
{
    /// <summary>Multiples of this, modulo 1, are spread evenly however many are taken.</summary>
    public const double Golden = 0.6180339887498949;

    /// <summary>Weights are positive. The least counts must fit in the runs; without any, too few runs go to the heaviest.</summary>
    public static int[] Of(double[] weights, int runs, int[]? least = null)
    {
        var total = weights.Sum();
        // No count of the answer is below these, and the rest go one at a time to whichever is furthest behind.
        var spare = Math.Max(0, runs - (least?.Sum() ?? weights.Length));
        var counts = Spans.Generate(weights.Length, i => Math.Max(least?[i] ?? 0, (int)(weights[i] / total * spare)));
        // Ties are scattered, so that equal weights do not put all the extra runs at one end.
        (double, double, double) Need(int i) => (counts[i] / (weights[i] / total), -weights[i], (i + 1) * Golden % 1);
        var queue = new PriorityQueue<int, (double, double, double)>(
            Enumerable.Range(0, counts.Length).Select(i => (i, Need(i)))
        );
        for (var left = runs - counts.Sum(); left > 0; left--)
        {
            var next = queue.Dequeue();
            counts[next]++;
            queue.Enqueue(next, Need(next));
        }
        return counts;
    }
}
