using MathNet.Numerics.LinearAlgebra;
using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

public class SymmetricEigenTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(37, 50)]
    [InlineData(90, 7)]
    public void The_values_are_MathNets_and_the_vectors_rebuild_the_matrix(int size, int rank)
    {
        var factor = new SplitMix(4).Matrix(size, rank);
        var matrix = factor * factor.Transposed;
        var eigen = SymmetricEigen.Of(matrix);
        Expect.Close(
            matrix.Reference().Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order(),
            eigen.Values,
            1e-11
        );
        Expect.Close(matrix.Data, (eigen.Vectors.Transposed * eigen.Vectors.WithRowsScaled(eigen.Values)).Data, 1e-11);
        Expect.Close(Matrix.Identity(size).Data, (eigen.Vectors * eigen.Vectors.Transposed).Data, 1e-13);
    }

    [Fact]
    public void Carrying_a_vector_gives_its_coordinates_without_the_eigenvectors()
    {
        var random = new SplitMix(5);
        var factor = random.Matrix(40, 40);
        var (reduced, vector) = (Tridiagonal.Of(factor * factor.Transposed), random.Vector(40));
        Expect.Close(
            SymmetricEigen.Of(reduced).Vectors * vector,
            SymmetricEigen.Of(reduced, new Matrix(reduced.Into(vector), 40, 1)).Vectors.Data,
            1e-12
        );
    }
}
