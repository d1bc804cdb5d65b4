using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The principal components of a matrix with one row for each item.</summary>
/// <param name="Mean">Of each feature.</param>
/// <param name="Variances">Of every component that varies, kept or not, largest first; the divisor is n - 1.</param>
/// <param name="Loadings">A unit row for each component kept, with its largest element positive.</param>
internal sealed record PrincipalAxes(double[] Mean, double[] Variances, Matrix Loadings)
{
    public const int MaxRank = 4000;
    public const double DefaultShare = 0.99;
    private const int FewestByDefault = 3;

    public int Count => Loadings.Rows;

    public double[] Shares => Variances.Sum() is var total ? Array.ConvertAll(Variances, variance => variance / total) : [];

    public double[] CumulativeShares => Cumulative(Variances);

    public static Fin<PrincipalAxes> Of(Matrix rows, int? count = null)
    {
        if (rows.Rows < 2)
        {
            return Error.New("principal components need at least 2 shapes");
        }
        if (Math.Min(rows.Rows, rows.Columns) > MaxRank)
        {
            return Error.New($"both the shapes and the features number over {Wording.Grouped(MaxRank)}; lower the degree");
        }
        var mean = FeatureRows.Mean(rows);
        var centred = FeatureRows.Less(rows, mean);
        var isWide = rows.Rows < rows.Columns;
        var eigen = SymmetricEigen.Of(FeatureRows.SmallerGram(centred));

        // Below this, an eigenvalue is the rounding of the solver or of the centring.
        var floor = Math.Max(1e-13 * eigen.Values[^1], 1e-26 * rows.Rows * Spans.SumOfSquares(mean));
        double[] variances =
        [
            .. Enumerable
                .Reverse(eigen.Values)
                .TakeWhile(value => value > floor)
                .Take(rows.Rows - 1)
                .Select(value => value / (rows.Rows - 1)),
        ];
        if (variances.Length == 0)
        {
            return Error.New("the shapes all have the same features, so they have no principal components");
        }
        var enough = Math.Max(FewestByDefault, 1 + Array.FindIndex(Cumulative(variances), share => share >= DefaultShare));
        var leading = Matrix.Of(
            Math.Min(count ?? enough, variances.Length),
            eigen.Values.Length,
            (i, j) => eigen.Vectors[eigen.Values.Length - 1 - i, j]
        );
        var loadings = isWide ? leading * centred : leading;
        return new PrincipalAxes(
            mean,
            variances,
            loadings.WithRowsScaled(Spans.Generate(loadings.Rows, i => Normaliser(loadings.Row(i).ToArray())))
        );
    }

    public Matrix Scores(Matrix rows) => FeatureRows.Less(rows, Mean) * Loadings.Transposed;

    /// <summary>The change in the features for one standard deviation of a component, from 0.</summary>
    public double[] Mode(int component) =>
        Spans.Generate(Mean.Length, j => Math.Sqrt(Variances[component]) * Loadings[component, j]);

    private static double[] Cumulative(double[] variances)
    {
        var (total, sum) = (variances.Sum(), 0.0);
        return Array.ConvertAll(variances, variance => (sum += variance) / total);
    }

    // Of elements equal but for rounding, the first sets the sign.
    private static double Normaliser(double[] axis)
    {
        var largest = axis.Max(Math.Abs);
        return Math.Sign(axis.First(element => Math.Abs(element) >= largest * (1 - 1e-9))) / Math.Sqrt(Spans.SumOfSquares(axis));
    }
}
