using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal.Numerics;

/// <summary>
/// Vector arithmetic on spans. Reductions are written here because TensorPrimitives aligns its loads,
/// which makes the rounding of a sum depend on where the array lies in memory.
/// </summary>
internal static class Spans
{
    /// <summary>In doubles.</summary>
    public const int CacheLine = 8;

    /// <summary>The doubles to skip, since a vector that straddles two cache lines costs two loads. Should the memory move, only speed is lost.</summary>
    public static int ToCacheLine(double[] array) =>
        (int)(-(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) / sizeof(double)) & (CacheLine - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        Vector<double> even = default,
            odd = default;
        var i = 0;
        for (; i + 1 < left.Length; i += 2)
        {
            even = Vector.FusedMultiplyAdd(left[i], right[i], even);
            odd = Vector.FusedMultiplyAdd(left[i + 1], right[i + 1], odd);
        }
        var sum = Vector.Sum(even + odd);
        for (var j = i * Vector<double>.Count; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }
        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    /// <summary>target += scale * source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target[..source.Length]);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        var factor = new Vector<double>(scale);
        for (var i = 0; i < sources.Length; i++)
        {
            targets[i] = Vector.FusedMultiplyAdd(factor, sources[i], targets[i]);
        }
        for (var j = sources.Length * Vector<double>.Count; j < source.Length; j++)
        {
            target[j] = Math.FusedMultiplyAdd(scale, source[j], target[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in vectors)
        {
            vector *= factor;
        }
        foreach (ref var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            value *= factor;
        }
    }

    /// <summary>target = a * b * scale, element by element, as far as a goes. The target may be a or b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> target, double scale = 1)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target[..a.Length]);
        for (var i = 0; i < left.Length; i++)
        {
            targets[i] = left[i] * right[i] * scale;
        }
        for (var j = left.Length * Vector<double>.Count; j < a.Length; j++)
        {
            target[j] = a[j] * b[j] * scale;
        }
    }

    /// <summary>target += scale * a * b, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(Span<double> target, double scale, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var left = MemoryMarshal.Cast<double, Vector<double>>(a[..target.Length]);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b[..target.Length]);
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] = Vector.FusedMultiplyAdd(scale * left[i], right[i], targets[i]);
        }
        for (var j = targets.Length * Vector<double>.Count; j < target.Length; j++)
        {
            target[j] = Math.FusedMultiplyAdd(scale * a[j], b[j], target[j]);
        }
    }

    /// <summary>(a, b) becomes (cos a - sin b, sin a + cos b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        var first = MemoryMarshal.Cast<double, Vector<double>>(a);
        var second = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        for (var i = 0; i < first.Length; i++)
        {
            Vector<double> x = first[i],
                y = second[i];
            first[i] = (cos * x) - (sin * y);
            second[i] = (sin * x) + (cos * y);
        }
        for (var j = first.Length * Vector<double>.Count; j < a.Length; j++)
        {
            (a[j], b[j]) = ((cos * a[j]) - (sin * b[j]), (sin * a[j]) + (cos * b[j]));
        }
    }

    /// <summary>The shorter one counts as padded with zeros.</summary>
    public static double[] Added(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = (a.Length >= b.Length ? a : b).ToArray();
        AddScaled(sum, 1, a.Length >= b.Length ? b : a);
        return sum;
    }

    public static double[] Subtracted(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var difference = a.ToArray();
        AddScaled(difference, -1, b);
        return difference;
    }

    public static double[] Multiplied(double[] a, double[] b)
    {
        var product = new double[a.Length];
        Multiply(a, b, product);
        return product;
    }

    public static T[] Generate<T>(int count, Func<int, T> element)
    {
        var values = new T[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = element(i);
        }
        return values;
    }

    public static double LogSumExp(IEnumerable<double> logs)
    {
        var values = logs.ToArray();
        var largest = values.Length == 0 ? double.NegativeInfinity : values.Max();
        return double.IsInfinity(largest) ? largest : largest + Math.Log(values.Sum(value => Math.Exp(value - largest)));
    }

    /// <summary>Weights proportional to exp(logs) that sum to one.</summary>
    public static double[] Softmax(IEnumerable<double> logs)
    {
        var values = logs.ToArray();
        var total = LogSumExp(values);
        return Array.ConvertAll(values, value => Math.Exp(value - total));
    }
}
