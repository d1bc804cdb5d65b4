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
}
