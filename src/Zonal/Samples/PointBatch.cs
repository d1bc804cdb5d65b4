using Zonal.Numerics;

namespace Zonal;

/// <summary>Points in columns. Weights, where present, are positive or zero.</summary>
internal sealed record PointBatch(Origin Origin, double[][] Coordinates, double[]? Weights = null, double[]? Values = null)
    : IBatch<PointBatch>
{
    public ImmutableArray<Remark> Remarks { get; init; } = [];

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

    public double Weight(int row) => Weights?[row] ?? 1;

    public PointBatch WithoutRemarks() => this with { Remarks = [] };
}
