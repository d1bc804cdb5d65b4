using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Dense;

/// <summary>One thread's part of a <see cref="Product"/>: it packs the operands and runs the register-blocked kernel over them.</summary>
internal static class ProductTile<TLanes, TVector>
    where TLanes : ILanes<TVector>
    where TVector : struct
{
    private const int KernelRows = 4;
    private const int KernelVectors = 3;
    private const int Depth = 256;

    /// <summary>How many vectors wide a kernel is. As a type, it costs nothing inside the loop.</summary>
    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    /// <summary>
    /// target += scale * a * diag(weights) * b, where no weights stand for ones.
    /// Elements whose column exceeds their row by more than <paramref name="diagonal"/> may be skipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in Matrix target, double scale, in Matrix a, ReadOnlySpan<double> weights, in Matrix b, int diagonal)
    {
        if (target.Columns == 0 || target.Rows == 0)
        {
            return;
        }
        // Contiguous rows of a are read where they lie.
        var (width, inPlace) = (KernelVectors * TLanes.Count, a.ColumnStride == 1);
        var pooled = ArrayPool<double>.Shared.Rent(Spans.CacheLine + (Depth * (width + (inPlace ? 0 : a.Rows + KernelRows))));
        var packedB = pooled.AsSpan(Spans.ToCacheLine(pooled));
        var packedA = packedB[(width * Depth)..];
        Span<double> block = stackalloc double[KernelRows * width];
        for (var start = 0; start < a.Columns; start += Depth)
        {
            var depth = Math.Min(Depth, a.Columns - start);
            for (var i = 0; !inPlace && i < a.Rows; i += KernelRows)
            {
                Pack(a.Transposed, [], start, depth, i, KernelRows, packedA[(i * depth)..]);
            }
            for (var j = 0; j < b.Columns; j += width)
            {
                var length = Math.Min(width, b.Columns - j);
                var vectors = (length + TLanes.Count - 1) / TLanes.Count;
                Pack(b, weights, start, depth, j, vectors * TLanes.Count, packedB);
                for (var i = Math.Max(0, j - diagonal) / KernelRows * KernelRows; i < a.Rows; i += KernelRows)
                {
                    var height = Math.Min(KernelRows, a.Rows - i);
                    var whole = height == KernelRows && length == vectors * TLanes.Count && target.ColumnStride == 1;
                    ref var from = ref inPlace ? ref a[i, start] : ref packedA[i * depth];
                    ref var to = ref whole ? ref target[i, j] : ref block[0];
                    var shape = new Shape(
                        height,
                        depth,
                        inPlace ? a.RowStride : 1,
                        inPlace ? 1 : KernelRows,
                        whole ? target.RowStride : width
                    );
                    if (!whole)
                    {
                        block.Clear();
                    }
                    switch (vectors)
                    {
                        case 1:
                            Kernel<One>(ref from, ref packedB[0], shape, whole ? scale : 1, ref to);
                            break;
                        case 2:
                            Kernel<Two>(ref from, ref packedB[0], shape, whole ? scale : 1, ref to);
                            break;
                        default:
                            Kernel<Three>(ref from, ref packedB[0], shape, whole ? scale : 1, ref to);
                            break;
                    }
                    for (var r = 0; !whole && r < height; r++)
                    {
                        AddEdge(target, i + r, j, scale, block.Slice(r * width, length));
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(pooled);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddEdge(in Matrix target, int row, int left, double scale, ReadOnlySpan<double> sums)
    {
        if (target.ColumnStride == 1)
        {
            Spans.AddScaled(target.Data.AsSpan(target.Offset + (row * target.RowStride) + left), scale, sums);
            return;
        }
        for (var c = 0; c < sums.Length; c++)
        {
            ref var element = ref target[row, left + c];
            element = Math.FusedMultiplyAdd(scale, sums[c], element);
        }
    }

    // Copies `depth` rows of `width` columns, one row after another, each times its weight and padded with zeros.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(
        in Matrix source,
        ReadOnlySpan<double> weights,
        int top,
        int depth,
        int left,
        int width,
        Span<double> packed
    )
    {
        var present = Math.Min(width, source.Columns - left);
        if (present < width)
        {
            packed[..(depth * width)].Clear();
        }
        ref var from = ref source[top, left];
        ref var to = ref packed[0];
        nint rowStride = source.RowStride,
            columnStride = source.ColumnStride,
            done = 0;
        // A transposed view is read along its memory, four runs at a time.
        for (; columnStride != 1 && weights.IsEmpty && done + 4 <= present; done += 4)
        {
            for (nint k = 0; k < depth; k++)
            {
                ref var run = ref Unsafe.Add(ref from, (done * columnStride) + (k * rowStride));
                ref var line = ref Unsafe.Add(ref to, done + (k * width));
                line = run;
                Unsafe.Add(ref line, 1) = Unsafe.Add(ref run, columnStride);
                Unsafe.Add(ref line, 2) = Unsafe.Add(ref run, 2 * columnStride);
                Unsafe.Add(ref line, 3) = Unsafe.Add(ref run, 3 * columnStride);
            }
        }
        for (var k = 0; done < present && k < depth; k++)
        {
            ref var row = ref Unsafe.Add(ref from, k * rowStride);
            ref var line = ref Unsafe.Add(ref to, k * width);
            var (weight, j) = (weights.IsEmpty ? 1 : weights[top + k], done);
            for (; columnStride == 1 && j + Vector<double>.Count <= present; j += Vector<double>.Count)
            {
                (weight * Vector.LoadUnsafe(ref row, (nuint)j)).StoreUnsafe(ref line, (nuint)j);
            }
            for (; j < present; j++)
            {
                Unsafe.Add(ref line, j) = weight * Unsafe.Add(ref row, j * columnStride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Kernel<TWidth>(ref double a, ref double b, in Shape shape, double scale, ref double target)
        where TWidth : struct, IWidth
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
        // Rows past the last repeat it, so that nothing outside the matrix is read.
        nint second = Math.Min(1, shape.Height - 1) * shape.RowStride,
            third = Math.Min(2, shape.Height - 1) * shape.RowStride,
            fourth = Math.Min(3, shape.Height - 1) * shape.RowStride,
            step = shape.DepthStride,
            along = 0;
        for (var k = shape.Depth; k > 0; k--, along += step)
        {
            ref var column = ref Unsafe.Add(ref a, along);
            TVector b0 = TLanes.Load(ref b, 0),
                b1 = TWidth.Vectors > 1 ? TLanes.Load(ref b, TLanes.Count) : default,
                b2 = TWidth.Vectors > 2 ? TLanes.Load(ref b, 2 * TLanes.Count) : default;
            var x = TLanes.Broadcast(column);
            c00 = TLanes.MultiplyAdd(x, b0, c00);
            c01 = TWidth.Vectors > 1 ? TLanes.MultiplyAdd(x, b1, c01) : c01;
            c02 = TWidth.Vectors > 2 ? TLanes.MultiplyAdd(x, b2, c02) : c02;
            x = TLanes.Broadcast(Unsafe.Add(ref column, second));
            c10 = TLanes.MultiplyAdd(x, b0, c10);
            c11 = TWidth.Vectors > 1 ? TLanes.MultiplyAdd(x, b1, c11) : c11;
            c12 = TWidth.Vectors > 2 ? TLanes.MultiplyAdd(x, b2, c12) : c12;
            x = TLanes.Broadcast(Unsafe.Add(ref column, third));
            c20 = TLanes.MultiplyAdd(x, b0, c20);
            c21 = TWidth.Vectors > 1 ? TLanes.MultiplyAdd(x, b1, c21) : c21;
            c22 = TWidth.Vectors > 2 ? TLanes.MultiplyAdd(x, b2, c22) : c22;
            x = TLanes.Broadcast(Unsafe.Add(ref column, fourth));
            c30 = TLanes.MultiplyAdd(x, b0, c30);
            c31 = TWidth.Vectors > 1 ? TLanes.MultiplyAdd(x, b1, c31) : c31;
            c32 = TWidth.Vectors > 2 ? TLanes.MultiplyAdd(x, b2, c32) : c32;
            b = ref Unsafe.Add(ref b, TWidth.Vectors * TLanes.Count);
        }
        var (factor, stride) = (TLanes.Broadcast(scale), shape.TargetStride);
        AddRow<TWidth>(ref target, factor, c00, c01, c02);
        AddRow<TWidth>(ref Unsafe.Add(ref target, stride), factor, c10, c11, c12);
        AddRow<TWidth>(ref Unsafe.Add(ref target, 2 * stride), factor, c20, c21, c22);
        AddRow<TWidth>(ref Unsafe.Add(ref target, 3 * stride), factor, c30, c31, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TWidth>(ref double row, TVector factor, TVector first, TVector second, TVector third)
        where TWidth : struct, IWidth
    {
        TLanes.Store(TLanes.MultiplyAdd(factor, first, TLanes.Load(ref row, 0)), ref row, 0);
        if (TWidth.Vectors > 1)
        {
            TLanes.Store(TLanes.MultiplyAdd(factor, second, TLanes.Load(ref row, TLanes.Count)), ref row, TLanes.Count);
        }
        if (TWidth.Vectors > 2)
        {
            TLanes.Store(TLanes.MultiplyAdd(factor, third, TLanes.Load(ref row, 2 * TLanes.Count)), ref row, 2 * TLanes.Count);
        }
    }

    private readonly record struct Shape(int Height, int Depth, int RowStride, int DepthStride, int TargetStride);

    private readonly struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : IWidth
    {
        public static int Vectors => 3;
    }
}
