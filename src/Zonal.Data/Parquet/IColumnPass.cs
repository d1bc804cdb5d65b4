namespace Zonal.Data;

/// <summary>One pass over a column of a Parquet file. A damaged file is signalled by exceptions of many types.</summary>
internal interface IColumnPass : IDisposable
{
    /// <summary>Called for each row group in turn, for all the columns side by side.</summary>
    void Begin(int group);

    /// <summary>The next rows of that group.</summary>
    Values Take(int rows);
}
