using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The great circle along which points spread, by its axis. For the poles of folded beds that is the fold axis. Angles are in degrees.
/// </summary>
public sealed class GirdleFit
{
    private readonly Direction major;

    internal GirdleFit(Direction axis, Direction major, double alpha95, double minorAlpha95) =>
        (Axis, this.major, Alpha95, MinorAlpha95) = (axis, major, alpha95, minorAlpha95);

    /// <summary>The last eigenvector of the orientation tensor.</summary>
    public Direction Axis { get; }

    /// <summary>The long half axis of the axis' 95% confidence ellipse.</summary>
    public double Alpha95 { get; }

    /// <summary>Its short half axis. With blocks the region is a cone, and the two are equal.</summary>
    public double MinorAlpha95 { get; }

    internal GirdleFit WithCone(double degrees) => new(Axis, major, degrees, degrees);

    /// <summary>Whether successive axes tend to lie on the same side of the great circle, as those of one site do.</summary>
    internal Fin<bool> HasRunsAcross(Points points)
    {
        // The upper 1% point of the normal distribution.
        const double Critical = 2.326;
        (double Sum, double Squares) Lagged(PointBatch batch)
        {
            var rows = Spans.Generate(batch.Count, batch.Point);
            var across = Array.ConvertAll(rows, row => Spans.Dot(row, SphereFactor.Vector(Axis)));
            // The last factor turns two axes to the same end.
            var products = Spans.Generate(
                Math.Max(0, rows.Length - 1),
                i => across[i] * across[i + 1] * Spans.Dot(rows[i], rows[i + 1])
            );
            return (products.Sum(), Spans.SumOfSquares(products));
        }
        return points
            .Batches.Fold<(double Sum, double Squares)>((0, 0), Lagged, (a, b) => (a.Sum + b.Sum, a.Squares + b.Squares))
            .Map(total => total.Sum > Critical * Math.Sqrt(total.Squares));
    }

    /// <summary>Points round the great circle, with the first repeated at the end.</summary>
    internal Direction[] Circle(int steps) => Ring(steps, 1, 1);

    /// <summary>The same round the confidence ellipse.</summary>
    internal Direction[] Ellipse(int steps) => Ring(steps, double.SinPi(Alpha95 / 180), double.SinPi(MinorAlpha95 / 180));

    private Direction[] Ring(int steps, double longSine, double shortSine)
    {
        var minor = Axis.Cross(major);
        Direction At(int step)
        {
            var (u, v) = (longSine * double.CosPi(2.0 * step / steps), shortSine * double.SinPi(2.0 * step / steps));
            var w = Math.Sqrt(Math.Max(0, 1 - (u * u) - (v * v)));
            return new(
                (u * major.X) + (v * minor.X) + (w * Axis.X),
                (u * major.Y) + (v * minor.Y) + (w * Axis.Y),
                (u * major.Z) + (v * minor.Z) + (w * Axis.Z)
            );
        }
        return Spans.Generate(steps + 1, At);
    }
}
