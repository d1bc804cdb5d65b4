using System.Numerics;
using System.Runtime.Intrinsics;

namespace Zonal.Numerics.Dense;

/// <summary>
/// Matrix products by packed panels and a register-blocked kernel (Goto and van de Geijn 2008). Each element is
/// summed in the same order at any vector width and thread count, so the bits are the same.
/// </summary>
internal static class Product
{
    private const int TileRows = 192;
    private const int TileColumns = 384;
    private const long WorthThreads = 4_000_000;

    /// <summary>target += scale * a * b.</summary>
    public static void Add(Matrix target, double scale, Matrix a, Matrix b) => Add(target, scale, a, b, lowerOnly: false);

    /// <summary>As <see cref="Add(Matrix, double, Matrix, Matrix)"/> for a symmetric result; the upper triangle is left undefined.</summary>
    public static void AddLower(Matrix target, double scale, Matrix a, Matrix b) => Add(target, scale, a, b, lowerOnly: true);

    /// <summary>a * b, where the result is known to be symmetric.</summary>
    public static Matrix Symmetric(Matrix a, Matrix b) => Matrix.Symmetric(a.Rows, product => AddLower(product, 1, a, b));

    /// <summary>target += a * diag(weights) * b, on this thread: for many small products. No weights stand for ones.</summary>
    public static void AddWeighted(in Matrix target, in Matrix a, ReadOnlySpan<double> weights, in Matrix b)
    {
        if (WideLanes.Available)
        {
            ProductTile<WideLanes, Vector512<double>>.Add(target, 1, a, weights, b, b.Columns);
        }
        else
        {
            ProductTile<PortableLanes, Vector<double>>.Add(target, 1, a, weights, b, b.Columns);
        }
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
            ProductTile<TLanes, TVector>.Add(
                target.Slice(rows, columns),
                scale,
                a.Slice(rows, ..),
                [],
                b.Slice(.., columns),
                diagonal
            );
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
}
