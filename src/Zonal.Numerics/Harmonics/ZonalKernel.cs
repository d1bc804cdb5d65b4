using System.Numerics;
using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Σ cₖ Pₖ(x · y), tabulated against the fourth root of the squared chord. That variable puts most nodes near zero
/// distance, where a rough kernel bends; cubic interpolation is then good to about 1e-10 of the peak.
/// </summary>
internal sealed class ZonalKernel
{
    private const int Intervals = 8192;

    // Node i + 1 is at position i / Intervals, with a mirrored node before it and two extrapolated ones after.
    private readonly double[] nodes = new double[Intervals + 16];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ZonalKernel(double[] coefficients)
    {
        const int Block = 256;
        var width = Vector<double>.Count;
        Span<Vector<double>> cosines = stackalloc Vector<double>[Block / width],
            now = stackalloc Vector<double>[Block / width];
        Span<Vector<double>> before = stackalloc Vector<double>[Block / width],
            sums = stackalloc Vector<double>[Block / width];
        for (var start = 0; start <= Intervals; start += Block)
        {
            for (var j = 0; j < cosines.Length; j++)
            {
                var position = Vector.Min(Vector.CreateSequence((double)start + (j * width), 1) / Intervals, Vector<double>.One);
                (cosines[j], now[j], before[j], sums[j]) = (
                    Vector<double>.One - (2 * (position * position) * (position * position)),
                    Vector<double>.One,
                    default,
                    default
                );
            }
            for (var k = 0; k < coefficients.Length; k++)
            {
                Vector<double> weight = new(coefficients[k]),
                    rise = new(((2.0 * k) + 1) / (k + 1)),
                    fall = new(-k / (k + 1.0));
                for (var j = 0; j < cosines.Length; j++)
                {
                    sums[j] = Vector.FusedMultiplyAdd(weight, now[j], sums[j]);
                    (now[j], before[j]) = (Vector.FusedMultiplyAdd(rise * cosines[j], now[j], fall * before[j]), now[j]);
                }
            }
            System
                .Runtime.InteropServices.MemoryMarshal.Cast<Vector<double>, double>(sums)[
                    ..Math.Min(Block, Intervals + 1 - start)
                ]
                .CopyTo(nodes.AsSpan(start + 1));
        }
        nodes[0] = nodes[2];
        for (var i = Intervals + 2; i <= Intervals + 3; i++)
        {
            nodes[i] = (4 * (nodes[i - 1] + nodes[i - 3])) - (6 * nodes[i - 2]) - nodes[i - 4];
        }
    }

    /// <summary>Adds scale times the kernel between one unit vector and each of the first sites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> target, double scale, double x, double y, double z, double[][] sites)
    {
        double[] xs = sites[0],
            ys = sites[1],
            zs = sites[2];
        for (var i = 0; i < target.Length; i++)
        {
            double dx = xs[i] - x,
                dy = ys[i] - y,
                dz = zs[i] - z;
            var position = Intervals * Math.Sqrt(Math.Sqrt(((dx * dx) + (dy * dy) + (dz * dz)) / 4));
            var interval = double.ConvertToIntegerNative<int>(position);
            var around = nodes.AsSpan(interval, 4);
            var t = position - interval;
            double outer = (t + 1) * (t - 2),
                inner = t * (t - 1);
            target[i] +=
                scale
                * (
                    (outer * (((t - 1) * around[1]) - (t * around[2])) / 2)
                    + (inner * (((t + 1) * around[3]) - ((t - 2) * around[0])) * (1 / 6.0))
                );
        }
    }
}
