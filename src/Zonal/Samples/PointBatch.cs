using Zonal.Numerics;

namespace Zonal;

/// <summary>Points in columns. Weights, where present, are positive or zero.</summary>
internal sealed record PointBatch(Origin Origin, double[][] Coordinates, double[]? Weights = null, double[]? Values = null)
    : IBatch<PointBatch>
{
    public static IEqualityComparer<double[]> SamePoint { get; } =
        EqualityComparer<double[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), point => point.Aggregate(0, HashCode.Combine));

    public ImmutableArray<Remark> Remarks { get; init; } = [];

    /// <summary>For counts, which stand in <see cref="Weights"/>: each place's exposure. Null if all are equal.</summary>
    public double[]? Exposures { get; init; }

    /// <summary>In the order of <see cref="Points.Covariates"/>.</summary>
    public ImmutableArray<CovariateColumn> Covariates { get; init; } = [];

    /// <summary>Each row's label, if <see cref="Points.HasBlocks"/>. <see cref="BlockIndex"/> numbers them.</summary>
    public string[]? Blocks { get; init; }

    /// <summary>In the order of <see cref="Points.Kept"/>.</summary>
    public ImmutableArray<IKeptCells> Kept { get; init; } = [];

    public int Count => Origin.Count;

    public double[] X => Coordinates[0];

    public double[] Y => Coordinates[1];

    public double[] Z => Coordinates[2];

    public Direction this[int row] => new(X[row], Y[row], Z[row]);

    public static PointBatch Of(IReadOnlyList<Direction> points) => new(Origin.InMemory(0..points.Count), Columns(points));

    public static double[][] Columns(IReadOnlyList<Direction> points) =>
        [
            Spans.Generate(points.Count, i => points[i].X),
            Spans.Generate(points.Count, i => points[i].Y),
            Spans.Generate(points.Count, i => points[i].Z),
        ];

    /// <summary>From points, each with all its coordinates, to one array for each coordinate.</summary>
    public static double[][] Columns(IReadOnlyList<double[]> points, int width) =>
        Spans.Generate(width, axis => Spans.Generate(points.Count, i => points[i][axis]));

    public static double[] Point(double[][] columns, int row) => Array.ConvertAll(columns, column => column[row]);

    public double[] Point(int row) => Point(Coordinates, row);

    public double Weight(int row) => Weights?[row] ?? 1;

    public PointBatch WithoutRemarks() => this with { Remarks = [] };

    /// <summary>Some of the rows, with all that they carry.</summary>
    public PointBatch Take(int[] rows) =>
        this with
        {
            Origin = Origin.Take(rows),
            Coordinates = Array.ConvertAll(Coordinates, column => Taken(column, rows)!),
            Weights = Taken(Weights, rows),
            Values = Taken(Values, rows),
            Exposures = Taken(Exposures, rows),
            Blocks = Taken(Blocks, rows),
            Kept = [.. Kept.Select(cells => cells.Take(rows))],
            Covariates = [.. Covariates.Select(each => new CovariateColumn(Taken(each.Numbers, rows), Taken(each.Labels, rows)))],
        };

    public PointBatch Where(Func<int, bool> keep) => Take([.. Enumerable.Range(0, Count).Where(keep)]);

    private static T[]? Taken<T>(T[]? column, int[] rows) => column is null ? null : Array.ConvertAll(rows, row => column[row]);
}

/// <summary>One covariate in a batch: finite numbers, or else the labels of categories. No cell is missing.</summary>
internal sealed record CovariateColumn(double[]? Numbers, string[]? Labels);
