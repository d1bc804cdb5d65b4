namespace Zonal.Data;

/// <summary>
/// A column's name and type. A text file's column has no declared type: it is read as whatever a stage needs, and only
/// when a stage needs to know is its type settled, from every row of the file.
/// </summary>
internal sealed record Field(string Name, ColumnType? Declared, Func<Fin<ColumnType>> Settle) : IKeptColumn
{
    public Field(string name, ColumnType type)
        : this(name, type, () => type) { }

    /// <summary>Why the column cannot be read, such as its being nested. It is in the way only when asked for.</summary>
    public string? Unreadable { get; init; }

    /// <summary>Whether it comes from a file that was read with `invalid=skip`.</summary>
    public bool SkipsInvalid { get; init; }

    public static ColumnType Widest(ColumnType a, ColumnType b) =>
        a == b ? a
        : a is ColumnType.Number or ColumnType.Integer && b is ColumnType.Number or ColumnType.Integer ? ColumnType.Number
        : ColumnType.Text;
}
