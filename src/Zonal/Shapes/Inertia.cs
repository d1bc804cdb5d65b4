using System.Runtime.CompilerServices;
using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>The axes of a solid's second moments about its centre, longest first; for a cloud, those of its points.</summary>
internal sealed record Inertia(Vec3[] Axes, double[] Variances)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Inertia Of(Shape shape)
    {
        Vec3 x = default,
            y = default,
            z = default;
        var mass = 0.0;
        for (var i = 0; i < Pieces(shape.Mesh); i++)
        {
            // Over a tetrahedron with a corner at the centre, the mean of p p' is (a a' + b b' + c c' + s s') / 20.
            var (a, b, c, weight) = Piece(shape, i);
            foreach (var p in (ReadOnlySpan<Vec3>)[a, b, c, a + b + c])
            {
                (x, y, z) = (x + (weight * p.X * p), y + (weight * p.Y * p), z + (weight * p.Z * p));
            }
            mass += weight * (shape.Mesh.TriangleCount > 0 ? 20 : 2);
        }
        double[] moments = [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z];
        Spans.Scale(moments, mass > 0 ? 1 / mass : 0);
        return Of(moments);
    }

    /// <summary>From the nine second moments.</summary>
    public static Inertia Of(double[] moments)
    {
        var (values, vectors) = SymmetricEigen.Of(new Matrix(moments, 3, 3));
        Vec3 Axis(int row) => new(vectors[row, 0], vectors[row, 1], vectors[row, 2]);
        return new([Axis(2), Axis(1), Axis(2).Cross(Axis(1))], [values[2], values[1], values[0]]);
    }

    /// <summary>The third moment along an axis, over the cube of the standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Skewness(Shape shape, int axis)
    {
        double sum = 0,
            mass = 0;
        for (var i = 0; i < Pieces(shape.Mesh); i++)
        {
            // The mean cube over a tetrahedron is the sum of all cubic monomials in its corners, over 20.
            var (a, b, c, weight) = Piece(shape, i);
            var (p, q, r) = (a.Dot(Axes[axis]), b.Dot(Axes[axis]), c.Dot(Axes[axis]));
            sum += weight * (((p + q + r) * ((p * p) + (q * q) + (r * r))) + (p * q * r));
            mass += weight * (shape.Mesh.TriangleCount > 0 ? 20 : 1);
        }
        return Variances[axis] > 1e-12 * Variances[0] ? sum / mass / Math.Pow(Variances[axis], 1.5) : 0;
    }

    private static int Pieces(Mesh mesh) => mesh.TriangleCount > 0 ? mesh.TriangleCount : mesh.VertexCount;

    // A face's cone from the centre with its signed weight, or a cloud's point.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vec3 A, Vec3 B, Vec3 C, double Weight) Piece(Shape shape, int i)
    {
        var (points, corners) = (shape.Mesh.Coordinates, shape.Mesh.Corners);
        Vec3 centre = shape.Centre;
        if (corners.Length == 0)
        {
            return (Vec3.At(points, i) - centre, default, default, 1);
        }
        var (a, b, c) = (
            Vec3.At(points, corners[3 * i]) - centre,
            Vec3.At(points, corners[(3 * i) + 1]) - centre,
            Vec3.At(points, corners[(3 * i) + 2]) - centre
        );
        return (a, b, c, a.Dot(b.Cross(c)));
    }
}
