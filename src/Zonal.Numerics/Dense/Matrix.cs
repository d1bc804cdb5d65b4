using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Dense;

/// <summary>A strided view of an array. Slices and transposes share its memory; new matrices are row-major.</summary>
internal readonly record struct Matrix(double[] Data, int Offset, int Rows, int Columns, int RowStride, int ColumnStride)
{
    public Matrix(int rows, int columns)
        : this(new double[checked(rows * columns)], rows, columns) { }

    public Matrix(double[] data, int rows, int columns)
        : this(data, 0, rows, columns, columns, 1) { }

    public Matrix Transposed => new(Data, Offset, Columns, Rows, ColumnStride, RowStride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[Offset + (row * RowStride) + (column * ColumnStride)];
    }

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Rows, b.Columns);
        Product.Add(product, 1, a, b);
        return product;
    }

    public static double[] operator *(Matrix a, double[] vector)
    {
        var product = new double[a.Rows];
        if (a.ColumnStride == 1)
        {
            for (var i = 0; i < a.Rows; i++)
            {
                product[i] = Spans.Dot(a.Row(i), vector);
            }
            return product;
        }
        for (var j = 0; j < a.Columns; j++)
        {
            Spans.AddScaled(product, vector[j], a.Transposed.Row(j));
        }
        return product;
    }

    public static Matrix Of(int rows, int columns, Func<int, int, double> element)
    {
        var matrix = new Matrix(rows, columns);
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
            {
                matrix[i, j] = element(i, j);
            }
        }
        return matrix;
    }

    public static Matrix OfRows(IReadOnlyList<double[]> rows, int columns)
    {
        var matrix = new Matrix(rows.Count, columns);
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(matrix.Row(i));
        }
        return matrix;
    }

    /// <summary>From a way to fill the lower triangle of a matrix of zeros.</summary>
    public static Matrix Symmetric(int size, Action<Matrix> fillLower)
    {
        var matrix = new Matrix(size, size);
        fillLower(matrix);
        matrix.Symmetrise();
        return matrix;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        for (var i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }
        return identity;
    }

    /// <summary>Only for a view whose rows are contiguous.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) =>
        Columns == 0 ? []
        : ColumnStride == 1 || Columns == 1 ? Data.AsSpan(Offset + (row * RowStride), Columns)
        : NotContiguous();

    public Matrix Slice(Range rows, Range columns)
    {
        var (top, height) = rows.GetOffsetAndLength(Rows);
        var (left, width) = columns.GetOffsetAndLength(Columns);
        return new(Data, Offset + (top * RowStride) + (left * ColumnStride), height, width, RowStride, ColumnStride);
    }

    public override string ToString() => $"{Rows} x {Columns}";

    public Matrix Copy()
    {
        var copy = new Matrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public void Clear()
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }
    }

    public void CopyTo(Matrix target)
    {
        for (var i = 0; i < Rows; i++)
        {
            if (ColumnStride == 1 && target.ColumnStride == 1)
            {
                Row(i).CopyTo(target.Row(i));
                continue;
            }
            for (var j = 0; j < Columns; j++)
            {
                target[i, j] = this[i, j];
            }
        }
    }

    public Matrix WithColumns(ReadOnlySpan<int> columns)
    {
        var chosen = new Matrix(Rows, columns.Length);
        for (var i = 0; i < Rows; i++)
        {
            var row = chosen.Row(i);
            var (data, start, stride) = (Data, Offset + (i * RowStride), ColumnStride);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = data[start + (columns[j] * stride)];
            }
        }
        return chosen;
    }

    /// <summary>diag(factors) times this matrix.</summary>
    public Matrix WithRowsScaled(ReadOnlySpan<double> factors)
    {
        var scaled = Copy();
        for (var i = 0; i < Rows; i++)
        {
            Spans.Scale(scaled.Row(i), factors[i]);
        }
        return scaled;
    }

    /// <summary>This matrix times diag(factors).</summary>
    public Matrix WithColumnsScaled(ReadOnlySpan<double> factors)
    {
        var scaled = Copy();
        for (var i = 0; i < Rows; i++)
        {
            Spans.Multiply(scaled.Row(i), factors, scaled.Row(i));
        }
        return scaled;
    }

    /// <summary>Copies the lower triangle over the upper one.</summary>
    public void Symmetrise()
    {
        // A few columns at a time, so that the rows being written stay in the cache.
        const int Strip = 16;
        for (var left = 0; left < Rows; left += Strip)
        {
            for (var i = left; i < Rows; i++)
            {
                for (var j = left; j < Math.Min(i, left + Strip); j++)
                {
                    this[j, i] = this[i, j];
                }
            }
        }
    }

    private static Span<double> NotContiguous() =>
        throw new InvalidOperationException("The rows of a transposed view are not contiguous.");
}
