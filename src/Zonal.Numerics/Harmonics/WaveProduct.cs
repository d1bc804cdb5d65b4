namespace Zonal.Numerics.Harmonics;

internal static class WaveProduct
{
    /// <summary>The product of the waves of orders a and b, as multiples of the waves of orders ±(|a| + |b|) and ±(|a| - |b|).</summary>
    public static ((int Order, double Factor) Sum, (int Order, double Factor) Difference) Of(int a, int b)
    {
        int sum = Math.Abs(a) + Math.Abs(b),
            difference = Math.Abs(Math.Abs(a) - Math.Abs(b));
        return a < 0 == b < 0
            ? ((sum, a < 0 ? -0.5 : 0.5), (difference, 0.5))
            : ((-sum, 0.5), (-difference, -Math.Sign(a + b) / 2.0));
    }
}
