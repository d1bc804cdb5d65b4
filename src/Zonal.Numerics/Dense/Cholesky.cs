using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal.Numerics.Dense;

/// <summary>A positive definite matrix as L L'. Only the lower triangle of <paramref name="Lower"/> means anything.</summary>
internal sealed record Cholesky(Matrix Lower)
{
    private const int Small = 24;

    public double LogDeterminant => 2 * Enumerable.Range(0, Lower.Rows).Sum(i => Math.Log(Lower[i, i]));

    /// <summary>Factors the lower triangle in place; null if the matrix is not positive definite.</summary>
    public static Cholesky? Overwriting(Matrix symmetric) => Factor(symmetric) ? new(symmetric) : null;

    /// <summary>
    /// R with R'R equal to a positive semi-definite matrix, and with as many rows as its rank. The columns are taken in
    /// order; one whose remaining square is below the floor adds no row.
    /// </summary>
    public static (Matrix Root, int[] Pivots) Sequential(Matrix gram, double floor) => Reduce(gram, floor, pivoting: false);

    /// <summary>As <see cref="Sequential"/>, taking the largest remaining column first, which reveals the rank reliably.</summary>
    public static (Matrix Root, int[] Pivots) Pivoted(Matrix gram, double floor) => Reduce(gram, floor, pivoting: true);

    /// <summary>The factor of the pivots' own rows and columns, in the pivots' order.</summary>
    public static Cholesky OfRoot(Matrix root, ReadOnlySpan<int> pivots) =>
        new(root.Slice(..pivots.Length, ..).WithColumns(pivots).Transposed.Copy());

    /// <summary>L⁻¹ vector.</summary>
    public double[] Forward(ReadOnlySpan<double> vector)
    {
        var solved = vector.ToArray();
        Triangular.Forward(Lower, solved);
        return solved;
    }

    /// <summary>(L L')⁻¹ vector.</summary>
    public double[] Solve(ReadOnlySpan<double> vector)
    {
        var solved = Forward(vector);
        Triangular.Backward(Lower, solved);
        return solved;
    }

    // The first columns of a matrix, from the diagonal down, by halving so that nearly all the work is matrix products.
    private static bool Factor(Matrix a)
    {
        if (a.Columns > Small)
        {
            var half = Math.Max(1, a.Columns / (2 * Small)) * Small;
            if (!Factor(a.Slice(.., ..half)))
            {
                return false;
            }
            Product.AddLower(a.Slice(half.., half..), -1, a.Slice(half.., ..half), a.Slice(half..a.Columns, ..half).Transposed);
            return Factor(a.Slice(half.., half..));
        }
        for (var i = 0; i < a.Columns; i++)
        {
            var row = a.Row(i);
            for (var j = 0; j < i; j++)
            {
                row[j] = (row[j] - Spans.Dot(row[..j], a.Row(j))) / a[j, j];
            }
            var square = row[i] - Spans.SumOfSquares(row[..i]);
            if (!(square > 0))
            {
                return false;
            }
            row[i] = Math.Sqrt(square);
        }
        SolveBelow(a);
        return true;
    }

    // Each row below the factored square becomes L⁻¹ times itself. Rows are solved side by side, one in each lane.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveBelow(Matrix a)
    {
        var together = 4 * Vector<double>.Count;
        Span<double> columns = stackalloc double[Small * together];
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(columns);
        for (var top = a.Columns; top < a.Rows; top += together)
        {
            var count = Math.Min(together, a.Rows - top);
            for (var lane = 0; lane < together; lane++)
            {
                var row = a.Row(top + Math.Min(lane, count - 1));
                for (var j = 0; j < row.Length; j++)
                {
                    columns[(j * together) + lane] = row[j];
                }
            }
            for (var j = 0; j < a.Columns; j++)
            {
                var factors = a.Row(j);
                var own = vectors.Slice(4 * j, 4);
                var (x0, x1, x2, x3) = (own[0], own[1], own[2], own[3]);
                for (var k = 0; k < j; k++)
                {
                    var factor = new Vector<double>(-factors[k]);
                    var known = vectors.Slice(4 * k, 4);
                    x0 = Vector.FusedMultiplyAdd(factor, known[0], x0);
                    x1 = Vector.FusedMultiplyAdd(factor, known[1], x1);
                    x2 = Vector.FusedMultiplyAdd(factor, known[2], x2);
                    x3 = Vector.FusedMultiplyAdd(factor, known[3], x3);
                }
                (own[0], own[1], own[2], own[3]) = (x0 / factors[j], x1 / factors[j], x2 / factors[j], x3 / factors[j]);
            }
            for (var lane = 0; lane < count; lane++)
            {
                var row = a.Row(top + lane);
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] = columns[(j * together) + lane];
                }
            }
        }
    }

    // Rows are made a panel at a time, and each finished panel leaves the remainder in one matrix product.
    private static (Matrix, int[]) Reduce(Matrix gram, double floor, bool pivoting)
    {
        const int Panel = 64;
        var size = gram.Rows;
        Matrix remainder = gram.Copy(),
            root = new(size, size);
        var squares = Spans.Generate(size, i => gram[i, i]);
        var pivots = new List<int>();
        for (var (step, settled) = (0, 0); step < size; step++)
        {
            var pivot = pivoting ? Array.IndexOf(squares, squares.Max()) : step;
            if (!(squares[pivot] > floor))
            {
                continue;
            }
            var row = root.Row(pivots.Count);
            for (var j = 0; j < size; j++)
            {
                row[j] = j <= pivot ? remainder[pivot, j] : remainder[j, pivot];
            }
            for (var earlier = settled; earlier < pivots.Count; earlier++)
            {
                Spans.AddScaled(row, -root[earlier, pivot], root.Row(earlier));
            }
            Spans.Scale(row, 1 / Math.Sqrt(squares[pivot]));
            foreach (var done in pivots)
            {
                row[done] = 0;
            }
            for (var j = 0; j < size; j++)
            {
                squares[j] = j == pivot ? 0 : squares[j] - (row[j] * row[j]);
            }
            pivots.Add(pivot);
            if (pivots.Count - settled == Panel)
            {
                var panel = root.Slice(settled..(settled = pivots.Count), ..);
                Product.AddLower(remainder, -1, panel.Transposed, panel);
            }
        }
        return (root.Slice(..pivots.Count, ..), [.. pivots]);
    }
}
