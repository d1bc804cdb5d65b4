using System.Runtime.CompilerServices;

namespace Zonal;

/// <summary>One face of a vertex's fan, and what it should be on the sphere. Its third corner is the next wedge's neighbour.</summary>
/// <param name="Neighbour">The second corner.</param>
/// <param name="Target">Twice the area that it is due.</param>
/// <param name="Cotangents">Of its angles on the surface: at the vertex, the neighbour and the third corner.</param>
internal readonly record struct Wedge(int Neighbour, double Target, Vec3 Cotangents);

/// <summary>A whole face: a vertex, one of its wedges, and the third corner.</summary>
internal readonly record struct MapFace(int Vertex, int Third, Wedge Wedge);

/// <summary>
/// The energy of a map to the sphere. For a face with the principal stretches s and t, scaled so that st = 1 for its due area,
/// it is s/t + t/s + w ((st)² + 1/(st)²), times that area. It is infinite where a face would fold.
/// </summary>
internal static class MapDistortion
{
    // w. A larger one evens the areas further, but shears the faces more and settles more slowly.
    private const double AreaWeight = 1;

    // A step is damped by this many times the largest relative change of area that it would make, so no face can fold.
    private const double Damping = 3;

    // Over-relaxation, which also makes up for the damping.
    private const double Lengthening = 1.3;

    // Four times the area over the squared sides, which is at most 0.58. A sliver's shape is blunted to about this.
    private const double LeastQuality = 0.02;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 Cotangents(Vec3 a, Vec3 b, Vec3 c)
    {
        // Each is the product of the two sides at a corner. Adding to all three blends in an equilateral triangle.
        var products = new Vec3((b - a).Dot(c - a), (a - b).Dot(c - b), (a - c).Dot(b - c));
        var blunting = (LeastQuality * LeastQuality * (products.X + products.Y + products.Z)) + 1e-150;
        var (x, y, z) = (products.X + blunting, products.Y + blunting, products.Z + blunting);
        return 1 / Math.Sqrt((x * y) + (y * z) + (z * x)) * new Vec3(x, y, z);
    }

    /// <summary>Also fills in its gradient along the sphere, unless a face is folded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Energy(ReadOnlySpan<Vec3> directions, ReadOnlySpan<MapFace> faces, Span<Vec3> slopes)
    {
        var energy = 0.0;
        slopes.Clear();
        foreach (ref readonly var face in faces)
        {
            var (i, j, k, target, cot) = (
                face.Vertex,
                face.Wedge.Neighbour,
                face.Third,
                face.Wedge.Target,
                face.Wedge.Cotangents
            );
            var (a, b, c) = (directions[i], directions[j], directions[k]);
            var (facingA, facingB, facingC) = (c - b, a - c, b - a);
            var area = a.Dot(facingB.Cross(facingC));
            if (!(area > 0))
            {
                return double.PositiveInfinity;
            }
            var both = 1 / (area * target);
            var (shrink, swell) = (target * target * both, area * area * both);
            var (pullA, pullB, pullC) = (
                2 * shrink * cot.X * facingA,
                2 * shrink * cot.Y * facingB,
                2 * shrink * cot.Z * facingC
            );
            var shear = 0.5 * (pullA.Dot(facingA) + pullB.Dot(facingB) + pullC.Dot(facingC));
            var (swollen, squeezed) = (AreaWeight * area * swell, AreaWeight * target * shrink * shrink);
            var pressure = ((2 * (swollen - squeezed)) - shear) * target * both;
            energy += shear + swollen + squeezed;
            slopes[i] += pullB - pullC + (pressure * b.Cross(c));
            slopes[j] += pullC - pullA + (pressure * c.Cross(a));
            slopes[k] += pullA - pullB + (pressure * a.Cross(b));
        }
        for (var i = 0; i < slopes.Length; i++)
        {
            slopes[i] -= slopes[i].Dot(directions[i]) * directions[i];
        }
        return energy;
    }

