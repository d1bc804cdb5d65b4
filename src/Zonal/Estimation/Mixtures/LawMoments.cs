using MathNet.Numerics;
using Zonal.Numerics;

namespace Zonal;

/// <summary>
/// Of a density exp(-a S - b T), where S and T are the losses of <see cref="SetLaw"/>: the log of its mean over the sphere, and the
/// losses' means and covariance. The angle about the axis is integrated in closed form, and the other by a Gauss rule over the peak.
/// </summary>
internal sealed record LawMoments(
    double LogNormaliser,
    double MeanS,
    double MeanT,
    double VarianceS,
    double Covariance,
    double VarianceT
)
{
    // The rule ends where the density has fallen by e to this power, and further in more dimensions.
    private const double Reach = 40;

    // From here the asymptotic series of the Bessel functions are right to 1e-9, and their ratio would lose digits.
    private const double Asymptotic = 200;

    private static readonly GaussLegendre Rule = GaussLegendre.Of(64);

    public static LawMoments Of(MixtureFamily family, int width, bool isGirdle, double a, double b)
    {
        var reach = Reach + (2 * width);
        var isByHeight = family == MixtureFamily.Bingham || isGirdle;
        var end =
            isByHeight ? Math.Sqrt(Math.Min(1, reach / (family == MixtureFamily.Bingham ? b : a)))
            : family == MixtureFamily.Watson ? Math.Asin(Math.Sqrt(Math.Min(1, reach / a)))
            : 2 * Math.Asin(Math.Sqrt(Math.Min(1, reach / (2 * (a - (2 * b))))));
        double mass = 0,
            s = 0,
            t = 0,
            ss = 0,
            st = 0,
            tt = 0;
        for (var i = 0; i < Rule.Nodes.Length; i++)
        {
            var node = end * (1 + Rule.Nodes[i]) / 2;
            var ring = isByHeight ? AtHeight(family, node, a, b) : AtAngle(family, width, node, a, b);
            var weight = Rule.Weights[i] * ring.Mass;
            mass += weight;
            s += weight * ring.S;
            t += weight * ring.T;
            ss += weight * ((ring.S * ring.S) + ring.VarianceS);
            st += weight * ring.S * ring.T;
            tt += weight * ((ring.T * ring.T) + ring.VarianceT);
        }
        var uniform = isByHeight ? 1 : SpecialFunctions.Beta((width - 1) / 2.0, 0.5) / (family == MixtureFamily.Watson ? 2 : 1);
        (s, t) = (s / mass, t / mass);
        return new(Math.Log(mass * end / 2 / uniform), s, t, (ss / mass) - (s * s), (st / mass) - (s * t), (tt / mass) - (t * t));
    }

    // The height is along the axis of least density.
    private static Ring AtHeight(MixtureFamily family, double height, double a, double b)
    {
        var square = height * height;
        if (family == MixtureFamily.Watson)
        {
            return new(Math.Exp(-a * square), square, 0, 0, 0);
        }
        var half = (1 - square) / 2;
        var (scaled, drop, variance) = VonMises(a * half);
        return new(Math.Exp(-b * square) * scaled, half * drop, square, half * half * variance, 0);
    }

    private static Ring AtAngle(MixtureFamily family, int width, double angle, double a, double b)
    {
        var (sine, cosine) = Math.SinCos(angle / 2);
        var radius = 2 * sine * cosine;
        var (square, area) = (radius * radius, width == 3 ? radius : Math.Pow(radius, width - 2));
        var loss = family == MixtureFamily.Watson ? square : 2 * sine * sine;
        if (family != MixtureFamily.Kent)
        {
            return new(area * Math.Exp(-a * loss), loss, 0, 0, 0);
        }
        var (scaled, drop, variance) = VonMises(b * square);
        return new(area * Math.Exp((b * square) - (a * loss)) * scaled, loss, square * (drop - 1), 0, square * square * variance);
    }

    // Under exp(x cos φ): exp(-x) I₀(x), the mean of 1 - cos φ, and its variance.
    private static (double Scaled, double Drop, double Variance) VonMises(double x)
    {
        if (x > Asymptotic)
        {
            var r = 1 / x;
            return (
                (1 + (r * (0.125 + (r * ((9.0 / 128) + (r * 75 / 1024)))))) / Math.Sqrt(Math.Tau * x),
                r * (0.5 + (r * (0.125 + (r * (0.125 + (r * 25 / 128)))))),
                r * r * (0.5 + (r * (0.25 + (r * 0.375))))
            );
        }
        var bessel = SpecialFunctions.BesselI0(x);
        var mean = SpecialFunctions.BesselI1(x) / bessel;
        return (bessel * Math.Exp(-x), 1 - mean, x == 0 ? 0.5 : 1 - (mean / x) - (mean * mean));
    }

    private readonly record struct Ring(double Mass, double S, double T, double VarianceS, double VarianceT);
}
