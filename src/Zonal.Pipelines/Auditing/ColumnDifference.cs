using System.Globalization;

namespace Zonal.Pipelines;

/// <summary>How the cells of a column differ between two tables, and the row where they differ most.</summary>
/// <param name="Name">The column.</param>
internal sealed record ColumnDifference(string Name)
{
    public long Cells { get; init; }

    /// <summary>Infinite where the cells are not both finite numbers.</summary>
    public double Largest { get; init; }

    /// <summary>The largest finite magnitude in either column.</summary>
    public double Scale { get; init; }

    /// <summary>Integers are counts and labels, which no tolerance excuses.</summary>
    public bool IsExact { get; init; }

    /// <summary>Counted from 1.</summary>
    public long Row { get; init; }

    public string? Old { get; init; }

    public string? New { get; init; }

    /// <summary>Rounding errors go with a column's size, and not with that of a cell that happens to be near zero.</summary>
    public double Relative => Cells == 0 ? 0 : Largest / Scale;

    public string FromTo => $"from {Shown(Old)} to {Shown(New)}";

    public override string ToString() =>
        $"column {Wording.Quoted(Name)} differs in {Wording.Counted(Cells, "row")}, "
        + (
            double.IsFinite(Largest)
                ? $"by at most {Wording.Rounded(Largest)} ({Wording.Rounded(Relative, 2)} of its largest value) in row"
                : "as in row"
        )
        + $" {Wording.Grouped(Row)}, {FromTo}";

    private static string Shown(string? cell) => cell is null ? "missing" : Wording.Quoted(cell);
}

/// <summary>Gathers a <see cref="ColumnDifference"/> cell by cell.</summary>
internal sealed class ColumnTally(string name)
{
    private ColumnDifference worst = new(name);
    private long cells;
    private double scale;

    public ColumnDifference Result => worst with { Cells = cells, Scale = scale };

    public void Add(long row, double old, double @new)
    {
        scale = Math.Max(scale, Math.Max(Size(old), Size(@new)));
        if (old.Equals(@new))
        {
            return;
        }
        cells++;
        var gap = double.IsNaN(old - @new) ? double.PositiveInfinity : Math.Abs(old - @new);
        if (gap > worst.Largest)
        {
            Keep(row, gap, Text(old), Text(@new));
        }
    }

    public void Add(long row, long old, long @new)
    {
        scale = Math.Max(scale, Math.Max(Size(old), Size(@new)));
        if (old == @new)
        {
            return;
        }
        cells++;
        var gap = (double)Int128.Abs((Int128)old - @new);
        if (gap > worst.Largest)
        {
            Keep(row, gap, old.ToString(CultureInfo.InvariantCulture), @new.ToString(CultureInfo.InvariantCulture));
            worst = worst with { IsExact = true };
        }
    }

    public void Add(long row, string? old, string? @new)
    {
        if (old == @new)
        {
            return;
        }
        cells++;
        if (double.IsFinite(worst.Largest))
        {
            Keep(row, double.PositiveInfinity, old, @new);
        }
    }

    private static double Size(double value) => double.IsFinite(value) ? Math.Abs(value) : 0;

    private static string? Text(double value) => double.IsNaN(value) ? null : Wording.Exact(value);

    private void Keep(long row, double gap, string? old, string? @new) =>
        worst = worst with { Largest = gap, Row = row + 1, Old = old, New = @new };
}
