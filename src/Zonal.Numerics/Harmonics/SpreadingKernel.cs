using System.Runtime.CompilerServices;

namespace Zonal.Numerics.Harmonics;

/// <summary>
/// The Kaiser-Bessel window I₀(β √(1 - z²)) over 16 grid steps, for a grid twice as fine as the highest frequency needs.
/// What it lets alias is about 1e-14 of a wave. It is evaluated as a polynomial for each step (Barnett, Magland and af Klinteberg 2019).
/// </summary>
internal static class SpreadingKernel
{
    public const int Width = 16;
    public const int Oversampling = 2;

    private const int Terms = 14;
    private const int Half = Width / 2;
    private const double Beta = Math.PI * Width * (1 - (0.5 / Oversampling));

    // Terms x Half, the highest power first. A point at (1 + t) / 2 steps past a node gives the node j - 7 steps past that
    // one the value of polynomial j at t. The window is even, so polynomial 15 - j is polynomial j at -t.
    private static readonly double[] Polynomials = GC.AllocateArray<double>((Terms * Half) + Spans.CacheLine, pinned: true);
    private static readonly int Start = Fit(Polynomials);

    /// <summary>For <see cref="Taps"/>, which is spared the test that this class is set up.</summary>
    public static ref double Table => ref Polynomials[Start];

    /// <summary>What a point gives the 16 rows around it, and times its weight the 16 columns, from 7 before its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Taps<TLanes, TVector>(
        double row,
        double column,
        double weight,
        ref double table,
        ref double rows,
        ref double columns
    )
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        double down = (2 * (row - Math.Floor(row))) - 1,
            around = (2 * (column - Math.Floor(column))) - 1;
        TVector downSquared = TLanes.Broadcast(down * down),
            aroundSquared = TLanes.Broadcast(around * around);
        for (var j = 0; j < Half; j += TLanes.Count)
        {
            ref var term = ref Unsafe.Add(ref table, j);
            TVector downOdd = TLanes.Load(ref term, 0),
                downEven = TLanes.Load(ref term, Half),
                aroundOdd = downOdd,
                aroundEven = downEven;
            for (var power = 2; power < Terms; power += 2)
            {
                term = ref Unsafe.Add(ref term, 2 * Half);
                TVector odd = TLanes.Load(ref term, 0),
                    even = TLanes.Load(ref term, Half);
                downOdd = TLanes.MultiplyAdd(downOdd, downSquared, odd);
                downEven = TLanes.MultiplyAdd(downEven, downSquared, even);
                aroundOdd = TLanes.MultiplyAdd(aroundOdd, aroundSquared, odd);
                aroundEven = TLanes.MultiplyAdd(aroundEven, aroundSquared, even);
            }
            var mirror = Width - j - TLanes.Count;
            aroundEven = TLanes.Multiply(aroundEven, TLanes.Broadcast(weight));
            TLanes.Store(TLanes.MultiplyAdd(downOdd, TLanes.Broadcast(down), downEven), ref rows, j);
            TLanes.Store(TLanes.Reversed(TLanes.MultiplyAdd(downOdd, TLanes.Broadcast(-down), downEven)), ref rows, mirror);
            TLanes.Store(TLanes.MultiplyAdd(aroundOdd, TLanes.Broadcast(around * weight), aroundEven), ref columns, j);
            TLanes.Store(
                TLanes.Reversed(TLanes.MultiplyAdd(aroundOdd, TLanes.Broadcast(-around * weight), aroundEven)),
                ref columns,
                mirror
            );
        }
    }

    /// <summary>What spreading multiplies a wave by, at a frequency in radians a step.</summary>
    public static double Gain(double frequency)
    {
        var root = Math.Sqrt((Beta * Beta) - Math.Pow(frequency * Width / 2, 2));
        return Width * Math.Sinh(root) / root / Window(0);
    }

    // The power series, whose terms are all positive.
    private static double Window(double steps)
    {
        var (quarterSquare, sum, term) = (Beta * Beta * (1 - Math.Pow(2 * steps / Width, 2)) / 4, 1.0, 1.0);
        for (var k = 1; term > 1e-18 * sum; k++)
        {
            sum += term *= quarterSquare / (k * k);
        }
        return sum;
    }

    // Interpolation at Chebyshev's nodes, by Newton's divided differences (Björck and Pereyra 1970). Gives where the table starts.
    private static int Fit(double[] table)
    {
        var (start, nodes, peak) = (Spans.ToCacheLine(table), new double[Terms], Window(0));
        for (var i = 0; i < Terms; i++)
        {
            nodes[i] = double.CosPi((i + 0.5) / Terms);
        }
        for (var j = 0; j < Half; j++)
        {
            var powers = new double[Terms];
            for (var i = 0; i < Terms; i++)
            {
                powers[i] = Window(j - (Half - 1) - ((1 + nodes[i]) / 2)) / peak;
            }
            for (var k = 1; k < Terms; k++)
            {
                for (var i = Terms - 1; i >= k; i--)
                {
                    powers[i] = (powers[i] - powers[i - 1]) / (nodes[i] - nodes[i - k]);
                }
            }
            for (var k = Terms - 2; k >= 0; k--)
            {
                for (var i = k; i < Terms - 1; i++)
                {
                    powers[i] -= nodes[k] * powers[i + 1];
                }
            }
            for (var i = 0; i < Terms; i++)
            {
                table[start + ((Terms - 1 - i) * Half) + j] = powers[i];
            }
        }
        return start;
    }
}
