using System.Numerics;
using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Σ cₖ Pₖ(x · y) on a sphere of any dimension, with Pₖ(1) = 1, tabulated against the fourth root of the squared chord. That variable puts most nodes near zero
/// distance, where a rough kernel bends; cubic interpolation is then good to about 1e-10 of the peak.
/// </summary>
internal sealed class ZonalKernel
{
    private const int Intervals = 8192;

    // Node i + 1 is at position i / Intervals, with a mirrored node before it and two extrapolated ones after.
    private readonly double[] nodes = new double[Intervals + 16];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ZonalKernel(double[] coefficients, int dimension = 2)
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
                    rise = new(k == 0 ? 1 : ((2.0 * k) + dimension - 1) / (k + dimension - 1)),
                    fall = new(k == 0 ? 0 : -k / (k + dimension - 1.0));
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
    /// <param name="target">One element a site.</param>
    /// <param name="scale">The factor.</param>
    /// <param name="point">The unit vector.</param>
    /// <param name="sites">One array for each coordinate.</param>
    /// <param name="isEven">Whether the kernel has a second peak at the antipode, which is then read from the first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> target, double scale, double[] point, double[][] sites, bool isEven = false)
    {
        var squares = new double[target.Length];
        for (var axis = 0; axis < point.Length; axis++)
        {
            var (column, own) = (sites[axis], point[axis]);
            for (var i = 0; i < squares.Length; i++)
            {
                squares[i] += (column[i] - own) * (column[i] - own);
            }
        }
        for (var i = 0; i < target.Length; i++)
        {
            var position =
                Intervals * Math.Sqrt(Math.Sqrt((isEven && squares[i] > 2 ? Math.Abs(4 - squares[i]) : squares[i]) / 4));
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
