using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Zonal.Numerics;
using Zonal.Numerics.Harmonics;
using static Zonal.PoseSignature;

namespace Zonal;

/// <summary>
/// Turns the values of a <see cref="PoseSignature"/>, a SIMD lane a shell. A search turns each shape hundreds of times, so the
/// quarter turn of <see cref="Wigner"/> is kept as a sparse matrix and nothing is allocated.
/// </summary>
internal static class SignatureTurns
{
    private static readonly Rotation YToZ = Rotation.About(new(1, 0, 0), 90);
    private static readonly Term[] Forth = Terms(YToZ.Turn);
    private static readonly Term[] Back = Terms(YToZ.Inverse.Turn);

    private static readonly Term[][] Generators =
    [
        .. new[] { Rotation.About(new(0, 1, 0), -90), YToZ, Rotation.Identity }.Select(toZ =>
            Terms(series => toZ.Inverse.Turn(RateAboutZ(toZ.Turn(series))))
        ),
    ];

    public static double[] Turned(double[] values, Rotation turn)
    {
        var turned = new double[Length];
        Turn(values, turn, turned);
        return turned;
    }

    /// <summary>Fills <paramref name="turned"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Turn(ReadOnlySpan<double> values, Rotation turn, Span<double> turned)
    {
        var (alpha, beta, gamma) = turn.Euler;
        Span<double> between = stackalloc double[Length];
        values.CopyTo(turned);
        AboutZ(turned, gamma);
        Apply(Forth, turned, between);
        AboutZ(between, beta);
        Apply(Back, between, turned);
        AboutZ(turned, alpha);
    }

    /// <summary>The derivative by the angle of a turn about x, y or z.</summary>
    public static double[] Rate(double[] values, int axis)
    {
        var rate = new double[Length];
        Apply(Generators[axis], values, rate);
        return rate;
    }

    /// <summary>Taking each point to its opposite negates the odd degrees.</summary>
    public static double[] Inverted(double[] values) =>
        Spans.Generate(Length, i => HarmonicIndex.Degree(i / Shells) % 2 == 0 ? values[i] : -values[i]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(Term[] matrix, ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        var source = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var target = MemoryMarshal.Cast<double, Vector256<double>>(result);
        foreach (var term in matrix)
        {
            target[term.Row] += term.Value * source[term.Column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AboutZ(Span<double> values, double angle)
    {
        var series = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var step = Math.SinCos(angle);
        var (sin, cos) = step;
        for (var order = 1; order <= Degree; order++)
        {
            for (var degree = order; degree <= Degree; degree++)
            {
                var (even, odd) = (HarmonicIndex.Of(degree, order), HarmonicIndex.Of(degree, -order));
                var (ofCos, ofSin) = (series[even], series[odd]);
                series[even] = (cos * ofCos) - (sin * ofSin);
                series[odd] = (sin * ofCos) + (cos * ofSin);
            }
            (sin, cos) = ((sin * step.Cos) + (cos * step.Sin), (cos * step.Cos) - (sin * step.Sin));
        }
    }

    private static double[] RateAboutZ(double[] series) =>
        Spans.Generate(Harmonics, i => -HarmonicIndex.Order(i) * series[i - (2 * HarmonicIndex.Order(i))]);

    private static Term[] Terms(Func<double[], double[]> map)
    {
        var terms = new List<Term>();
        for (var column = 0; column < Harmonics; column++)
        {
            var unit = new double[Harmonics];
            unit[column] = 1;
            var image = map(unit);
            for (var row = 0; row < Harmonics; row++)
            {
                if (Math.Abs(image[row]) > 1e-12)
                {
                    terms.Add(new(row, column, image[row]));
                }
            }
        }
        return [.. terms];
    }

    private readonly record struct Term(int Row, int Column, double Value);
}
