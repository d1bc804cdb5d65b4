using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Dense;

/// <summary>Eigenvalues in ascending order; row i of <paramref name="Vectors"/> belongs to value i.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    private const double Epsilon = 1.2e-16;

    public static SymmetricEigen Of(Matrix symmetric) => Of(Tridiagonal.Of(symmetric));

    public static SymmetricEigen Of(Tridiagonal reduced) => Of(reduced, reduced.Rotation());

    /// <summary>
    /// Implicit QR with Wilkinson's shift (Golub and Van Loan, §8.3). Every rotation is also applied to the rows of
    /// <paramref name="carried"/>: pass Q' for the eigenvectors, Q'y for y's coordinates, or no columns for values alone.
    /// </summary>
    public static SymmetricEigen Of(Tridiagonal reduced, Matrix carried) => Of(reduced.Diagonal, reduced.Below, carried);

    public static SymmetricEigen Of(double[] diagonal, double[] below, Matrix carried)
    {
        double[] d = [.. diagonal],
            e = [.. below];
        var vectors = carried.Copy();
        var floor = Epsilon * Epsilon * d.Concat(e).Select(Math.Abs).DefaultIfEmpty().Max();
        bool Splits(int i) => !(Math.Abs(e[i]) > (Epsilon * (Math.Abs(d[i]) + Math.Abs(d[i - 1]))) + floor);
        for (var last = d.Length - 1; last > 0;)
        {
            if (Splits(last))
            {
                last--;
                continue;
            }
            var first = last - 1;
            while (first > 0 && !Splits(first))
            {
                first--;
            }
            Sweep(d, e, first, last, vectors);
        }
        var order = Enumerable.Range(0, d.Length).OrderBy(i => d[i]).ToArray();
        return new(
            Array.ConvertAll(order, i => d[i]),
            Matrix.OfRows(Array.ConvertAll(order, i => vectors.Row(i).ToArray()), vectors.Columns)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[] d, double[] e, int first, int last, Matrix vectors)
    {
        var gap = (d[last - 1] - d[last]) / 2;
        var shift = d[last] - (e[last] * e[last] / (gap + Math.CopySign(double.Hypot(gap, e[last]), gap)));
        double x = d[first] - shift,
            bulge = e[first + 1];
        for (var k = first; k < last; k++)
        {
            var radius = Math.Sqrt((x * x) + (bulge * bulge));
            var (cos, sin) = radius == 0 ? (1, 0) : (x / radius, -bulge / radius);
            if (k > first)
            {
                e[k] = radius;
            }
            double upper = d[k],
                lower = d[k + 1],
                between = e[k + 1];
            var moved = sin * ((sin * (upper - lower)) + (2 * cos * between));
            d[k] = upper - moved;
            d[k + 1] = lower + moved;
            x = e[k + 1] = (cos * sin * (upper - lower)) + (((cos * cos) - (sin * sin)) * between);
            if (k + 1 < last)
            {
                bulge = -sin * e[k + 2];
                e[k + 2] *= cos;
            }
            // A single column is the usual load, and a call would cost more than its rotation.
            if (vectors.Columns == 1)
            {
                var column = vectors.Data;
                (column[k], column[k + 1]) = (
                    (cos * column[k]) - (sin * column[k + 1]),
                    (sin * column[k]) + (cos * column[k + 1])
                );
            }
            else
            {
                Spans.Rotate(vectors.Row(k), vectors.Row(k + 1), cos, sin);
            }
        }
    }
}
