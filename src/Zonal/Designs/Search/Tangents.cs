using Zonal.Numerics;
using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal;

/// <summary>Laying points and moving them. Steps come in pairs, southward then eastward, in radians.</summary>
internal static class Tangents
{
    public const double GoldenAngle = 137.50776405003785;

    /// <summary>A Fibonacci spiral, with equal areas between two heights.</summary>
    public static IEnumerable<Direction> Spiral(int count, double bottom = -1, double top = 1) =>
        Enumerable
            .Range(0, count)
            .Select(i =>
                Direction.FromLonLat(
                    GoldenAngle * i,
                    double.RadiansToDegrees(Math.Asin(top - ((top - bottom) * (i + 0.5) / count)))
                )
            );

    public static Direction Moved(Direction from, double south, double east)
    {
        var moved = from.Carry(new(south, east, 1));
        return Direction.Along(moved.X, moved.Y, moved.Z) ?? from;
    }

    public static Direction[] Moved(Direction[] from, double[] steps, double scale) =>
        Spans.Generate(from.Length, i => Moved(from[i], scale * steps[2 * i], scale * steps[(2 * i) + 1]));

    /// <summary>A row of harmonics for each point.</summary>
    public static Matrix Harmonics(Legendre table, Direction[] points) =>
        Matrix.OfRows(Array.ConvertAll(points, p => table.Harmonics(p.X, p.Y, p.Z)), HarmonicIndex.Count(table.Degree));

    /// <summary>Two rows for each point: the derivatives of the harmonics along its two steps.</summary>
    public static Matrix Jacobian(Legendre table, Direction[] points)
    {
        var rows = new Matrix(2 * points.Length, HarmonicIndex.Count(table.Degree));
        for (var i = 0; i < points.Length; i++)
        {
            Slopes.At(table, points[i].X, points[i].Y, points[i].Z, rows.Row(2 * i), rows.Row((2 * i) + 1));
        }
        return rows;
    }
}
