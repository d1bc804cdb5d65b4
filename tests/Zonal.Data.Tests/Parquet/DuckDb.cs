using System.Globalization;
using DuckDB.NET.Data;

namespace Zonal.Data.Tests;

/// <summary>An independent reader and writer of Parquet.</summary>
internal static class DuckDb
{
    /// <summary>The first cell of the result.</summary>
    public static string? Run(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return Convert.ToString(command.ExecuteScalar(), CultureInfo.InvariantCulture);
    }
}
