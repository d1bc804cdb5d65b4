using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>Arithmetic on a matrix with a row for each item and a column for each feature.</summary>
internal static class FeatureRows
{
    private const int BlockRows = 96;

    public delegate T FromDistances<out T>(int row, Span<double> squares, double error);

    public static double[] Mean(Matrix rows) => Means(rows, new int[rows.Rows], 1).Means.Data;

    /// <summary>Of each group, numbered from 0; an empty group's mean is zero.</summary>
    public static (Matrix Means, int[] Sizes) Means(Matrix rows, int[] groups, int count)
    {
        var (sums, sizes) = (new Matrix(count, rows.Columns), new int[count]);
        for (var i = 0; i < rows.Rows; i++)
        {
            Spans.AddScaled(sums.Row(groups[i]), 1, rows.Row(i));
            sizes[groups[i]]++;
        }
        return (sums.WithRowsScaled(Array.ConvertAll(sizes, size => 1.0 / Math.Max(size, 1))), sizes);
    }

    public static Matrix Less(Matrix rows, double[] origin)
    {
        var moved = rows.Copy();
        for (var i = 0; i < rows.Rows; i++)
        {
            Spans.AddScaled(moved.Row(i), -1, origin);
        }
        return moved;
    }

    public static Matrix Take(Matrix rows, int[] chosen)
    {
        var taken = new Matrix(chosen.Length, rows.Columns);
        for (var i = 0; i < chosen.Length; i++)
        {
            rows.Row(chosen[i]).CopyTo(taken.Row(i));
        }
        return taken;
    }

    /// <summary>XX' with fewer rows than columns, and otherwise X'X. They have the same nonzero eigenvalues.</summary>
    public static Matrix SmallerGram(Matrix rows) =>
        rows.Rows < rows.Columns ? Product.Symmetric(rows, rows.Transposed) : Product.Symmetric(rows.Transposed, rows);

    public static double[] SquaredLengths(Matrix rows) => Spans.Generate(rows.Rows, i => Spans.SumOfSquares(rows.Row(i)));

    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var j = 0; j < a.Length; j++)
        {
            sum += (a[j] - b[j]) * (a[j] - b[j]);
        }
        return sum;
    }

    /// <summary>
    /// A function of each row's squared distances to all the targets, and of a bound on their rounding.
    /// They come from one matrix product for each block of rows, so no thread holds more than a block.
    /// </summary>
    public static T[] ByDistances<T>(Matrix rows, Matrix targets, FromDistances<T> function)
    {
        var origin = Mean(targets);
        var (from, to) = (Less(rows, origin), Less(targets, origin));
        var (fromSquares, toSquares) = (SquaredLengths(from), SquaredLengths(to));
        var (results, longest) = (new T[rows.Rows], toSquares.Max());
        var shares = Workers.Limit;
        Workers.For(
            shares,
            share =>
            {
                var buffer = new Matrix(Math.Min(BlockRows, rows.Rows), targets.Rows);
                for (var top = share * BlockRows; top < rows.Rows; top += shares * BlockRows)
                {
                    var block = buffer.Slice(..Math.Min(BlockRows, rows.Rows - top), ..);
                    for (var i = 0; i < block.Rows; i++)
                    {
                        System.Numerics.Tensors.TensorPrimitives.Add(toSquares, fromSquares[top + i], block.Row(i));
                    }
                    Product.Add(block, -2, from.Slice(top..(top + block.Rows), ..), to.Transposed);
                    for (var i = 0; i < block.Rows; i++)
                    {
                        results[top + i] = function(
                            top + i,
                            block.Row(i),
                            1e-15 * (rows.Columns + 8) * (fromSquares[top + i] + longest)
                        );
                    }
                }
            }
        );
        return results;
    }
}
