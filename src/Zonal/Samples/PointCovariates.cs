namespace Zonal;

/// <summary>Attaches covariates to points in memory. Points from a table name theirs among its columns instead.</summary>
public static class PointCovariates
{
    /// <summary>The same points with one more covariate: a finite number for each, in their order.</summary>
    public static Fin<Points> WithCovariate(this Points points, string name, IEnumerable<double> numbers)
    {
        double[] cells = [.. numbers];
        var bad = Array.FindIndex(cells, number => !double.IsFinite(number));
        return bad >= 0
            ? Error.New($"the covariate {Wording.Quoted(name)} at index {bad} is {Wording.Exact(cells[bad])}; it must be finite")
            : Attached(points, name, cells.Length, rows => new(cells[rows], null));
    }

    /// <summary>The same points with one more covariate: the label of a category for each, in their order.</summary>
    public static Fin<Points> WithCovariate(this Points points, string name, IEnumerable<string> categories)
    {
        string[] cells = [.. categories];
        var bad = Array.FindIndex(cells, string.IsNullOrEmpty);
        return bad >= 0
            ? Error.New($"the covariate {Wording.Quoted(name)} at index {bad} is missing; every point needs a category")
            : Attached(points, name, cells.Length, rows => new(null, cells[rows]))
                .Map(attached => attached with { Categorical = attached.Categorical.Add(name) });
    }

    private static Fin<Points> Attached(Points points, string name, int count, Func<Range, CovariateColumn> cellsOf)
    {
        if (string.IsNullOrWhiteSpace(name) || points.Covariates.Contains(name))
        {
            return Error.New($"each covariate needs a name of its own, and {Wording.Quoted(name ?? "")} is empty or taken");
        }
        return points
            .WithCells(
                $"the covariate {Wording.Quoted(name)}",
                count,
                (batch, rows) => batch with { Covariates = batch.Covariates.Add(cellsOf(rows)) }
            )
            .Map(attached => attached with { Covariates = points.Covariates.Add(name) });
    }

    /// <summary>Gathers the points in memory, and gives each batch its range of a column of so many cells.</summary>
    internal static Fin<Points> WithCells(this Points points, string what, int count, Func<PointBatch, Range, PointBatch> attach)
    {
        if (points.Batches.Collect().Fails(out var batches, out var error))
        {
            return error;
        }
        var total = batches.Sum(batch => (long)batch.Count);
        if (total != count)
        {
            return Error.New($"{what} has {Wording.Counted(count, "cell")} for {Wording.Counted(total, "point")}");
        }
        var (extended, start) = (new List<PointBatch>(), 0);
        foreach (var batch in batches)
        {
            extended.Add(attach(batch, start..(start + batch.Count)));
            start += batch.Count;
        }
        return points with { Batches = Flow.Of(extended) };
    }
}
