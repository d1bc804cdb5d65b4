namespace Zonal.Data;

/// <summary>A column of one file. Settling it gives the types that its cells need: none, if all are missing.</summary>
internal sealed record FileColumn(string Name, ColumnType? Declared, Func<Fin<ColumnType[]>> Settle, string? Unreadable = null);

/// <summary>One file's columns, a way to read those at given positions, and what was detected about it.</summary>
internal sealed record FileTable(
    InputFile File,
    ImmutableArray<FileColumn> Columns,
    Func<int[], IEnumerable<Func<Fin<Batch>>>> Read,
    ImmutableArray<KeyValuePair<string, string>> Detected
);
