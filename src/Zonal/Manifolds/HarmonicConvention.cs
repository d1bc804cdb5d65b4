using System.Numerics;

namespace Zonal;

/// <summary>How the real harmonics are scaled.</summary>
public enum Normalisation
{
    /// <summary>Mean square 1 over the sphere: Zonal's own, and the default of SHTOOLS.</summary>
    FourPi,

    /// <summary>Mean square 1 / (2 degree + 1), as in geomagnetism.</summary>
    Schmidt,

    /// <summary>Integral of the square 1.</summary>
    Orthonormal,
}

/// <summary>Converts coefficients between Zonal's convention and another.</summary>
/// <param name="Normalisation">The other convention's scaling.</param>
/// <param name="CondonShortley">Whether its harmonics carry the phase (-1)ᵐ.</param>
public sealed record HarmonicConvention(Normalisation Normalisation, bool CondonShortley = false)
{
    /// <summary>A coefficient of the complex orthonormal harmonics with the phase, as scipy and healpy have them.</summary>
    public static Complex ComplexCoefficient(HarmonicSeries series, int degree, int order)
    {
        var m = Math.Abs(order);
        var orthonormal = new HarmonicConvention(Normalisation.Orthonormal, CondonShortley: order > 0);
        return m == 0
            ? orthonormal.Coefficient(series, degree, 0)
            : new Complex(
                orthonormal.Coefficient(series, degree, m),
                -Math.Sign(order) * orthonormal.Coefficient(series, degree, -m)
            ) / Math.Sqrt(2);
    }

    public double Coefficient(HarmonicSeries series, int degree, int order) => series[degree, order] * Factor(degree, order);

    /// <summary>The series that has the given coefficients in this convention.</summary>
    public HarmonicSeries Series(int degree, Func<int, int, double> coefficient) =>
        HarmonicSeries.Of(degree, (k, m) => coefficient(k, m) / Factor(k, m));

    private double Factor(int degree, int order) =>
        (CondonShortley && order % 2 != 0 ? -1 : 1)
        * Normalisation switch
        {
            Normalisation.Schmidt => Math.Sqrt((2 * degree) + 1),
            Normalisation.Orthonormal => Math.Sqrt(4 * Math.PI),
            _ => 1,
        };
}
