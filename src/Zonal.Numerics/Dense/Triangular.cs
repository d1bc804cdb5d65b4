using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    /// <summary>vector becomes lower⁻¹ vector. Memory sets the pace, and gives four rows at once faster than one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(Matrix lower, Span<double> vector)
    {
        for (var top = 0; top < vector.Length; top += 4)
        {
            var shared = Shared(top, vector.Length);
            if (shared > 0)
            {
                var known = MemoryMarshal.Cast<double, Vector<double>>(vector[..shared]);
                ReadOnlySpan<Vector<double>> r0 = Vectors(lower, top),
                    r1 = Vectors(lower, top + 1),
                    r2 = Vectors(lower, top + 2),
                    r3 = Vectors(lower, top + 3);
                var (s0, s1, s2, s3) = (Vector<double>.Zero, Vector<double>.Zero, Vector<double>.Zero, Vector<double>.Zero);
                for (var j = 0; j < known.Length; j++)
                {
                    s0 = Vector.FusedMultiplyAdd(r0[j], known[j], s0);
                    s1 = Vector.FusedMultiplyAdd(r1[j], known[j], s1);
                    s2 = Vector.FusedMultiplyAdd(r2[j], known[j], s2);
                    s3 = Vector.FusedMultiplyAdd(r3[j], known[j], s3);
                }
                vector[top] -= Vector.Sum(s0);
                vector[top + 1] -= Vector.Sum(s1);
                vector[top + 2] -= Vector.Sum(s2);
                vector[top + 3] -= Vector.Sum(s3);
            }
            for (var i = top; i < Math.Min(top + 4, vector.Length); i++)
            {
                vector[i] = (vector[i] - Spans.Dot(lower.Row(i)[shared..i], vector[shared..])) / lower[i, i];
            }
        }
    }

    /// <summary>As <see cref="Forward"/>, with the transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(Matrix lower, Span<double> vector)
    {
        for (var top = (vector.Length - 1) / 4 * 4; top >= 0; top -= 4)
        {
            var shared = Shared(top, vector.Length);
            for (var i = Math.Min(top + 4, vector.Length) - 1; i >= top; i--)
            {
                vector[i] /= lower[i, i];
                Spans.AddScaled(vector[shared..], -vector[i], lower.Row(i)[shared..i]);
            }
            if (shared > 0)
            {
                var rest = MemoryMarshal.Cast<double, Vector<double>>(vector[..shared]);
                ReadOnlySpan<Vector<double>> r0 = Vectors(lower, top),
                    r1 = Vectors(lower, top + 1),
                    r2 = Vectors(lower, top + 2),
                    r3 = Vectors(lower, top + 3);
                var (x0, x1, x2, x3) = (vector[top], vector[top + 1], vector[top + 2], vector[top + 3]);
                for (var j = 0; j < rest.Length; j++)
                {
                    rest[j] -= (x0 * r0[j]) + (x1 * r1[j]) + ((x2 * r2[j]) + (x3 * r3[j]));
                }
            }
        }
    }

    public static Matrix Inverse(Matrix lower)
    {
        // A panel of columns is zero above its own diagonal, which spares two thirds of the work.
        const int Panel = 192;
        var inverse = Matrix.Identity(lower.Rows);
        Workers.For(
            (lower.Rows + Panel - 1) / Panel,
            panel =>
            {
                var first = panel * Panel;
                Solve(lower.Slice(first.., first..), inverse.Slice(first.., first..Math.Min(lower.Rows, first + Panel)));
            }
        );
        return inverse;
    }

    // The columns, in whole vectors, that the four rows from the top one all have left of the diagonal; none if there are fewer rows.
    private static int Shared(int top, int size) => top + 4 <= size ? top / Vector<double>.Count * Vector<double>.Count : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(in Matrix matrix, int row) =>
        MemoryMarshal.Cast<double, Vector<double>>(matrix.Row(row));

    /// <summary>A split near the middle that leaves whole kernel blocks in the first part.</summary>
    private static int Half(int size) => size > 96 ? size / 48 * 24 : size / 2;
}
