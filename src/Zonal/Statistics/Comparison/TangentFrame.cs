using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>
/// A mean as seen from another: where it lies in the other's normal coordinates, in radians, and the other's axes carried to it
/// along the geodesic. Angles between rotations are misorientations.
/// </summary>
/// <param name="Offset">One number for each dimension.</param>
/// <param name="Axes">dimensions x coordinates; it takes a small step of the mean to the change in its offset.</param>
internal sealed record TangentFrame(double[] Offset, Matrix Axes)
{
    /// <summary>The mean must be the equivalent of itself that lies nearest the origin.</summary>
    public static TangentFrame Of(Manifold manifold, double[] origin, double[] mean)
    {
        var frame = new TangentFrame(new double[manifold.Dimension], new(manifold.Dimension, manifold.Width));
        var row = 0;
        foreach (var (i, factor) in manifold.Factors.Index())
        {
            var span = manifold.Span(i);
            var (from, radius) = (origin[span], Separations.Radius(factor));
            var (axes, heading) = (Across(from), mean[span]);
            var cos = Spans.Dot(from, heading);
            Spans.AddScaled(heading, -cos, from);
            var sin = Math.Sqrt(Spans.SumOfSquares(heading));
            // Between equal or opposite means any heading will do.
            heading = sin > 1e-12 ? Factor.Unit(heading) : [.. axes[0]];
            foreach (var axis in axes)
            {
                var along = Spans.Dot(axis, heading);
                frame.Offset[row] = radius * Math.Atan2(sin, cos) * along;
                Spans.AddScaled(axis, along * (cos - 1), heading);
                Spans.AddScaled(axis, -along * sin, from);
                Spans.AddScaled(frame.Axes.Row(row)[span], radius, axis);
                row++;
            }
        }
        return frame;
    }

    /// <summary>Orthonormal vectors at right angles to a unit vector: all but the first row of a Householder reflection.</summary>
    public static double[][] Across(double[] unit)
    {
        double[] normal = [unit[0] + (unit[0] < 0 ? -1 : 1), .. unit[1..]];
        var scale = 2 / Spans.SumOfSquares(normal);
        return Spans.Generate(
            unit.Length - 1,
            i => Spans.Generate(unit.Length, j => (j == i + 1 ? 1 : 0) - (scale * normal[i + 1] * normal[j]))
        );
    }
}
