namespace Zonal.Numerics.Dense;

/// <summary>Householder QR.</summary>
internal static class Qr
{
    /// <summary>Q' a, where Q makes the first <paramref name="columns"/> columns upper triangular.</summary>
    public static Matrix Triangularise(Matrix a, int columns)
    {
        var transposed = a.Transposed.Copy();
        for (var j = 0; j < Math.Min(columns, a.Rows); j++)
        {
            var u = transposed.Row(j)[j..];
            var diagonal = Householder.Make(u, 0);
            for (var other = j + 1; other < a.Columns; other++)
            {
                Householder.Apply(u, transposed.Row(other)[j..]);
            }
            u.Clear();
            u[0] = diagonal;
        }
        return transposed.Transposed.Copy();
    }

    /// <summary>
    /// What remains of <paramref name="values"/>' sum of squares after each column in turn joins a least-squares fit,
    /// and the rank so far. A column that the earlier ones already span changes neither.
    /// </summary>
    public static (double Residual, int Rank)[] NestedFits(Matrix design, double[] values)
    {
        var columns = design.Transposed.Copy();
        var residual = (double[])values.Clone();
        var fits = new (double, int)[columns.Rows];
        var negligible = 1e-20 * Spans.SumOfSquares(columns.Data) / Math.Max(1, columns.Rows);
        var rank = 0;
        for (var j = 0; j < columns.Rows; j++)
        {
            var u = columns.Row(j)[rank..];
            if (Spans.SumOfSquares(u) > negligible)
            {
                Householder.Make(u, 0);
                for (var other = j + 1; other < columns.Rows; other++)
                {
                    Householder.Apply(u, columns.Row(other)[rank..]);
                }
                Householder.Apply(u, residual.AsSpan(rank));
                rank++;
            }
            fits[j] = (Spans.SumOfSquares(residual.AsSpan(rank)), rank);
        }
        return fits;
    }
}
