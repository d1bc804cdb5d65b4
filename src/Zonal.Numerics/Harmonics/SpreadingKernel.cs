namespace Zonal.Numerics.Harmonics;

/// <summary>
/// The Kaiser-Bessel window I₀(β √(1 - z²)) over 16 grid steps, for a grid twice as fine as the highest frequency needs.
/// What it lets alias is about 1e-14 of a wave. It is evaluated as a polynomial for each step (Barnett, Magland and af Klinteberg 2019).
/// </summary>
internal static class SpreadingKernel
{
    public const int Width = 16;
    public const int Oversampling = 2;
    public const int Terms = 14;

    private const double Beta = Math.PI * Width * (1 - (0.5 / Oversampling));

    /// <summary>
    /// Terms x Width, the highest power first. A point at (1 + t) / 2 steps past a node gives the node j - 7 steps past that
    /// one the value of polynomial j at t.
    /// </summary>
    public static double[] Polynomials { get; } = Fitted();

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

    // Interpolation at Chebyshev's nodes, by Newton's divided differences (Björck and Pereyra 1970).
    private static double[] Fitted()
    {
        var (table, nodes, peak) = (new double[Terms * Width], new double[Terms], Window(0));
        for (var i = 0; i < Terms; i++)
        {
            nodes[i] = double.CosPi((i + 0.5) / Terms);
        }
        for (var j = 0; j < Width; j++)
        {
            var powers = new double[Terms];
            for (var i = 0; i < Terms; i++)
            {
                powers[i] = Window(j - ((Width / 2) - 1) - ((1 + nodes[i]) / 2)) / peak;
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
                table[((Terms - 1 - i) * Width) + j] = powers[i];
            }
        }
        return table;
    }
}