    /// <summary>
    /// Moves a vertex by a damped Newton step, and gives the largest relative change of area that the whole step would have made.
    /// The compliance is written only if there is room for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Relax(
        Vec3[] directions,
        int vertex,
        ReadOnlySpan<Wedge> fan,
        Span<(double X, double Y)> scratch,
        Span<Compliance> compliance = default
    )
    {
        var up = directions[vertex];
        // A frame without a square root (Duff et al. 2017).
        var sign = Math.CopySign(1, up.Z);
        var scale = -1 / (sign + up.Z);
        var east = new Vec3(1 + (sign * up.X * up.X * scale), sign * up.X * up.Y * scale, -sign * up.X);
        var north = new Vec3(up.X * up.Y * scale, sign + (up.Y * up.Y * scale), -up.Y);
        double slopeX = 0,
            slopeY = 0,
            xx = 0,
            xy = 0,
            yy = 0,
            isotropic = 0,
            bending = 0;
        var offset = directions[fan[0].Neighbour] - up;
        var c = new Vec3(offset.Dot(east), offset.Dot(north), offset.Dot(up));
        for (var i = fan.Length - 1; i >= 0; i--)
        {
            ref readonly var wedge = ref fan[i];
            offset = directions[wedge.Neighbour] - up;
            var b = new Vec3(offset.Dot(east), offset.Dot(north), offset.Dot(up));
            var (target, cot) = (wedge.Target, wedge.Cotangents);
            // Twice the area, as the triple product of the corners, and the gradient of its logarithm.
            var area = (b.X * c.Y) - (b.Y * c.X);
            var inverse = 1 / area;
            var (growX, growY) = (
                inverse * ((b.Y * (1 + c.Z)) - (c.Y * (1 + b.Z))),
                inverse * ((c.X * (1 + b.Z)) - (b.X * (1 + c.Z)))
            );
            // Dirichlet's energy, with its gradient, over the ratio of areas.
            var shrink = target * inverse;
            var spokes = -2 * ((cot.Y * c.Z) + (cot.Z * b.Z));
            var shear = shrink * ((cot.X * (b - c).Dot(b - c)) + spokes);
            var (pullX, pullY) = (-2 * shrink * ((cot.Y * c.X) + (cot.Z * b.X)), -2 * shrink * ((cot.Y * c.Y) + (cot.Z * b.Y)));
            var (swollen, squeezed) = (AreaWeight * area * area / target, AreaWeight * target * shrink * shrink);
            var (first, second) = ((2 * (swollen - squeezed)) - shear, (2 * (swollen + shear)) + (6 * squeezed));
            slopeX += pullX + (first * growX);
            slopeY += pullY + (first * growY);
            xx += growX * ((second * growX) - (2 * pullX));
            xy += (growX * ((second * growY) - pullY)) - (growY * pullX);
            yy += growY * ((second * growY) - (2 * pullY));
            isotropic += 2 * shrink * (cot.Y + cot.Z);
            bending -= first + (shrink * spokes);
            scratch[i] = (growX, growY);
            c = b;
        }
        isotropic += double.MaxNative(0, bending);
        (xx, yy) = (xx + isotropic, yy + isotropic);
        var solve = 1 / ((xx * yy) - (xy * xy));
        var (stepX, stepY) = (solve * ((xy * slopeY) - (yy * slopeX)), solve * ((xy * slopeX) - (xx * slopeY)));
        if (!compliance.IsEmpty && solve > 0)
        {
            compliance[0] = new(1 / Math.Sqrt(xx) * east, Math.Sqrt(xx * solve) * (north - (xy / xx * east)));
        }
        var (release, change) = (-0.5 * ((stepX * slopeX) + (stepY * slopeY)), 0.0);
        foreach (var (growX, growY) in scratch[..fan.Length])
        {
            change = double.MaxNative(change, Math.Abs((growX * stepX) + (growY * stepY)));
        }
        if (!(release > 0 && double.IsFinite(release)))
        {
            return 0;
        }
        var length = Lengthening / (1 + (Damping * change));
        directions[vertex] = (up + (length * stepX * east) + (length * stepY * north)).Unit;
        return change;
    }
}
