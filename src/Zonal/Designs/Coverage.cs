using Zonal.Numerics;

namespace Zonal;

/// <summary>How near the poles a design must reach to be fully efficient (Dette, Melas and Pepelyshev, Theorem 3.6).</summary>
internal static class Coverage
{
    /// <summary>The latitude, in degrees, of the largest zero of the Legendre polynomial of degree + 1.</summary>
    public static double NeededLatitude(int degree) => Math.Asin(GaussLegendre.Of(degree + 1).Nodes[0]) / Math.PI * 180;

    /// <summary>
    /// Why no design between two latitudes, about any axis, has the identity; null if the theorem does not rule it out.
    /// One bare cap is enough, as every positive rule exact to twice the degree has a node beyond each outer Gauss node.
    /// </summary>
    public static string? RulesOut(int degree, double south, double north) =>
        NeededLatitude(degree) is var needed && Math.Min(north, -south) < needed - 1e-9
            ? $"no design on this region is fully efficient at degree {degree}: it leaves a cap of radius "
                + $"{Wording.Rounded(90 - Math.Min(north, -south))}° bare, and full efficiency allows at most {Wording.Rounded(90 - needed)}° "
                + "(Theorem 3.6 of Dette, Melas and Pepelyshev)"
            : null;
}
