namespace Zonal.Numerics.Dense;

/// <summary>A positive definite matrix as L L'. Only the lower triangle of <paramref name="Lower"/> means anything.</summary>
internal sealed record Cholesky(Matrix Lower)
{
    private const int Small = 48;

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
        for (var i = 0; i < solved.Length; i++)
        {
            solved[i] = (solved[i] - Spans.Dot(Lower.Row(i)[..i], solved)) / Lower[i, i];
        }
        return solved;
    }

    /// <summary>(L L')⁻¹ vector.</summary>
    public double[] Solve(ReadOnlySpan<double> vector)
    {
        var solved = Forward(vector);
        for (var i = solved.Length - 1; i >= 0; i--)
        {
            solved[i] /= Lower[i, i];
            Spans.AddScaled(solved, -solved[i], Lower.Row(i)[..i]);
        }
        return solved;
    }

    private static bool Factor(Matrix a)
    {
        if (a.Rows > Small)
        {
            var half = Triangular.Half(a.Rows);
            if (!Factor(a.Slice(..half, ..half)))
            {
                return false;
            }
            var below = a.Slice(half.., ..half).Transposed.Copy();
            Triangular.Solve(a.Slice(..half, ..half), below);
            below.Transposed.CopyTo(a.Slice(half.., ..half));
            Product.AddLower(a.Slice(half.., half..), -1, a.Slice(half.., ..half), below);
            return Factor(a.Slice(half.., half..));
        }
        for (var i = 0; i < a.Rows; i++)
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
        return true;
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
