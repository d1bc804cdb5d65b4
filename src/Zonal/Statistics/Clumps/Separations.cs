using System.Runtime.CompilerServices;
using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// The chords between a few points of any manifold, each to the other's nearest equivalent. A quaternion counts at twice its length,
/// so that a short chord is the angle of a rotation.
/// </summary>
internal sealed class Separations
{
    private readonly Part[] parts;

    public Separations(Manifold manifold, double[][] points)
    {
        (Count, Dimension) = (points.Length, manifold.Dimension);
        parts = Spans.Generate(
            manifold.Factors.Length,
            i =>
            {
                var (factor, span) = (manifold.Factors[i], manifold.Span(i));
                var (own, equivalents) = (Array.ConvertAll(points, point => point[span]), new Equivalents(new Manifold(factor)));
                return new Part(
                    Radius(factor),
                    own,
                    PointBatch.Columns(own, factor.Width),
                    Array.ConvertAll(own, equivalents.Of)
                );
            }
        );
    }

    public int Count { get; }

    public int Dimension { get; }

    public static double Radius(Factor factor) => factor is RotationFactor ? 2 : 1;

    /// <summary>The squared chords from a point to each of those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaresBefore(int point, Span<double> squares)
    {
        Span<double> cosines = stackalloc double[point],
            nearest = stackalloc double[point];
        squares[..point].Clear();
        foreach (var part in parts)
        {
            nearest.Fill(-1);
            foreach (var image in part.Images[point])
            {
                cosines.Clear();
                for (var axis = 0; axis < image.Length; axis++)
                {
                    Spans.AddScaled(cosines, image[axis], part.Columns[axis].AsSpan(0, point));
                }
                for (var other = 0; other < cosines.Length; other++)
                {
                    nearest[other] = double.MaxNative(nearest[other], cosines[other]);
                }
            }
            for (var other = 0; other < nearest.Length; other++)
            {
                squares[other] += 2 * part.Radius * part.Radius * (1 - nearest[other]);
            }
        }
    }

    /// <summary>The unit tangent at one point towards another; zero if they coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Bearing(int from, int to)
    {
        var (tangent, next) = (new double[Dimension + parts.Length], 0);
        foreach (var part in parts)
        {
            var (own, nearest, cosine) = (part.Points[from], part.Points[to], double.NegativeInfinity);
            foreach (var image in part.Images[to])
            {
                var each = Spans.Dot(own, image);
                (nearest, cosine) = each > cosine ? (image, each) : (nearest, cosine);
            }
            for (var axis = 0; axis < own.Length; axis++)
            {
                tangent[next++] = part.Radius * (nearest[axis] - (cosine * own[axis]));
            }
        }
        const double Rounding = 1e-14;
        var length = Math.Sqrt(Spans.SumOfSquares(tangent));
        Spans.Scale(tangent, length > Rounding ? 1 / length : 0);
        return tangent;
    }

    /// <summary>One factor's coordinates: by point, by axis, and each point's equivalents.</summary>
    private sealed record Part(double Radius, double[][] Points, double[][] Columns, double[][][] Images);
}
