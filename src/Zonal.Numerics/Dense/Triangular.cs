namespace Zonal.Numerics.Dense;

/// <summary>Solves with a lower triangular matrix, by halving so that nearly all the work is matrix products.</summary>
internal static class Triangular
{
    private const int Small = 16;

    /// <summary>right becomes lower⁻¹ right. The rows of right are contiguous.</summary>
    public static void Solve(Matrix lower, Matrix right)
    {
        var size = lower.Rows;
        if (size > Small)
        {
            var half = Half(size);
            Solve(lower.Slice(..half, ..half), right.Slice(..half, ..));
            Product.Add(right.Slice(half.., ..), -1, lower.Slice(half.., ..half), right.Slice(..half, ..));
            Solve(lower.Slice(half.., half..), right.Slice(half.., ..));
            return;
        }
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                Spans.AddScaled(right.Row(i), -lower[i, j], right.Row(j));
            }
            Spans.Scale(right.Row(i), 1 / lower[i, i]);
        }
    }

    public static Matrix Inverse(Matrix lower)
    {
        var inverse = Matrix.Identity(lower.Rows);
        Solve(lower, inverse);
        return inverse;
    }

    /// <summary>A split near the middle that leaves whole kernel blocks in the first part.</summary>
    internal static int Half(int size) => size > 96 ? size / 48 * 24 : size / 2;
}
