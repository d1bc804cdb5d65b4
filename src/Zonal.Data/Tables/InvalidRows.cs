namespace Zonal.Data;

/// <summary>What becomes of a row with a value that is present but wrong.</summary>
public enum InvalidRows
{
    Fail,

    /// <summary>It is left out, and reported.</summary>
    Skip,
}
