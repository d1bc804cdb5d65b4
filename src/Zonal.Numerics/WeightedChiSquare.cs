using System.Numerics;

namespace Zonal.Numerics;

/// <summary>The law of a constant plus a sum of independent chi-squares, each times a positive weight.</summary>
internal sealed record WeightedChiSquare((double Weight, double Freedom)[] Terms, double Constant = 0)
{
    /// <summary>Smaller tails are given as this, so that none is 0.</summary>
    public const double LeastTail = 1e-300;

    /// <summary>
    /// The chance of x or more, by Imhof's (1961) inversion. The path leaves the saddle point along a ray on which the
    /// integrand only decays, so that the error is relative even far out in the tail.
    /// </summary>
    public double Tail(double x)
    {
        const double Step = 1.0 / 16;
        var excess = x - Constant;
        if (Terms.Length == 0 || excess <= 1e-30 * Slope(0))
        {
            return 1;
        }
        var (saddle, clearance) = (Saddle(excess), 0.25 / Math.Sqrt(Curvature(0)));
        var start = Math.Abs(saddle) < clearance ? -clearance : saddle;
        var ray = Complex.FromPolarCoordinates(1 / Math.Sqrt(Curvature(start)), 3 * Math.PI / 8);
        var sum = 0.0;
        for (var u = -3.5; u <= 6; u += Step)
        {
            var reach = Math.Exp(u - Math.Exp(-u));
            var s = start + (reach * ray);
            var exponent = -s * excess;
            foreach (var (weight, freedom) in Terms)
            {
                exponent -= freedom / 2 * Complex.Log(1 - (2 * weight * s));
            }
            sum += (Complex.Exp(exponent) / s * ray).Imaginary * reach * (1 + Math.Exp(-u));
        }
        // A path to the left of the pole at 0 leaves out its residue.
        return Math.Clamp((sum * Step / Math.PI) + (start < 0 ? 1 : 0), LeastTail, 1);
    }

    // The first two derivatives of the cumulant generating function.
    private double Slope(double s) => Terms.Sum(term => term.Freedom * term.Weight / (1 - (2 * term.Weight * s)));

    private double Curvature(double s) =>
        Terms.Sum(term => 2 * term.Freedom * Math.Pow(term.Weight / (1 - (2 * term.Weight * s)), 2));

    private double Saddle(double excess)
    {
        var pole = 0.5 / Terms.Max(term => term.Weight);
        double At(double logGap) => pole * (1 - Math.Exp(logGap));
        return At(Search.Minimum(logGap => Math.Abs(Math.Log(Slope(At(logGap)) / excess)), -30, 90, 1e-4));
    }
}
