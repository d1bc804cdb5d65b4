using System.Numerics;
using System.Runtime.Intrinsics;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

public class ProductTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 3, 25)]
    [InlineData(197, 300, 389)]
    public void A_product_of_transposed_views_equals_MathNets(int rows, int depth, int columns)
    {
        var random = new SplitMix(1);
        Matrix a = random.Matrix(depth, rows).Transposed,
            b = random.Matrix(depth + 2, columns + 3).Slice(2.., 3..);
        Expect.Close((a.Reference() * b.Reference()).ToRowMajorArray(), (a * b).Data, 1e-11);
    }

    [Fact]
    public void A_weighted_product_equals_MathNets_at_every_ragged_edge()
    {
        var random = new SplitMix(4);
        for (var columns = 1; columns <= 50; columns++)
        {
            var (a, weights) = (random.Matrix(1 + (columns % 9), 260), random.Vector(260));
            var b = columns % 3 == 0 ? random.Matrix(columns, 260).Transposed : random.Matrix(260, columns);
            var product = new Matrix(a.Rows, columns);
            Product.AddWeighted(product, a, weights, b);
            var scaled = Matrix.Of(260, columns, (i, j) => weights[i] * b[i, j]);
            Expect.Close((a.Reference() * scaled.Reference()).ToRowMajorArray(), product.Data, 1e-11);
        }
    }

    [Fact]
    public void A_symmetric_product_fills_both_triangles()
    {
        var a = new SplitMix(2).Matrix(401, 30);
        Expect.Close(
            a.Reference().TransposeAndMultiply(a.Reference()).ToRowMajorArray(),
            Product.Symmetric(a, a.Transposed).Data,
            1e-11
        );
    }

    [Fact]
    public void The_bits_depend_on_neither_the_vector_width_nor_the_threads()
    {
        var random = new SplitMix(3);
        Matrix a = random.Matrix(203, 270),
            b = random.Matrix(270, 91),
            wide = new(203, 91),
            portable = new(203, 91);
        Product.Add<WideLanes, Vector512<double>>(wide, 0.3, a, b, lowerOnly: false);
        Workers.Limited(
            1,
            () =>
            {
                Product.Add<PortableLanes, Vector<double>>(portable, 0.3, a, b, lowerOnly: false);
                return portable;
            }
        );
        Assert.Equal(wide.Data, portable.Data);
    }
}
