using Zonal.Numerics.Dense;

namespace Zonal.Numerics.Tests;

public class TriangularTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(131)]
    [InlineData(201)]
    public void The_inverse_is_MathNets(int size)
    {
        var random = new SplitMix(8);
        var lower = Matrix.Of(
            size,
            size,
            (i, j) =>
                i == j ? 10 + random.Uniform()
                : j < i ? random.Normal()
                : 0
        );
        Expect.Close(lower.Reference().Inverse().ToRowMajorArray(), Triangular.Inverse(lower).Data, 1e-13);
    }
}
