namespace Zonal.Numerics.Dense;

/// <summary>Reflections I - u u' with |u|² = 2, or u = 0 for the identity.</summary>
internal static class Householder
{
    /// <summary>Turns x into the u that sends x to a multiple of unit vector <paramref name="pivot"/>, and returns the multiple.</summary>
    public static double Make(Span<double> x, int pivot)
    {
        var norm = Math.Sqrt(Spans.SumOfSquares(x));
        if (norm < 1e-150)
        {
            x.Clear();
            return 0;
        }
        var image = x[pivot] > 0 ? -norm : norm;
        var scale = 1 / Math.Sqrt(norm * (norm + Math.Abs(x[pivot])));
        x[pivot] -= image;
        Spans.Scale(x, scale);
        return image;
    }

    public static void Apply(ReadOnlySpan<double> u, Span<double> vector) => Spans.AddScaled(vector, -Spans.Dot(u, vector), u);
}
