using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Finds rows that look like repeated measurements of one item: a few that are close together and far from all others.</summary>
internal static class NearCopies
{
    private const int MostCopies = 20;

    // The search takes time in proportion to this, and a sample shows whether there are copies.
    private const int MostExamined = 2000;

    // Of the root mean square distance between two rows of one class.
    private const double Closeness = 0.25;

    // The next row is this many times as far. Among independent rows that vary in d ways, the chance is 4 to the power of -d.
    private const double Gap = 4;

    /// <summary>Each row that has a near copy in another fold, with that copy. Every row has a class.</summary>
    public static (int Row, int Copy)[] Across(Matrix rows, string[] names, int[] members, int[] folds)
    {
        var (means, sizes) = FeatureRows.Means(rows, members, members.Max() + 1);
        var within = Enumerable.Range(0, rows.Rows).Sum(i => FeatureRows.SquaredDistance(rows.Row(i), means.Row(members[i])));
        var near = Closeness * Math.Sqrt(2 * within / Math.Max(1, rows.Rows - sizes.Count(size => size > 0)));
        var rounding = 1e-9 * Math.Sqrt(Spans.SumOfSquares(rows.Data) / rows.Rows);
        var count = Math.Min(rows.Rows, MostExamined);
        var examined = Spans.Generate(count, i => (int)((long)i * rows.Rows / count));
        var found = Neighbours.Of(FeatureRows.Take(rows, examined), rows, names, MostCopies + 1);

        IEnumerable<Neighbour> Copies(Neighbour[] others) =>
            others.Take(
                Enumerable
                    .Range(1, others.Length)
                    .LastOrDefault(k =>
                        others[k - 1].Distance <= rounding
                        || (
                            k < others.Length
                            && others[k - 1].Distance <= near
                            && others[k].Distance >= Gap * others[k - 1].Distance
                        )
                    )
            );
        return
        [
            .. examined.SelectMany(
                (row, i) =>
                    Copies([.. found[i].Where(other => other.Target != row)])
                        .Where(copy => folds[copy.Target] != folds[row])
                        .Take(1)
                        .Select(copy => (row, copy.Target))
            ),
        ];
    }
}
