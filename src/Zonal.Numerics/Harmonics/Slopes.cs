namespace Zonal.Numerics.Harmonics;

/// <summary>The derivatives of every harmonic along the sphere, per radian.</summary>
internal static class Slopes
{
    /// <summary>Southward and eastward at a unit vector. At a pole these are the directions of longitude 0.</summary>
    public static void At(Legendre table, double x, double y, double z, Span<double> south, Span<double> east)
    {
        // Order m carries a factor sinᵐθ, so a tiny sine gives the limit of P / sin θ at a pole.
        var sin = Math.Max(double.Hypot(x, y), 1e-100);
        var longitude = Math.Atan2(y, x);
        var values = table.At(z, sin);
        for (var m = 0; m <= table.Degree; m++)
        {
            var (sine, cosine) = Math.SinCos(m * longitude);
            for (var k = m; k <= table.Degree; k++)
            {
                // The ladder relation; order 0 lacks the factor √2 of the others.
                var below = m == 0 ? 0 : Math.Sqrt((m == 1 ? 2.0 : 1) * (k + m) * (k - m + 1)) * Value(k, m - 1);
                var above = m == k ? 0 : Math.Sqrt((m == 0 ? 2.0 : 1) * (k - m) * (k + m + 1)) * Value(k, m + 1);
                var (down, across) = ((below - above) / 2, m * Value(k, m) / sin);
                (south[HarmonicIndex.Of(k, -m)], east[HarmonicIndex.Of(k, -m)]) = (down * sine, across * cosine);
                (south[HarmonicIndex.Of(k, m)], east[HarmonicIndex.Of(k, m)]) = (down * cosine, -across * sine);
            }
        }

        double Value(int degree, int order) => values[table.Start(order) + degree - order];
    }
}
