namespace Zonal;

/// <summary>A column that points carry from their table to the tables of results. Only the layer of tables looks inside.</summary>
internal interface IKeptColumn
{
    string Name { get; }
}

/// <summary>Its cells in one batch.</summary>
internal interface IKeptCells
{
    IKeptCells Take(int[] rows);
}
