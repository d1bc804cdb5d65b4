using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal.Numerics;

/// <summary>
/// Between angles and unit vectors, a SIMD lane a point, to a unit or two in the last place. The bits are the same at any
/// vector width. The polynomials' coefficients are the minimax ones of fdlibm.
/// </summary>
internal static class Angles
{
    // π / 180, and what a double leaves of it.
    private const double Radian = Math.PI / 180,
        RadianRest = 2.9486522708701687e-19;

    /// <summary>From degrees. No coordinate is -0, and a coordinate may take the place of an angle.</summary>
    public static void ToVectors(
        ReadOnlySpan<double> longitudes,
        ReadOnlySpan<double> latitudes,
        Span<double> x,
        Span<double> y,
        Span<double> z
    ) => InLanes<Unfolding>(longitudes, latitudes, latitudes, x, y, z);

    /// <summary>In radians: colatitudes from 0 to π, and longitudes from -π to π, which are 0 at the poles.</summary>
    public static void OfVectors(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> z,
        Span<double> colatitudes,
        Span<double> longitudes
    ) => InLanes<Folding>(x, y, z, colatitudes, longitudes, longitudes);

    /// <summary>False if any is NaN.</summary>
    public static bool AreWithin(ReadOnlySpan<double> values, double limit)
    {
        var (within, bound) = (Vector<long>.AllBitsSet, new Vector<double>(limit));
        foreach (var lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            within &= Vector.LessThanOrEqual(Vector.Abs(lanes), bound);
        }
        var i = values.Length - (values.Length % Vector<double>.Count);
        while (i < values.Length && Math.Abs(values[i]) <= limit)
        {
            i++;
        }
        return i == values.Length && within == Vector<long>.AllBitsSet;
    }

    private interface IConversion
    {
        static abstract void Convert(ref Vector<double> a, ref Vector<double> b, ref Vector<double> c);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InLanes<TConversion>(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        Span<double> first,
        Span<double> second,
        Span<double> third
    )
        where TConversion : struct, IConversion
    {
        var (lanes, i) = (Vector<double>.Count, 0);
        for (; i + lanes <= a.Length; i += lanes)
        {
            Vector<double> p = new(a[i..]),
                q = new(b[i..]),
                r = new(c[i..]);
            TConversion.Convert(ref p, ref q, ref r);
            p.CopyTo(first[i..]);
            q.CopyTo(second[i..]);
            r.CopyTo(third[i..]);
        }
        for (; i < a.Length; i++)
        {
            Vector<double> p = new(a[i]),
                q = new(b[i]),
                r = new(c[i]);
            TConversion.Convert(ref p, ref q, ref r);
            (first[i], second[i], third[i]) = (p[0], q[0], r[0]);
        }
    }

