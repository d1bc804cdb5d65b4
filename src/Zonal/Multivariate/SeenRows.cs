using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>What a model remembers of its training rows, to tell how far a new row is from the nearest of them.</summary>
/// <param name="Names">Of the rows.</param>
/// <param name="Axes">As many principal axes of the rows as there is room for.</param>
/// <param name="Places">Each row's scores, and then its distance from the span of the axes.</param>
/// <param name="Limit">A row that is further than this from all of them is unusual.</param>
internal sealed record SeenRows(string[] Names, PrincipalAxes Axes, Matrix Places, double Limit)
{
    // Distances are exact while all the axes fit in so many numbers, as for 200 shapes of 768 features. Fewer axes give a lower bound.
    private const int MostNumbers = 200_000;
    private const int FewestAxes = 10;
    private const int MostCalibrating = 1000;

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
        var count = Math.Min(rows.Rows, MostCalibrating);
        var chosen = Spans.Generate(count, i => (int)((long)i * rows.Rows / count));
        var members = blocks ?? Spans.Generate(rows.Rows, i => i);
        var gaps = FeatureRows.ByDistances(
            FeatureRows.Take(places, chosen),
            places,
            (row, squares, _) =>
            {
                var least = double.PositiveInfinity;
                for (var other = 0; other < squares.Length; other++)
                {
                    least = members[other] == members[chosen[row]] ? least : Math.Min(least, squares[other]);
                }
                return Math.Sqrt(Math.Max(0, least));
            }
        );
        return new(names, axes, places, Math.Max(LimitOf(gaps), LeastLimit * Math.Sqrt(axes.Variances.Sum())));
    }

    /// <summary>The distance past which a row is unusual, given those of the usual ones.</summary>
    public static double LimitOf(double[] distances) =>
        Allowance * distances.Order().ElementAt((int)Math.Ceiling(UsualShare * distances.Length) - 1);

    public Neighbour[] Nearest(Matrix rows) =>
        Array.ConvertAll(Neighbours.Of(Placed(Axes, rows), Places, Names, 1), found => found[0]);

    private static Matrix Placed(PrincipalAxes axes, Matrix rows)
    {
        var (scores, rest) = (axes.Scores(rows), FeatureRows.Less(rows, axes.Mean));
        Product.Add(rest, -1, scores, axes.Loadings);
        var squares = FeatureRows.SquaredLengths(rest);
        return Matrix.Of(rows.Rows, axes.Count + 1, (i, j) => j < axes.Count ? scores[i, j] : Math.Sqrt(squares[i]));
    }
}
