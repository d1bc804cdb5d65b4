using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// Σ cₖ Pₖ(x · y) on a sphere of any dimension, with Pₖ(1) = 1, tabulated against the fourth root of the squared chord. That variable puts most nodes near zero
/// distance, where a rough kernel bends; cubic interpolation is then good to about 1e-10 of the peak.
/// </summary>
internal sealed class ZonalKernel
{
    private const int Intervals = 8192;

    // For each interval, the four coefficients of its cubic, lowest first.
    private readonly double[] cubics = new double[4 * (Intervals + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ZonalKernel(double[] coefficients, int dimension = 2)
    {
        const int Block = 256;
        var width = Vector<double>.Count;
        // Node i + 1 is at position i / Intervals, with a mirrored node before it and two extrapolated ones after.
        var nodes = new double[Intervals + 4];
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
            MemoryMarshal
                .Cast<Vector<double>, double>(sums)[..Math.Min(Block, Intervals + 1 - start)]
                .CopyTo(nodes.AsSpan(start + 1));
        }
        nodes[0] = nodes[2];
        for (var i = Intervals + 2; i <= Intervals + 3; i++)
        {
            nodes[i] = (4 * (nodes[i - 1] + nodes[i - 3])) - (6 * nodes[i - 2]) - nodes[i - 4];
        }
        for (var i = 0; i <= Intervals; i++)
        {
            double back = nodes[i] - nodes[i + 1],
                next = nodes[i + 2] - nodes[i + 1],
                far = nodes[i + 3] - nodes[i + 1];
            cubics[4 * i] = nodes[i + 1];
            cubics[(4 * i) + 1] = next - (back / 3) - (far / 6);
            cubics[(4 * i) + 2] = (back + next) / 2;
            cubics[(4 * i) + 3] = ((far - back) / 6) - (next / 2);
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
        const int Block = 256;
        Span<double> positions = stackalloc double[Block];
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(positions);
        for (var start = 0; start < target.Length; start += Block)
        {
            var count = Math.Min(Block, target.Length - start);
            var whole = count / Vector<double>.Count;
            positions.Clear();
            for (var axis = 0; axis < point.Length; axis++)
            {
                var (column, own) = (sites[axis], point[axis]);
                for (var j = 0; j < whole; j++)
                {
                    var gap = new Vector<double>(column, start + (j * Vector<double>.Count)) - new Vector<double>(own);
                    vectors[j] += gap * gap;
                }
                for (var i = whole * Vector<double>.Count; i < count; i++)
                {
                    positions[i] += (column[start + i] - own) * (column[start + i] - own);
                }
            }
            foreach (ref var square in vectors[..Math.Min(vectors.Length, whole + 1)])
            {
                var nearer = isEven ? Vector.MinNative(square, Vector.Abs(new Vector<double>(4) - square)) : square;
                square = Intervals * Vector.SquareRoot(Vector.SquareRoot(0.25 * nearer));
            }
            for (var i = 0; i < count; i++)
            {
                var interval = double.ConvertToIntegerNative<int>(positions[i]);
                var cubic = cubics.AsSpan(4 * interval, 4);
                var t = positions[i] - interval;
                target[start + i] += scale * (cubic[0] + (t * (cubic[1] + (t * (cubic[2] + (t * cubic[3]))))));
            }
        }
    }
}
