using Zonal.Numerics;
using Zonal.Numerics.Dense;

namespace Zonal;

/// <summary>How near the poles a design must reach to be fully efficient (Dette, Melas and Pepelyshev, Theorem 3.6).</summary>
internal static class Coverage
{
    /// <summary>For a band about the equator: the latitude, in degrees, of the largest zero of the Legendre polynomial of degree + 1.</summary>
    public static double NeededLatitude(int degree) => Math.Asin(GaussLegendre.Of(degree + 1).Nodes[0]) / Math.PI * 180;

    /// <summary>Why no design between two latitudes, about any axis, has the identity; null if the whole band holds one.</summary>
    public static string? RulesOut(int degree, double south, double north) =>
        Allows(degree, double.SinPi(south / 180), double.SinPi(north / 180))
            ? null
            : $"no design between latitudes {Wording.Rounded(south)} and {Wording.Rounded(north)} is fully efficient at degree {degree}; "
                + $"a band about the equator must reach ±{Wording.Rounded(NeededLatitude(degree))} (Theorem 3.6 of Dette, Melas and Pepelyshev)";

    // The theorem is for symmetric bands. For any other, the moment problem on [low, high] has a solution exactly when
    // the uniform mean of (z - low)(high - z) q(z)² is not negative for any polynomial q of lower degree.
    private static bool Allows(int degree, double low, double high)
    {
        if (degree == 0)
        {
            return true;
        }
        var rule = GaussLegendre.Of(degree + 1);
        var basis = Matrix.OfRows(Array.ConvertAll(rule.Nodes, z => LineRules.Orthonormal(degree - 1, z)), degree);
        double[] weights = [.. rule.Nodes.Zip(rule.Weights, (z, weight) => weight * (z - low) * (high - z))];
        return SymmetricEigen.Of(basis.Transposed * basis.WithRowsScaled(weights)).Values[0] > -1e-12;
    }
}
