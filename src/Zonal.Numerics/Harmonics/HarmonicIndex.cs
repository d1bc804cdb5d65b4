namespace Zonal.Numerics.Harmonics;

/// <summary>Coefficients lie by degree k, then by order m from -k to k. Order m ≥ 0 is cos mφ; m &lt; 0 is sin |m|φ.</summary>
internal static class HarmonicIndex
{
    public static int Count(int degree) => (degree + 1) * (degree + 1);

    public static int Of(int degree, int order) => (degree * (degree + 1)) + order;

    public static int Degree(int index) => (int)Math.Sqrt(index);

    public static int Order(int index) => index - Of(Degree(index), 0);

    public static Range Span(int degree) => (degree * degree)..Count(degree);
}
