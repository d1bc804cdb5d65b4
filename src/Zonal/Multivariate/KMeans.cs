using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Lloyd's k-means from k-means++ starts. Every start gets a few steps, and the best runs until nothing moves.</summary>
internal static class KMeans
{
    private const int Starts = 12;
    private const int TrialSteps = 8;
    private const int MostSteps = 300;

    /// <summary>Each row's cluster, numbered from 0 by falling size. The rows are centred, and at least count of them differ.</summary>
    public static int[] Of(Matrix rows, int count, int seed)
    {
        var lengths = FeatureRows.SquaredLengths(rows);
        var best = Workers
            .Map(Starts, start => Improved(rows, lengths, Seeded(rows, lengths, count, new(((ulong)seed << 8) + (ulong)start)), TrialSteps))
            .MaxBy(trial => trial.Between);
        var members = Improved(rows, lengths, best.Centres, MostSteps).Members;
        int[] bySize = [.. members.CountBy(member => member).OrderByDescending(pair => pair.Value).Select(pair => pair.Key)];
        return Array.ConvertAll(members, member => Array.IndexOf(bySize, member));
    }

    private static Matrix Seeded(Matrix rows, double[] lengths, int count, SplitMix random)
    {
        var (chosen, gaps) = (new int[count], Spans.Generate(rows.Rows, _ => 1.0));
        for (var k = 0; k < count; k++)
        {
            var (left, pick) = (random.Uniform() * gaps.Sum(), 0);
            while (pick < rows.Rows - 1 && (left -= gaps[pick]) > 0)
            {
                pick++;
            }
            chosen[k] = pick;
            for (var i = 0; i < rows.Rows; i++)
            {
                var gap = Math.Max(0, lengths[i] + lengths[pick] - (2 * Spans.Dot(rows.Row(i), rows.Row(pick))));
                gaps[i] = k == 0 ? gap : Math.Min(gap, gaps[i]);
            }
        }
        return FeatureRows.Take(rows, chosen);
    }

    // The sum of squares between the clusters is largest when that within them is least.
    private static (int[] Members, Matrix Centres, double Between) Improved(Matrix rows, double[] lengths, Matrix centres, int steps)
    {
        int[] members = [], sizes = [];
        for (var step = 0; step < steps; step++)
        {
            var next = Assigned(rows, lengths, centres);
            if (next.AsSpan().SequenceEqual(members))
            {
                break;
            }
            members = next;
            (centres, sizes) = FeatureRows.Means(rows, members, centres.Rows);
        }
        return (members, centres, FeatureRows.SquaredLengths(centres).Zip(sizes, (square, size) => square * size).Sum());
    }

    private static int[] Assigned(Matrix rows, double[] lengths, Matrix centres)
    {
        var (products, squares) = (rows * centres.Transposed, FeatureRows.SquaredLengths(centres));
        var (members, gaps, sizes) = (new int[rows.Rows], new double[rows.Rows], new int[centres.Rows]);
        for (var i = 0; i < rows.Rows; i++)
        {
            gaps[i] = double.PositiveInfinity;
            for (var k = 0; k < squares.Length; k++)
            {
                if (lengths[i] + squares[k] - (2 * products[i, k]) is var gap && gap < gaps[i])
                {
                    (members[i], gaps[i]) = (k, gap);
                }
            }
            sizes[members[i]]++;
        }

        // An empty cluster takes the row that is worst served.
        for (int empty; (empty = Array.IndexOf(sizes, 0)) >= 0;)
        {
            var row = Enumerable.Range(0, rows.Rows).Where(i => sizes[members[i]] > 1).MaxBy(i => gaps[i]);
            sizes[members[row]]--;
            (members[row], sizes[empty]) = (empty, 1);
        }
        return members;
    }
}
