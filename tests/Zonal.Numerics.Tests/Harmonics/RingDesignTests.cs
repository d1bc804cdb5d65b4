using Zonal.Numerics.Dense;
using Zonal.Numerics.Harmonics;

namespace Zonal.Numerics.Tests;

public class RingDesignTests
{
    [Fact]
    public void Its_products_are_those_of_the_matrix_written_out()
    {
        var (random, table) = (new SplitMix(14), new Legendre(6));
        double[] heights = [0.9, 0.1, -0.4, -1],
            longitudes = [0.1, 0.55, 0.7, 1.3, 1.9];
        int[] harmonics = [.. Enumerable.Range(1, 48).Where(i => i % 7 != 3).OrderBy(HarmonicIndex.Order)];
        var dense = Matrix
            .OfRows(
                [
                    .. from z in heights
                    from turn in longitudes
                    let s = Math.Sqrt(1 - (z * z))
                    select table.Harmonics(s * double.CosPi(turn), s * double.SinPi(turn), z),
                ],
                49
            )
            .WithColumns(harmonics);
        var (design, weights, coefficients) = (
            RingDesign.At(harmonics, heights, longitudes),
            random.Vector(20),
            random.Vector(harmonics.Length)
        );
        Expect.Close(dense * coefficients, design.Synthesise(coefficients), 1e-12);
        Expect.Close(dense.Transposed * weights, design.Sums(weights), 1e-12);
        Expect.Close((dense.Transposed * dense.WithRowsScaled(weights)).Data, design.Gram(weights).Data, 1e-12);
    }

    [Fact]
    public void A_tabulated_kernel_is_the_Poisson_kernel()
    {
        // Σ rᵏ Pₖ(t) = 1 / √(1 - 2rt + r²)
        const double R = 0.9;
        var (x, y, z) = new SplitMix(15).Points(200);
        (x[0], y[0], z[0], x[1], y[1], z[1]) = (0, 0, 1, 0, 0, -1);
        var values = new double[200];
        new ZonalKernel(Spans.Generate(400, k => Math.Pow(R, k))).AddTo(values, 1, [0, 0, 1], [x, y, z]);
        Expect.Close(z.Select(t => 1 / Math.Sqrt(1 - (2 * R * t) + (R * R))), values, 1e-10);
    }
}
