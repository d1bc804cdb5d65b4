using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

public class QrTests
{
    [Fact]
    public void The_triangle_has_the_same_Gram_matrix()
    {
        var a = new SplitMix(6).Matrix(30, 8);
        var triangle = Qr.Triangularise(a, 8).Slice(..8, ..);
        Assert.Equal(0, triangle[7, 6]);
        Expect.Close((a.Transposed * a).Data, (triangle.Transposed * triangle).Data, 1e-12);
    }

    [Fact]
    public void A_repeated_column_changes_neither_the_residual_nor_the_rank()
    {
        var random = new SplitMix(7);
        var (design, values) = (random.Matrix(20, 3), CreateVector.Dense(random.Vector(20)));
        var fits = Qr.NestedFits(design.WithColumns([0, 1, 0, 2]), [.. values]);
        var residual = values - (design.Reference() * design.Reference().Solve(values));
        Assert.Equal([1, 2, 2, 3], fits.Select(fit => fit.Rank));
        Assert.Equal(residual * residual, fits[^1].Residual, 1e-12);
    }
}
