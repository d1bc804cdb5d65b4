using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>What a model remembers of its training rows, to tell how far a new row is from the nearest of them.</summary>
/// <param name="Names">Of the rows.</param>
/// <param name="Axes">As many principal axes of the rows as there is room for.</param>
/// <param name="Places">Each row's scores, and then its distance from the span of the axes.</param>
/// <param name="Limits">For each row: a new one is unusual if this is its nearest, and is further from it than this.</param>
internal sealed record SeenRows(string[] Names, PrincipalAxes Axes, Matrix Places, double[] Limits)
{
    // Distances are exact while all the axes fit in so many numbers, as for 200 shapes of 768 features. Fewer axes give a lower bound.
    private const int MostNumbers = 200_000;
    private const int FewestAxes = 10;

    // Some kinds of shape vary more than others, so a row's limit follows the gaps about it. Fewer would make it noisy.
    private const int LocalRows = 10;

    // A twentieth of like rows lie beyond the quantile; the allowance leaves only those that are clearly further out.
    private const double UsualShare = 0.95;
    private const double Allowance = 1.5;

    // Of the root mean square distance from the mean. Rows in tight clumps would otherwise make any small change unusual.
    private const double LeastLimit = 0.25;

    /// <summary>Null if the rows do not vary. Rows of one block, such as the scans of a specimen, are not each other's neighbours.</summary>
    public static SeenRows? Of(Matrix rows, string[] names, int[]? blocks = null)
    {
        if (PrincipalAxes.Of(rows, Math.Max(FewestAxes, MostNumbers / (rows.Rows + rows.Columns))).Fails(out var axes, out _))
        {
            return null;
        }
        var places = Placed(axes, rows);
        var members = blocks ?? Spans.Generate(rows.Rows, i => i);
        var near = FeatureRows.ByDistances(places, places, (row, squares, _) => Closest(squares, members, members[row]));
        var spread = Math.Sqrt(axes.Variances.Sum());

        // The mean distance from a row, and from the rows about it, to their own nearest. The block being judged is left out.
        double Gap(int row, int without) =>
            Math.Max(
                1e-6 * spread,
                near[row]
                    .Select(other => other.Target)
                    .Append(row)
                    .Where(other => members[other] != without)
                    .Average(other => near[other][0].Distance)
            );
        double RelativeDistance(int row) => near[row][0].Distance / Gap(near[row][0].Target, without: members[row]);
        var factor = LimitOf(Spans.Generate(rows.Rows, RelativeDistance));
        return new(names, axes, places, Spans.Generate(rows.Rows, row => Math.Max(factor * Gap(row, -1), LeastLimit * spread)));
    }

    /// <summary>The distance past which a row is unusual, given those of the usual ones.</summary>
    public static double LimitOf(double[] distances) =>
        Allowance * distances.Order().ElementAt((int)Math.Ceiling(UsualShare * distances.Length) - 1);

    public Neighbour[] Nearest(Matrix rows) =>
        Array.ConvertAll(Neighbours.Of(Placed(Axes, rows), Places, Names, 1), found => found[0]);

    public double Novelty(Neighbour nearest) => nearest.Distance / Limits[nearest.Target];

    // The nearest row of each of the nearest other blocks.
    private static Neighbour[] Closest(ReadOnlySpan<double> squares, int[] blocks, int own)
    {
        var (best, worst) = (new List<(double Square, int Row)>(), double.PositiveInfinity);
        for (var row = 0; row < squares.Length; row++)
        {
            if (squares[row] < worst && blocks[row] != own)
            {
                best.Add((squares[row], row));
                best = [.. best.Order().DistinctBy(each => blocks[each.Row]).Take(LocalRows)];
                worst = best.Count == LocalRows ? best[^1].Square : worst;
            }
        }
        return [.. best.Select(each => new Neighbour(each.Row, Math.Sqrt(Math.Max(0, each.Square))))];
    }

    private static Matrix Placed(PrincipalAxes axes, Matrix rows)
    {
        var (scores, rest) = (axes.Scores(rows), FeatureRows.Less(rows, axes.Mean));
        Product.Add(rest, -1, scores, axes.Loadings);
        var squares = FeatureRows.SquaredLengths(rest);
        return Matrix.Of(rows.Rows, axes.Count + 1, (i, j) => j < axes.Count ? scores[i, j] : Math.Sqrt(squares[i]));
    }
}
