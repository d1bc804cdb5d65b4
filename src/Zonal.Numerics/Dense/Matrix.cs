namespace Zonal.Numerics.Dense;

/// <summary>A strided view of an array. Slices and transposes share its memory; new matrices are row-major.</summary>
internal readonly record struct Matrix(double[] Data, int Offset, int Rows, int Columns, int RowStride, int ColumnStride)
{
    public Matrix(int rows, int columns)
        : this(new double[checked(rows * columns)], rows, columns) { }

    public Matrix(double[] data, int rows, int columns)
        : this(data, 0, rows, columns, columns, 1) { }

    public Matrix Transposed => new(Data, Offset, Columns, Rows, ColumnStride, RowStride);

    public ref double this[int row, int column] => ref Data[Offset + (row * RowStride) + (column * ColumnStride)];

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

    public static Matrix Identity(int size) => Of(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>Only for a view whose rows are contiguous.</summary>
    public Span<double> Row(int row) =>
        Columns == 0 ? []
        : ColumnStride == 1 || Columns == 1 ? Data.AsSpan(Offset + (row * RowStride), Columns)
        : throw new InvalidOperationException("The rows of a transposed view are not contiguous.");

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
            for (var j = 0; j < columns.Length; j++)
            {
                chosen[i, j] = this[i, columns[j]];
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
            var row = scaled.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] *= factors[j];
            }
        }
        return scaled;
    }

    /// <summary>Copies the lower triangle over the upper one.</summary>
    public void Symmetrise()
    {
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < i; j++)
            {
                this[j, i] = this[i, j];
            }
        }
    }
}