    // Whole quarter turns come off exactly, so a right angle has a cosine of 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SinCos(Vector<double> degrees, out Vector<double> sin, out Vector<double> cos)
    {
        // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the low bits.
        var rounder = new Vector<double>(6755399441055744.0);
        var quarters = Step(degrees, new(1 / 90.0), 6755399441055744.0);
        var rest = Vector.FusedMultiplyAdd(quarters - rounder, new(-90.0), degrees);
        var x = rest * Radian;
        var tail = Vector.FusedMultiplyAdd(rest, new(RadianRest), Vector.FusedMultiplyAdd(rest, new(Radian), -x));
        var square = x * x;

        var odd = Step(square, new(1.58969099521155010221e-10), -2.50507602534068634195e-08);
        odd = Step(square, Step(square, odd, 2.75573137070700676789e-06), -1.98412698298579493134e-04);
        odd = Step(square, Step(square, odd, 8.33333333332248946124e-03), -1.66666666666666324348e-01);
        var even = Step(square, new(-1.13596475577881948265e-11), 2.08757232129817482790e-09);
        even = Step(square, Step(square, even, -2.75573143513906633035e-07), 2.48015872894767294178e-05);
        even = Step(square, Step(square, even, -1.38888888888741095749e-03), 4.16666666666666019037e-02);
        var lead = Step(square, new(-0.5), 1);
        var near = x + Vector.FusedMultiplyAdd(x * square, odd, tail * lead);
        var far =
            lead
            + (
                Vector.FusedMultiplyAdd(square, new(-0.5), Vector<double>.One - lead)
                + Vector.FusedMultiplyAdd(square * square, even, -x * tail)
            );

        var count = Vector.AsVectorInt64(quarters);
        var isEven = Vector.Equals(count & Vector<long>.One, Vector<long>.Zero);
        var sign = new Vector<long>(long.MinValue);
        sin = Vector.ConditionalSelect(isEven, near, far) ^ Vector.AsVectorDouble((count << 62) & sign);
        cos = Vector.ConditionalSelect(isEven, far, near) ^ Vector.AsVectorDouble(((count + Vector<long>.One) << 62) & sign);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Atan2(Vector<double> y, Vector<double> x)
    {
        Vector<double> up = Vector.Abs(y),
            along = Vector.Abs(x);
        var isSteep = Vector.GreaterThan(up, along);
        Vector<double> least = Vector.ConditionalSelect(isSteep, along, up),
            most = Vector.ConditionalSelect(isSteep, up, along);
        // Beyond tan(π/8), the angle is measured from the diagonal.
        var isDiagonal = Vector.GreaterThan(least, most * 0.41421356237309503);
        var ratio =
            Vector.ConditionalSelect(isDiagonal, least - most, least)
            / Vector.ConditionalSelect(isDiagonal, least + most, Vector.MaxNative(most, new(double.Epsilon)));
        Vector<double> square = ratio * ratio,
            fourth = square * square;

        var even = Step(
            fourth,
            Step(fourth, new(1.62858201153657823623e-02), 4.97687799461593236017e-02),
            6.66107313738753120669e-02
        );
        even = Step(
            fourth,
            Step(fourth, Step(fourth, even, 9.09088713343650656196e-02), 1.42857142725034663711e-01),
            3.33333333333329318027e-01
        );
        var odd = Step(
            fourth,
            Step(fourth, new(-3.65315727442169155270e-02), -5.83357013379057348645e-02),
            -7.69187620504482999495e-02
        );
        odd = Step(fourth, Step(fourth, odd, -1.11111104054623557880e-01), -1.99999999998764832476e-01);
        var angle = Vector.FusedMultiplyAdd(-ratio * square, Vector.FusedMultiplyAdd(square, odd, even), ratio);

        angle += Vector.AsVectorDouble(isDiagonal) & new Vector<double>(Math.PI / 4);
        angle = Vector.ConditionalSelect(isSteep, new Vector<double>(Math.PI / 2) - angle, angle);
        angle = Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), new Vector<double>(Math.PI) - angle, angle);
        return Vector.ConditionalSelect(Vector.LessThan(y, Vector<double>.Zero), -angle, angle);
    }

    // One step of Horner's rule.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> x, Vector<double> sum, double coefficient) =>
        Vector.FusedMultiplyAdd(x, sum, new(coefficient));

    private readonly struct Unfolding : IConversion
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Convert(ref Vector<double> a, ref Vector<double> b, ref Vector<double> c)
        {
            // Into one turn first, so that -0.1 and 359.9 are the same point.
            var full = new Vector<double>(360);
            var turn = a - (full * Vector.Floor(a / full));
            turn &= Vector.AsVectorDouble(Vector.GreaterThan(turn, Vector<double>.Zero) & Vector.LessThan(turn, full));
            SinCos(turn, out var sinLon, out var cosLon);
            SinCos(c, out var sinLat, out var cosLat);
            a = Step(cosLat, cosLon, 0);
            b = Step(cosLat, sinLon, 0);
            c = Step(sinLat, Vector<double>.One, 0);
        }
    }

    private readonly struct Folding : IConversion
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Convert(ref Vector<double> a, ref Vector<double> b, ref Vector<double> c)
        {
            var colatitude = Atan2(Vector.SquareRoot(Vector.FusedMultiplyAdd(a, a, b * b)), c);
            b = c = Atan2(b, a);
            a = colatitude;
        }
    }
}
