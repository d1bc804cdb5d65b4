using Zonal.Numerics.Dense;

namespace Zonal;

internal readonly record struct Neighbour(int Target, double Distance);

internal static class Neighbours
{
    /// <summary>The nearest targets of each row, nearest first; of equals, the one whose name is first in ordinal order.</summary>
    /// <param name="rows">The items to look up; null to look up each target among the others.</param>
    /// <param name="targets">The items to search.</param>
    /// <param name="names">Of the targets.</param>
    /// <param name="count">The most to find for each row.</param>
    public static Neighbour[][] Of(Matrix? rows, Matrix targets, string[] names, int count)
    {
        var from = rows ?? targets;
        int[] byName = [.. Enumerable.Range(0, names.Length).OrderBy(i => names[i], StringComparer.Ordinal)];
        return FeatureRows.ByDistances<Neighbour[]>(
            from,
            targets,
            (row, squares, error) =>
            {
                // The product's distances only screen: they lose half their digits for near copies.
                var (best, worst) = (new List<(double Square, int Place)>(count + 1), double.PositiveInfinity);
                for (var place = 0; place < byName.Length && worst > 0; place++)
                {
                    var target = byName[place];
                    if (squares[target] - error > worst || (rows is null && target == row))
                    {
                        continue;
                    }
                    var found = (FeatureRows.SquaredDistance(from.Row(row), targets.Row(target)), place);
                    best.Insert(~best.BinarySearch(found), found);
                    if (best.Count >= count)
                    {
                        best.RemoveRange(count, best.Count - count);
                        worst = best[^1].Square;
                    }
                }
                return [.. best.Select(found => new Neighbour(byName[found.Place], Math.Sqrt(found.Square)))];
            }
        );
    }
}
