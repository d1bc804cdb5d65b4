using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Rows in clusters.</summary>
/// <param name="Count">Of the clusters.</param>
/// <param name="Members">Each row's cluster, from 0.</param>
/// <param name="Silhouettes">Of each row; 0 for a row alone in its cluster.</param>
/// <param name="Distances">From each row to its cluster's mean.</param>
internal sealed record Partition(int Count, int[] Members, double[] Silhouettes, double[] Distances)
{
    public const int MaxClusters = 200;
    public const int MostTried = 10;

    public double Silhouette { get; } = Silhouettes.Average();

    /// <summary>The k-means partition into the count given, or else one for each count from 2 to <see cref="MostTried"/>.</summary>
    public static Fin<Partition[]> Candidates(Matrix rows, int? count, int seed)
    {
        var centred = FeatureRows.Less(rows, FeatureRows.Mean(rows));
        var distinct = Distinct(rows, count ?? MostTried);
        var most = Math.Min(distinct, rows.Rows - 1);
        return count > distinct ? Error.New($"{count} clusters need as many different shapes, and there {(distinct == 1 ? "is" : "are")} {distinct}")
            : count is null && most < 2 ? Error.New("choosing the number of clusters needs at least 3 shapes, not all the same")
            : Of(centred, [.. (count is { } given ? [given] : Enumerable.Range(2, most - 1)).Select(k => KMeans.Of(centred, k, seed))]);
    }

    /// <summary>Exact silhouettes of several partitions, from one pass over the distances.</summary>
    public static Partition[] Of(Matrix rows, int[][] partitions)
    {
        var clusters = Array.ConvertAll(partitions, members => FeatureRows.Means(rows, members, members.Max() + 1));

        // Rows that are together in every partition are summed once.
        int[][] cells = [.. Enumerable.Range(0, rows.Rows).GroupBy(i => string.Join(',', partitions.Select(members => members[i]))).Select(cell => cell.ToArray())];
        var silhouettes = FeatureRows.ByDistances(
            rows,
            rows,
            (row, squares, _) =>
            {
                squares[row] = 0;
                System.Numerics.Tensors.TensorPrimitives.Max(squares, 0, squares);
                System.Numerics.Tensors.TensorPrimitives.Sqrt(squares, squares);
                var sums = Array.ConvertAll(clusters, each => new double[each.Sizes.Length]);
                foreach (var cell in cells)
                {
                    var sum = 0.0;
                    foreach (var other in cell)
                    {
                        sum += squares[other];
                    }
                    for (var p = 0; p < sums.Length; p++)
                    {
                        sums[p][partitions[p][cell[0]]] += sum;
                    }
                }
                return Spans.Generate(sums.Length, p => Width(sums[p], clusters[p].Sizes, partitions[p][row]));
            }
        );
        return Spans.Generate(
            partitions.Length,
            p => new Partition(
                clusters[p].Sizes.Length,
                partitions[p],
                Array.ConvertAll(silhouettes, row => row[p]),
                Spans.Generate(rows.Rows, i => Math.Sqrt(FeatureRows.SquaredDistance(rows.Row(i), clusters[p].Means.Row(partitions[p][i]))))
            )
        );
    }

    /// <summary>The adjusted Rand index over the rows that have a class: 1 is the same grouping, and 0 is chance.</summary>
    public double Agreement(int[] classes)
    {
        (int First, int Second)[] known = [.. Members.Zip(classes, (member, label) => (member, label)).Where(pair => pair.label >= 0)];
        double Pairs(Func<(int First, int Second), (int, int)> key) => known.CountBy(key).Sum(group => group.Value * (group.Value - 1.0) / 2);
        var (first, second) = (Pairs(pair => (pair.First, 0)), Pairs(pair => (0, pair.Second)));
        var chance = first * second / Pairs(_ => default);
        return (Pairs(pair => pair) - chance) / (((first + second) / 2) - chance);
    }

    private static double Width(double[] sums, int[] sizes, int own)
    {
        var within = sums[own] / (sizes[own] - 1);
        var nearest = Enumerable.Range(0, sums.Length).Where(k => k != own).Min(k => sums[k] / sizes[k]);
        return sizes[own] == 1 || within == nearest ? 0 : (nearest - within) / Math.Max(within, nearest);
    }

    private static int Distinct(Matrix rows, int most)
    {
        var found = new List<int>();
        for (var i = 0; i < rows.Rows && found.Count < most; i++)
        {
            if (found.TrueForAll(other => FeatureRows.SquaredDistance(rows.Row(i), rows.Row(other)) > 1e-24 * Spans.SumOfSquares(rows.Row(i))))
            {
                found.Add(i);
            }
        }
        return found.Count;
    }
}
