using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal.Numerics;

/// <summary>Written here because the library's vector exponential starts unoptimised, and stays so for most of a short run.</summary>
internal static class Exponentials
{
    /// <summary>
    /// Each log becomes exp(log - the largest), but no less than exp(floor), which must be a normal number. Returns the largest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double RelativeToLargest(Span<double> logs, double floor)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(logs);
        var rest = logs[(whole.Length * Vector<double>.Count)..];
        Span<double> padded = stackalloc double[Vector<double>.Count];
        padded.Fill(double.NegativeInfinity);
        rest.CopyTo(padded);
        var (highest, largest) = (new Vector<double>(padded), double.NegativeInfinity);
        foreach (var vector in whole)
        {
            highest = Vector.Max(highest, vector);
        }
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, highest[lane]);
        }
        Vector<double> shift = new(largest),
            least = new(floor);
        foreach (ref var vector in whole)
        {
            vector = Exp(Vector.Max(vector - shift, least));
        }
        Exp(Vector.Max(new Vector<double>(padded) - shift, least)).CopyTo(padded);
        padded[..rest.Length].CopyTo(rest);
        return largest;
    }

    /// <summary>For arguments between -700 and 700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // 2ⁿ exp(r) with |r| ≤ ln 2 / 2, where Taylor's series to degree 13 is exact to rounding. Ln 2 is in two parts (Cody and Waite).
        // Adding this rounds to a whole number, and leaves the biased exponent in the lowest bits.
        var rounder = new Vector<double>((1.5 * (1L << 52)) + 1023);
        var rounded = Vector.FusedMultiplyAdd(x, new(1.4426950408889634), rounder);
        var r = Vector.FusedMultiplyAdd(rounded - rounder, new(-0.6931471805599453), x);
        r = Vector.FusedMultiplyAdd(rounded - rounder, new(-2.3190468138462996e-17), r);
        var sum = Vector.FusedMultiplyAdd(new(1 / 6227020800.0), r, new(1 / 479001600.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 39916800.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 3628800.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 362880.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 40320.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 5040.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 720.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 120.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 24.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 6.0));
        sum = Vector.FusedMultiplyAdd(sum, r, new(1 / 2.0));
        sum = Vector.FusedMultiplyAdd(sum, r, Vector<double>.One);
        sum = Vector.FusedMultiplyAdd(sum, r, Vector<double>.One);
        return sum * Vector.AsVectorDouble(Vector.AsVectorInt64(rounded) << 52);
    }
}
