namespace Zonal.Tests;

public class CoverageTests
{
    // The largest zero of the Legendre polynomial of degree 3 is √0.6, at latitude 50.768.
    [Theory]
    [InlineData(50.76, true)]
    [InlineData(50.78, false)]
    public void A_symmetric_band_must_reach_the_outer_Gauss_nodes(double latitude, bool ruledOut) =>
        Assert.Equal(ruledOut, Coverage.RulesOut(2, -latitude, latitude) is not null);

    // A tetrahedron with a vertex at the south pole has the identity, and reaches only latitude 19.471.
    [Theory]
    [InlineData(19.46, true)]
    [InlineData(19.48, false)]
    public void A_single_bare_cap_may_be_larger(double north, bool ruledOut) =>
        Assert.Equal(ruledOut, Coverage.RulesOut(1, -90, north) is not null);
}
