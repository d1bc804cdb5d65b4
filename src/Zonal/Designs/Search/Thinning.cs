using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Ways to make a design's support small.</summary>
internal static class Thinning
{
    /// <summary>Rows whose dot products are the correlations between the fit's values at the points.</summary>
    public static Matrix Units(Matrix rows, Standing standing)
    {
        var whitened = rows * standing.Whitener.Transposed;
        return whitened.WithRowsScaled(Array.ConvertAll(Objective.Squares(whitened), square => 1 / Math.Sqrt(square)));
    }

    /// <summary>The sites with their best weights, less those that get next to none.</summary>
    public static Support? Reweighed(Objective objective, Direction[] sites)
    {
        if (InteriorWeights.Of(objective, objective.Rows(sites), 1e-8) is not { } weights)
        {
            return null;
        }
        return new Support(sites, weights).Where(i => weights[i] * sites.Length > 1e-4);
    }

    /// <summary>Sites whose fitted values correlate by more than <paramref name="alike"/> become one, at their centre.</summary>
    public static Support Merged(Objective objective, DesignRegion region, Support design, double alike)
    {
        var (sites, weights) = (design.Sites.ToArray(), design.Weights.ToArray());
        if (objective.At(sites, weights) is not { } standing)
        {
            return design;
        }
        var units = Units(objective.Rows(sites), standing);
        int[] order = [.. Enumerable.Range(0, sites.Length).OrderByDescending(i => weights[i])];
        foreach (var (rank, i) in order.Index())
        {
            foreach (var j in order[(rank + 1)..].Where(j => weights[i] > 0 && weights[j] > 0))
            {
                if (Spans.Dot(units.Row(i), units.Row(j)) > alike)
                {
                    var (a, b, u, v) = (sites[i], sites[j], weights[i], weights[j]);
                    var centre = Direction.Along((u * a.X) + (v * b.X), (u * a.Y) + (v * b.Y), (u * a.Z) + (v * b.Z));
                    (sites[i], weights[i], weights[j]) = (region.Confined(centre ?? a) ?? a, u + v, 0);
                }
            }
        }
        return new Support(sites, weights).Where(i => weights[i] > 0);
    }

    /// <summary>
    /// Carathéodory's reduction: the same moments to degree 2d, and so the same information, on at most (2d + 1)² sites.
    /// Each site outside a basis hands its weight to the basis, or takes the place of the member that runs out first.
    /// </summary>
    public static Support Reduced(Objective objective, Support design)
    {
        var weights = design.Weights.ToArray();
        var tableau = Tangents.Harmonics(new(2 * objective.Table.Degree), design.Sites).Transposed.Copy();
        var basis = new int[tableau.Rows];
        for (var row = 0; row < tableau.Rows; row++)
        {
            var column = Enumerable.Range(0, weights.Length).MaxBy(j => Math.Abs(tableau[row, j]));
            basis[row] = Math.Abs(tableau[row, column]) > 1e-9 ? Pivot(tableau, row, column) : -1;
        }
        int[] used = [.. Enumerable.Range(0, basis.Length).Where(row => basis[row] >= 0)];
        foreach (var j in Enumerable.Range(0, weights.Length).Except(basis).OrderBy(j => weights[j]).ToArray())
        {
            var (amount, blocking) = used.Where(row => tableau[row, j] < -1e-11)
                .Select(row => (Amount: -weights[basis[row]] / tableau[row, j], Row: row))
                .Append((Amount: weights[j], Row: -1))
                .Min();
            weights[j] -= amount;
            Array.ForEach(used, row => weights[basis[row]] = Math.Max(0, weights[basis[row]] + (amount * tableau[row, j])));
            if (blocking >= 0)
            {
                weights[basis[blocking]] = 0;
                basis[blocking] = Pivot(tableau, blocking, j);
            }
        }
        return new Support(design.Sites, weights).Where(i => weights[i] > 1e-14);
    }

    private static int Pivot(Matrix tableau, int row, int column)
    {
        Spans.Scale(tableau.Row(row), 1 / tableau[row, column]);
        for (var other = 0; other < tableau.Rows; other++)
        {
            if (other != row)
            {
                Spans.AddScaled(tableau.Row(other), -tableau[other, column], tableau.Row(row));
            }
        }
        return column;
    }
}
