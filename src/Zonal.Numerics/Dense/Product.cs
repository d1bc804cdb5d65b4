using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Zonal.Numerics.Dense;

/// <summary>
/// Matrix products by packed panels and a register-blocked kernel (Goto and van de Geijn 2008). Each element is
/// summed in the same order at any vector width and thread count, so the bits are the same.
/// </summary>
internal static class Product
{
    private const int KernelRows = 4;
    private const int KernelVectors = 3;
    private const int Depth = 256;
    private const int TileRows = 192;
    private const int TileColumns = 384;
    private const long WorthThreads = 4_000_000;

    /// <summary>target += scale * a * b.</summary>
    public static void Add(Matrix target, double scale, Matrix a, Matrix b) => Add(target, scale, a, b, lowerOnly: false);

    /// <summary>As <see cref="Add(Matrix, double, Matrix, Matrix)"/> for a symmetric result; the upper triangle is left undefined.</summary>
    public static void AddLower(Matrix target, double scale, Matrix a, Matrix b) => Add(target, scale, a, b, lowerOnly: true);

    /// <summary>a * b, where the result is known to be symmetric.</summary>
    public static Matrix Symmetric(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Rows, b.Columns);
        AddLower(product, 1, a, b);
        product.Symmetrise();
        return product;
    }

    internal static void Add<TLanes, TVector>(Matrix target, double scale, Matrix a, Matrix b, bool lowerOnly)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        if (a.Columns != b.Rows || target.Rows != a.Rows || target.Columns != b.Columns)
        {
            throw new ArgumentException(
                $"Cannot add {a.Rows}x{a.Columns} times {b.Rows}x{b.Columns} to {target.Rows}x{target.Columns}."
            );
        }
        var across = (b.Columns + TileColumns - 1) / TileColumns;
        var tiles = across * ((a.Rows + TileRows - 1) / TileRows);
        void Tile(int tile)
        {
            int top = tile / across * TileRows,
                left = tile % across * TileColumns;
            Range rows = top..Math.Min(top + TileRows, a.Rows),
                columns = left..Math.Min(left + TileColumns, b.Columns);
            if (lowerOnly)
            {
                columns = left..Math.Max(left, Math.Min(columns.End.Value, rows.End.Value));
            }
            var diagonal = lowerOnly ? top - left : TileColumns;
            AddTile<TLanes, TVector>(target.Slice(rows, columns), scale, a.Slice(rows, ..), b.Slice(.., columns), diagonal);
        }

        if ((long)a.Rows * a.Columns * b.Columns >= WorthThreads)
        {
            Workers.For(tiles, Tile);
            return;
        }
        for (var tile = 0; tile < tiles; tile++)
        {
            Tile(tile);
        }
    }

    private static void Add(Matrix target, double scale, Matrix a, Matrix b, bool lowerOnly)
    {
        if (WideLanes.Available)
        {
            Add<WideLanes, Vector512<double>>(target, scale, a, b, lowerOnly);
        }
        else
        {
            Add<PortableLanes, Vector<double>>(target, scale, a, b, lowerOnly);
        }
    }

    // Elements whose column exceeds their row by more than `diagonal` may be skipped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile<TLanes, TVector>(Matrix target, double scale, Matrix a, Matrix b, int diagonal)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        if (target.Columns == 0)
        {
            return;
        }
        var width = KernelVectors * TLanes.Count;
        var packedA = ArrayPool<double>.Shared.Rent(TileRows * Depth);
        var packedB = ArrayPool<double>.Shared.Rent(width * Depth);
        Span<double> block = stackalloc double[KernelRows * width];
        for (var start = 0; start < a.Columns; start += Depth)
        {
            var depth = Math.Min(Depth, a.Columns - start);
            for (var i = 0; i < a.Rows; i += KernelRows)
            {
                Pack(a.Transposed, start, depth, i, KernelRows, packedA.AsSpan(i * depth));
            }
            for (var j = 0; j < b.Columns; j += width)
            {
                Pack(b, start, depth, j, width, packedB);
                for (var i = Math.Max(0, j - diagonal) / KernelRows * KernelRows; i < a.Rows; i += KernelRows)
                {
                    var whole = i + KernelRows <= a.Rows && j + width <= b.Columns && target.ColumnStride == 1;
                    if (whole)
                    {
                        Kernel<TLanes, TVector>(
                            ref packedA[i * depth],
                            ref packedB[0],
                            depth,
                            scale,
                            ref target[i, j],
                            target.RowStride
                        );
                        continue;
                    }
                    int height = Math.Min(KernelRows, a.Rows - i),
                        length = Math.Min(width, b.Columns - j);
                    block.Clear();
                    Kernel<TLanes, TVector>(ref packedA[i * depth], ref packedB[0], depth, 1, ref block[0], width);
                    for (var r = 0; r < height; r++)
                    {
                        for (var c = 0; c < length; c++)
                        {
                            ref var element = ref target[i + r, j + c];
                            element = Math.FusedMultiplyAdd(scale, block[(r * width) + c], element);
                        }
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(packedA);
        ArrayPool<double>.Shared.Return(packedB);
    }

    // Copies `depth` rows of `width` columns, one row after another, padded with zeros.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(Matrix source, int top, int depth, int left, int width, Span<double> packed)
    {
        var present = Math.Min(width, source.Columns - left);
        if (present < width)
        {
            packed[..(depth * width)].Clear();
        }
        ref var from = ref source[top, left];
        ref var to = ref packed[0];
        nint rowStride = source.RowStride,
            columnStride = source.ColumnStride;
        for (nint k = 0; k < depth; k++)
        {
            ref var row = ref Unsafe.Add(ref from, k * rowStride);
            ref var line = ref Unsafe.Add(ref to, k * width);
            nint j = 0;
            for (; columnStride == 1 && j + Vector<double>.Count <= present; j += Vector<double>.Count)
            {
                Vector.LoadUnsafe(ref row, (nuint)j).StoreUnsafe(ref line, (nuint)j);
            }
            for (; j < present; j++)
            {
                Unsafe.Add(ref line, j) = Unsafe.Add(ref row, j * columnStride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Kernel<TLanes, TVector>(
        ref double a,
        ref double b,
        int depth,
        double scale,
        ref double target,
        int stride
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        TVector c00 = default,
            c01 = default,
            c02 = default,
            c10 = default,
            c11 = default,
            c12 = default;
        TVector c20 = default,
            c21 = default,
            c22 = default,
            c30 = default,
            c31 = default,
            c32 = default;
        for (var k = 0; k < depth; k++)
        {
            TVector b0 = TLanes.Load(ref b, 0),
                b1 = TLanes.Load(ref b, TLanes.Count),
                b2 = TLanes.Load(ref b, 2 * TLanes.Count);
            var x = TLanes.Broadcast(a);
            c00 = TLanes.MultiplyAdd(x, b0, c00);
            c01 = TLanes.MultiplyAdd(x, b1, c01);
            c02 = TLanes.MultiplyAdd(x, b2, c02);
            x = TLanes.Broadcast(Unsafe.Add(ref a, 1));
            c10 = TLanes.MultiplyAdd(x, b0, c10);
            c11 = TLanes.MultiplyAdd(x, b1, c11);
            c12 = TLanes.MultiplyAdd(x, b2, c12);
            x = TLanes.Broadcast(Unsafe.Add(ref a, 2));
            c20 = TLanes.MultiplyAdd(x, b0, c20);
            c21 = TLanes.MultiplyAdd(x, b1, c21);
            c22 = TLanes.MultiplyAdd(x, b2, c22);
            x = TLanes.Broadcast(Unsafe.Add(ref a, 3));
            c30 = TLanes.MultiplyAdd(x, b0, c30);
            c31 = TLanes.MultiplyAdd(x, b1, c31);
            c32 = TLanes.MultiplyAdd(x, b2, c32);
            a = ref Unsafe.Add(ref a, KernelRows);
            b = ref Unsafe.Add(ref b, KernelVectors * TLanes.Count);
        }
        var factor = TLanes.Broadcast(scale);
        AddRow<TLanes, TVector>(ref target, factor, c00, c01, c02);
        AddRow<TLanes, TVector>(ref Unsafe.Add(ref target, stride), factor, c10, c11, c12);
        AddRow<TLanes, TVector>(ref Unsafe.Add(ref target, 2 * stride), factor, c20, c21, c22);
        AddRow<TLanes, TVector>(ref Unsafe.Add(ref target, 3 * stride), factor, c30, c31, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TLanes, TVector>(ref double row, TVector factor, TVector first, TVector second, TVector third)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        TLanes.Store(TLanes.MultiplyAdd(factor, first, TLanes.Load(ref row, 0)), ref row, 0);
        TLanes.Store(TLanes.MultiplyAdd(factor, second, TLanes.Load(ref row, TLanes.Count)), ref row, TLanes.Count);
        TLanes.Store(TLanes.MultiplyAdd(factor, third, TLanes.Load(ref row, 2 * TLanes.Count)), ref row, 2 * TLanes.Count);
    }
}
