using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

public class CholeskyTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(211)]
    [InlineData(430)]
    public void The_solution_and_the_determinant_are_MathNets(int size)
    {
        var random = new SplitMix(12);
        var (factor, right) = (random.Matrix(size, size + 20), random.Vector(size));
        var reference = (factor * factor.Transposed).Reference().Cholesky();
        var cholesky = Cholesky.Overwriting(factor * factor.Transposed)!;
        Assert.Equal(reference.DeterminantLn, cholesky.LogDeterminant, 1e-9);
        Expect.Close(reference.Solve(CreateVector.Dense(right)), cholesky.Solve(right), 1e-10);
    }

    [Fact]
    public void The_upper_triangle_may_hold_anything()
    {
        var factor = new SplitMix(14).Matrix(70, 90);
        var (clean, right) = (factor * factor.Transposed, new SplitMix(15).Vector(70));
        var soiled = Matrix.Of(70, 70, (i, j) => j > i ? double.NaN : clean[i, j]);
        Expect.Close(right, clean * Cholesky.Overwriting(soiled)!.Solve(right), 1e-10);
    }

    [Fact]
    public void An_indefinite_matrix_has_no_factor() => Assert.Null(Cholesky.Overwriting(new([1, 2, 2, 1], 2, 2)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_singular_matrix_has_a_root_with_as_many_rows_as_its_rank(bool pivoting)
    {
        var factor = new SplitMix(13).Matrix(150, 90);
        var gram = factor * factor.Transposed;
        var (root, pivots) = pivoting ? Cholesky.Pivoted(gram, 1e-6) : Cholesky.Sequential(gram, 1e-6);
        Assert.Equal(90, pivots.Length);
        Expect.Close(gram.Data, (root.Transposed * root).Data, 1e-7);
    }
}
