using System.Runtime.InteropServices;

namespace Zonal.Data;

internal static class RowKeys
{
    /// <summary>Equal for two rows just when their cells are equal; the whole number 1 equals the number 1.0.</summary>
    public static string Of(ReadOnlySpan<Values> columns, int row)
    {
        var key = "";
        foreach (var column in columns)
        {
            var text = column is Values<double> numbers && numbers.Data[row] == 0 ? "0" : column.Text(row);
            key = text is null ? key + "-" : $"{key}{text.Length}:{text}";
        }
        return key;
    }

    /// <summary>Rows with the same cells share one string, so a batch of a few groups makes a few.</summary>
    public static string[] OfEach(ImmutableArray<Values> columns, int rows)
    {
        var (keys, seen) = (new string[rows], new Dictionary<int, string>(new SameCells([.. columns])));
        for (var row = 0; row < rows; row++)
        {
            keys[row] = CollectionsMarshal.GetValueRefOrAddDefault(seen, row, out _) ??= Of(columns.AsSpan(), row);
        }
        return keys;
    }

    private sealed class SameCells(Values[] columns) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y)
        {
            foreach (var column in columns)
            {
                if (!column.AreSame(x, y))
                {
                    return false;
                }
            }
            return true;
        }

        public int GetHashCode(int obj)
        {
            var hash = 0;
            foreach (var column in columns)
            {
                hash = HashCode.Combine(hash, column.HashOf(obj));
            }
            return hash;
        }
    }
}
